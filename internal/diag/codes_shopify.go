package diag

// What Shopify asks of a schema.
const (
	SchemaKey      Code = "schema-key"
	SchemaValue    Code = "schema-value"
	SettingType    Code = "setting-type"
	SettingDefault Code = "setting-default"
	Range          Code = "range"
	TextLength     Code = "text-length"
	DuplicateID    Code = "duplicate-id"
	BlockType      Code = "block-type"
	MixedBlocks    Code = "mixed-blocks"
	Preset         Code = "preset"
)
