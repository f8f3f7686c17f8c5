package rules

import (
	"context"

	"github.com/smelt/smelt/tree"
)

// Merge merges other into the Tree, as [tree.Tree.Merge] does.
func Merge(other *tree.Tree, strategies ...tree.Strategy) tree.Rule {
	return New("merge", func(_ context.Context, t *tree.Tree) error {
		return t.Merge(other, strategies...)
	})
}

// MergeWith loads source and merges it into the Tree.
func MergeWith(source tree.Source, strategies ...tree.Strategy) tree.Rule {
	return New("merge-with", func(ctx context.Context, t *tree.Tree) error {
		other, err := source(ctx)
		if err != nil {
			return err
		}
		if other == nil {
			return errNoTree
		}
		return t.Merge(other, strategies...)
	})
}

// BranchAndMerge applies rule to a branch and merges the changes back. Files
// that the rule filtered out are thus still there afterwards.
func BranchAndMerge(rule tree.Rule, strategies ...tree.Strategy) tree.Rule {
	return New("branch-and-merge", func(ctx context.Context, t *tree.Tree) error {
		branch, err := Chain(rule)(ctx, t)
		if err != nil {
			return err
		}
		return t.Merge(branch, strategies...)
	})
}
