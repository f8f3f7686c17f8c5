// Package linked is what rules over many files do about those behind a link.
package linked

import (
	"errors"
	"io/fs"
	"path"

	"github.com/smelt/smelt/tree"
)

// Skip turns a change that failed with [tree.ErrLink] into a warning, so that one
// link does not stop a rule that goes over all files. It returns any other error.
func Skip(t *tree.Tree, name string, err error) error {
	if !errors.Is(err, tree.ErrLink) {
		return err
	}
	t.Report(tree.Diagnostic{
		Severity: tree.Warning, Code: "io", File: name,
		Message: "the file was skipped, because the change cannot be made through a link",
		Hint:    "Make the change in the folder that really holds the file.",
	})
	return nil
}

// Movable fails with [tree.ErrLink] if name is in a linked folder.
func Movable(t *tree.Tree, name string) error {
	if dir, _ := t.Lookup(path.Dir(name)); dir.Real != "" && dir.Layer == 0 {
		return &fs.PathError{Op: "rename", Path: name, Err: tree.ErrLink}
	}
	return nil
}
