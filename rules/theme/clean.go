package theme

import (
	"context"
	"errors"
	"io/fs"

	"github.com/smelt/smelt/internal/component"
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/parallel"
	"github.com/smelt/smelt/tree"
)

// CleanBuilt deletes the files that an earlier build made: regular files whose
// names start with built-- or _built--, directly in sections, blocks and
// snippets. One that is staged again with the same bytes ends up as no action.
//
// If only the baseline has sources, the folder is probably the wrong one, and
// CleanBuilt reports an error in place of sweeping it.
func CleanBuilt(options ...Option) tree.Rule {
	return newRule("clean-built", options, (*pass).cleanBuilt)
}

func (p *pass) cleanBuilt(ctx context.Context) error {
	src, err := p.tree.Lookup(p.catalog.Src)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if !src.Dir || src.Layer > 0 && p.tree.Layers()[src.Layer].Name == baselineName {
		p.tree.Report(diag.Errorf(diag.NoSources, "there is no %s/ folder here, so there is nothing to build", p.catalog.Src).
			Fix("Run Smelt in the theme's folder, or name that with -C DIR.\n`smelt init` starts a project, and `smelt import` takes over a theme.").In(""))
		return nil
	}

	var built []string
	for _, kind := range component.Kinds() {
		nodes, err := p.themeFiles(kind.Folder())
		if err != nil {
			return err
		}
		for _, n := range nodes {
			if !n.Link && component.IsBuilt(n.Name()) && p.selected(n.Path) {
				built = append(built, n.Path)
			}
		}
	}
	return parallel.Each(ctx, built, func(_ int, name string) error {
		// Reading first keeps the disk out of the time that Delete holds the Tree.
		if _, err := p.tree.Read(name); err != nil {
			return err
		}
		if err := p.tree.Delete(name); !errors.Is(err, tree.ErrLink) {
			return err
		}
		return nil
	})
}

// themeFiles returns the files directly in one of the theme's folders.
func (p *pass) themeFiles(folder string) (files []tree.Node, err error) {
	nodes, err := p.tree.List(p.inTheme(folder))
	if errors.Is(err, tree.ErrNotDir) || errors.Is(err, tree.ErrLinkLoop) {
		return nil, nil
	}
	for _, n := range nodes {
		if !n.Dir {
			files = append(files, n)
		}
	}
	return files, err
}
