package theme

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/tree"
)

// CleanBuilt deletes the files that an earlier build made: regular files whose
// names start with built-- or _built--, directly in sections, blocks and
// snippets, and those under a kept name or in assets that show that Smelt wrote them.
// One that is staged again with the same bytes ends up as no action.
//
// If only the baseline has sources, the folder is probably the wrong one, or its
// sources are missing, and CleanBuilt reports an error in place of sweeping it.
func CleanBuilt(options ...Option) tree.Rule {
	return newRule("clean-built", options, (*pass).cleanBuilt)
}

// cleaned is the note on the folder of a theme that has been swept.
const cleaned = "cleaned"

func (p *pass) cleanBuilt(ctx context.Context) error {
	src, err := p.tree.Lookup(p.model.Src)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if !src.Dir || src.Layer > 0 && p.tree.Layers()[src.Layer].Name == config.Baseline {
		p.tree.Report(diag.Errorf(diag.NoSources, "there is no %s/ folder here, so there is nothing to build", p.model.Src).
			Fix("Run Smelt in the theme's folder, or pass that folder with -C DIR.\n`smelt init` starts a project, and `smelt import` takes over a theme.").In(""))
		return nil
	}

	// Placed after other rules, it spares what they have staged. A second one starts afresh.
	again := p.tree.Note(p.ThemeDir) == cleaned
	p.tree.SetNote(p.ThemeDir, cleaned)
	var built []string
	for _, kind := range component.Kinds() {
		for _, n := range p.model.List(kind.Folder()) {
			if !n.Link && p.selected(n.Path) && (again || p.tree.Note(n.Path) == "") && (component.IsBuilt(n.Name()) || p.model.IsKeptOutput(n.Path)) {
				built = append(built, n.Path)
			}
		}
	}
	if len(built) > 0 && p.hasLostItsSources(built) {
		p.tree.Report(diag.Errorf(diag.NoSources, "%s/ is empty, so a build would delete every built file", p.model.Src).
			Fix("Restore the sources. If you meant to remove them, delete the built files yourself.").In(""))
		return nil
	}
	for _, n := range p.model.List(folder.Assets) {
		if !n.Link && component.IsBuilt(n.Name()) && p.selected(n.Path) && (again || p.tree.Note(n.Path) == "") {
			if content, err := p.tree.Read(n.Path); err == nil && component.IsBuiltAsset(n.Path, content) {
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

// hasLostItsSources reports whether no layer but the baseline has a source file, while
// some of the built files are not the baseline's. Dot-files and declarations do not count.
func (p *pass) hasLostItsSources(built []string) bool {
	layers, empty := p.tree.Layers(), true
	err := p.tree.Walk(p.model.Src, func(n tree.Node) error {
		if n.Name()[0] == '.' || strings.HasSuffix(n.Path, ".d.ts") {
			return fs.SkipDir
		} else if !n.Dir && (n.Layer == 0 || layers[n.Layer].Name != config.Baseline) {
			empty = false
			return fs.SkipAll
		}
		return nil
	})
	return err == nil && empty && slices.ContainsFunc(built, func(name string) bool {
		return !slices.ContainsFunc(p.model.Components(), func(c *component.Component) bool { return p.output(c) == name })
	})
}
