// Package scaffold holds the built-in generators, and the Preset of `smelt init`.
// Both are written as anybody else's would be.
package scaffold

import (
	"context"
	"embed"
	"io/fs"
	"path"
	"slices"

	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

//go:embed files
var files embed.FS

// fill returns an embedded template, filled in.
func fill(name string, options template.Options) (string, error) {
	text, err := files.ReadFile("files/" + name + ".template")
	if err != nil {
		return "", err
	}
	entry, err := template.ContentOperator(options)(&tree.Entry{Path: name, Content: string(text)})
	if err != nil {
		return "", err
	}
	return entry.Content, nil
}

// fillFolder returns the files of an embedded folder as they are to be below dir.
func fillFolder(name, dir string, options template.Options) (made []preset.File, err error) {
	folder, err := fs.Sub(files, path.Join("files", name))
	if err != nil {
		return nil, err
	}
	t, err := sources.Apply(sources.FS(folder), template.ApplySuffixed(options), rules.Move(".", dir))(context.Background())
	if err != nil {
		return nil, err
	}
	for _, created := range t.Actions() {
		made = append(made, preset.File{Path: created.Path, Content: created.After.Content})
	}
	return made, nil
}

// testHelper returns the module that component tests import. It may replace one that Smelt wrote.
func testHelper(t *tree.Tree, themeDir string) (preset.File, error) {
	ours, err := typings.HasHelper(t)
	if err != nil {
		return preset.File{}, err
	}
	content, err := typings.Helper(themeDir, t.Layers()[0].Src)
	return preset.File{Path: typings.HelperPath, Content: content, Update: ours}, err
}

// has reports whether the project itself has a file.
func has(t *tree.Tree, name string) bool {
	n, err := t.Lookup(name)
	return err == nil && n.Layer == 0
}

// hasComponents reports whether the project has any of its own, beside those that it inherits.
func hasComponents(m *model.Theme) bool {
	return slices.ContainsFunc(m.Components(), func(c *component.Component) bool { return has(m.Tree, c.Files[component.Liquid]) })
}
