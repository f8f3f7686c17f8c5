package adopt

import (
	"context"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

const configText = `import { defineConfig } from "smelt/config";

export default defineConfig({
  // The built-in layer would add a button to the theme.
  baseline: false,
});
`

// IsNew reports whether a theme is new to Smelt: it has no config and no component.
// It fails for a folder that is no theme, and for one whose sources are missing.
func IsNew(ctx context.Context, w *project.Project) (bool, error) {
	t, err := w.Source()(ctx)
	if err != nil {
		return false, err
	}
	m := w.Model(ctx, t)
	if slices.ContainsFunc(m.Components(), func(c *component.Component) bool {
		n, err := t.Lookup(c.Dir)
		return err == nil && n.Layer == 0
	}) || m.Err() != nil {
		return false, m.Err()
	}
	// As in a copy of the store's theme. The build after an import would sweep all of it.
	for _, kind := range component.Kinds() {
		for _, n := range m.List(kind.Folder()) {
			if m.IsKeptOutput(n.Path) && !m.Has(model.Target{Folder: kind.Folder(), Name: strings.TrimSuffix(n.Name(), ".liquid")}) {
				return false, diag.Fail(diag.Errorf(diag.NoSources, "Smelt built this file, but there is no component to build it from, so a build would delete it").
					Fix("Restore %s/, or remove the first comment of each such file.", m.Src).In(n.Path))
			}
		}
	}
	if w.File != "" {
		return false, nil
	}
	src, _ := t.Lookup(m.Src + "/" + typings.FileName)
	files := 0
	for _, dir := range folder.WithLiquid() {
		nodes, _ := t.List(dir) // what cannot be listed fails the import itself
		files += len(nodes)
		if i := slices.IndexFunc(nodes, func(n tree.Node) bool { return component.IsBuilt(n.Name()) }); i >= 0 && src.Path != "" {
			return false, nil // it has been built with the baseline alone
		} else if i >= 0 {
			return false, diag.Fail(diag.Errorf(diag.NoSources, "this file has a built name, but there is no component to build it from, so a build would delete it").
				Fix("Restore %s/, or rename the file.", m.Src).In(nodes[i].Path))
		}
	}
	if files == 0 {
		return false, diag.Fail(diag.Errorf(diag.NoSources, "there is no theme here to import").Fix("Run Smelt in the theme's folder, or pass that folder with -C DIR.").In(""))
	}
	return true, nil
}

// SetUp stages what a theme that is new to Smelt needs.
func SetUp() tree.Rule {
	return rules.Chain(typings.Write(), rules.New("config", func(_ context.Context, t *tree.Tree) error {
		return t.Create("smelt.config.ts", configText)
	}))
}
