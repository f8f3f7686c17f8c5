package rules

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/smelt/smelt/tree"
)

// Within applies rule to one folder, as if that were the root of the Tree. The rule
// sees what is staged there, and can reach nothing outside, not even through a link.
// Its changes, diagnostics, inputs and errors come back with their full paths. The
// folder need not exist.
func Within(folder string, rule tree.Rule) tree.Rule {
	return New("within "+folder, func(ctx context.Context, t *tree.Tree) error {
		sub, keep, err := t.Subtree(folder)
		if err != nil {
			return err
		}
		if sub, err = Chain(rule)(ctx, sub); err != nil {
			clean, _ := tree.Clean(folder) // Subtree has taken it
			return inFolder(clean, err)
		}
		return keep(sub)
	})
}

// inFolder returns err with folder before the paths that it names.
func inFolder(folder string, err error) error {
	full := func(name string) string {
		if name == "" || path.IsAbs(name) || filepath.IsAbs(name) {
			return name
		}
		return path.Join(folder, name)
	}
	switch e := err.(type) { //nolint:errorlint // each link of the chain is rebuilt
	case *Error:
		return &Error{Rule: e.Rule, Err: inFolder(folder, e.Err)}
	case *fs.PathError:
		return &fs.PathError{Op: e.Op, Path: full(e.Path), Err: e.Err}
	case *tree.ConflictError:
		conflict := *e
		conflict.Path, conflict.Incoming.Path, conflict.Incoming.From = full(e.Path), full(e.Incoming.Path), full(e.Incoming.From)
		return &conflict
	case *tree.DiagnosticError:
		diagnostics := slices.Clone(e.Diagnostics)
		for i, d := range diagnostics {
			diagnostics[i].File = full(d.File)
		}
		return &tree.DiagnosticError{Diagnostics: diagnostics}
	case interface{ Unwrap() []error }:
		causes := slices.Clone(e.Unwrap())
		for i, cause := range causes {
			causes[i] = inFolder(folder, cause)
		}
		return &relocated{err, errors.Join(causes...)}
	case interface{ Unwrap() error }:
		if cause := e.Unwrap(); cause != nil {
			return &relocated{err, inFolder(folder, cause)}
		}
	}
	return err
}

// A relocated error keeps a message that cannot be rebuilt, and offers the cause with
// full paths first.
type relocated struct {
	error
	cause error
}

func (r *relocated) Unwrap() []error { return []error{r.cause, r.error} }
