package diag

// A Code names a kind of diagnostic. Once released, a code keeps its meaning.
// Each has a row in docs/diagnostics.md.
type Code string

// The project and its files.
const (
	NoSources     Code = "no-sources"
	BadLayer      Code = "bad-layer"
	IO            Code = "io"
	Stale         Code = "stale"
	Encoding      Code = "encoding"
	SourceLimit   Code = "source-limit"
	LinkLoop      Code = "link-loop"
	CaseClash     Code = "case-clash"
	NameClash     Code = "name-clash"
	ComponentName Code = "component-name"
	SlotClash     Code = "slot-clash"
)

// Liquid.
const (
	LiquidSyntax     Code = "liquid-syntax"
	UnknownComponent Code = "unknown-component"
	ParentAlias      Code = "parent-alias"
	WrongKind        Code = "wrong-kind"
	InlineSchema     Code = "inline-schema"
	DuplicateTag     Code = "duplicate-tag"
)

// Scripts and stylesheets.
const (
	Script           Code = "script"
	UnresolvedImport Code = "unresolved-import"
	NodeBuiltin      Code = "node-builtin"
	ComponentImport  Code = "component-import"
	ScriptWrapper    Code = "script-wrapper"
	LiquidInCSS      Code = "liquid-in-css"
	TSConfig         Code = "tsconfig"
)

// Schemas as programs.
const (
	Exception    Code = "exception"
	Runaway      Code = "runaway"
	BadExport    Code = "bad-export"
	WrongHelper  Code = "wrong-helper"
	OrphanBlocks Code = "orphan-blocks"
)
