package diag

// What Shopify accepts in a schema.
const (
	MissingKey         Code = "missing-key"
	UnknownKey         Code = "unknown-key"
	RefusedKey         Code = "refused-key"
	WrongType          Code = "wrong-type"
	BadValue           Code = "bad-value"
	UnknownValue       Code = "unknown-value"
	UnknownSettingType Code = "unknown-setting-type"
	ConflictingKeys    Code = "conflicting-keys"
	NameLength         Code = "name-length"
	TextLength         Code = "text-length"
	RangeSteps         Code = "range-steps"
	RangeBounds        Code = "range-bounds"
	BadDefault         Code = "bad-default"
	DuplicateID        Code = "duplicate-id"
	DuplicateBlock     Code = "duplicate-block"
	MixedBlocks        Code = "mixed-blocks"
	UnknownBlock       Code = "unknown-block"
	PresetBlock        Code = "preset-block"
	PresetSetting      Code = "preset-setting"
	PresetStatic       Code = "preset-static"
	PresetOrder        Code = "preset-order"
	BlockLimit         Code = "block-limit"
)
