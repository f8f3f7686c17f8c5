package diag

import "github.com/smelt/smelt/tree"

// Generators.
const (
	BadCollection    Code = "bad-collection"
	UnknownGenerator Code = "unknown-generator"
	BadOption        Code = "bad-option"
	MissingImport    Code = "missing-import"
	Template         Code = "template"
	Exists           Code = "exists"
	Task             Code = "task"
)

// FileExists refuses to replace a file unasked.
func FileExists(name string) tree.Diagnostic {
	return Errorf(Exists, "the file exists already").Fix("Choose another name, or replace it with --force.").In(name)
}
