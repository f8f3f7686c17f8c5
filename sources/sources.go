// Package sources makes Trees.
//
// [Dir], [Afero] and [Layers] open a project to be changed: its files are the
// Tree's base, read lazily, and there are no actions yet. [FS] and [URL] load
// files to be added to a project: each is a create on an empty Tree.
package sources

import (
	"context"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// Empty is a source of Trees with no files.
func Empty() tree.Source {
	return Afero(nil)
}

// Of is a source of branches of t, so it can be run again and t stays as it is.
func Of(t *tree.Tree) tree.Source {
	return func(context.Context) (*tree.Tree, error) { return t.Branch(), nil }
}

// Afero opens fsys as the base of a Tree. Names in fsys are relative: "a/b.txt".
func Afero(fsys afero.Fs) tree.Source {
	return func(context.Context) (*tree.Tree, error) { return tree.New(fsys), nil }
}

// Apply is source with the rules applied in order.
func Apply(source tree.Source, steps ...tree.Rule) tree.Source {
	chain := rules.Chain(steps...)
	return func(ctx context.Context) (*tree.Tree, error) {
		t, err := source(ctx)
		if err != nil {
			return nil, err
		}
		return chain(ctx, t)
	}
}
