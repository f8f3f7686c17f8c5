package rules

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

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
		result, err := Chain(rule)(ctx, sub)
		if err != nil {
			clean, _ := tree.Clean(folder) // Subtree has taken it
			return inFolder(err, func(name string) string {
				if name == "" || path.IsAbs(name) || filepath.IsAbs(name) || isEmbedded(sub, name) {
					return name
				}
				return path.Join(clean, name)
			})
		}
		return keep(result)
	})
}

// isEmbedded reports whether name is that of a file in a layer that is not on disk.
func isEmbedded(t *tree.Tree, name string) bool {
	exists, _ := t.Exists(name)
	return !exists && slices.ContainsFunc(t.Layers()[1:], func(l tree.Layer) bool { return l.Dir == "" && strings.HasPrefix(name, l.Name+"/") })
}

// inFolder returns err with the full form of the paths that it names.
func inFolder(err error, full func(string) string) error {
	switch e := err.(type) { //nolint:errorlint // each link of the chain is rebuilt
	case *Error:
		return &Error{Rule: e.Rule, Err: inFolder(e.Err, full)}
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
			causes[i] = inFolder(cause, full)
		}
		return &relocated{err, errors.Join(causes...)}
	case interface{ Unwrap() error }:
		if cause := e.Unwrap(); cause != nil {
			return &relocated{err, inFolder(cause, full)}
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
