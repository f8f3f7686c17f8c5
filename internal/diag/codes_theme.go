package diag

// What Shopify asks of a theme's files, beyond their schemas.
const (
	FileName          Code = "file-name"
	FileSize          Code = "file-size"
	FileCount         Code = "file-count"
	SnippetSchema     Code = "snippet-schema"
	DuplicateStaticID Code = "duplicate-static-id"
	MisplacedTag      Code = "misplaced-tag"
	MissingBuiltFile  Code = "missing-built-file"
	Strict            Code = "strict"
)
