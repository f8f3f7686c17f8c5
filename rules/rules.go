// Package rules holds the general rules, and the means to combine and write
// them. Every rule here works on a branch, so the Tree that it is given stays
// as it was, whether the rule fails or not.
package rules

import (
	"context"
	"errors"
	"fmt"

	"github.com/smelt/smelt/tree"
)

// An Error tells which rule failed. Nested rules give nested Errors.
type Error struct {
	Rule string
	Err  error
}

func (e *Error) Error() string { return e.Rule + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

var errNoTree = errors.New("returned neither a tree nor an error")

// New makes a rule of a function that edits a Tree in place. The function gets
// a branch, and its failure becomes an [*Error] with the given name.
func New(name string, edit func(context.Context, *tree.Tree) error) tree.Rule {
	return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t = t.Branch()
		if err := edit(ctx, t); err != nil {
			return nil, &Error{Rule: name, Err: err}
		}
		return t, nil
	}
}

// Noop changes nothing.
func Noop() tree.Rule {
	return Chain()
}

// Chain applies the rules in order, and stops at the first error or when the
// context is cancelled. A rule that fails without an [*Error] is named by its
// place in the chain. Nil rules are skipped.
func Chain(steps ...tree.Rule) tree.Rule {
	return func(ctx context.Context, t *tree.Tree) (*tree.Tree, error) {
		t = t.Branch()
		for i, step := range steps {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if step == nil {
				continue
			}
			next, err := step(ctx, t)
			if err == nil && next == nil {
				err = errNoTree
			}
			if _, named := errors.AsType[*Error](err); named {
				return nil, err
			} else if err != nil {
				return nil, &Error{Rule: fmt.Sprintf("rule %d of %d", i+1, len(steps)), Err: err}
			}
			t = next
		}
		return t, nil
	}
}
