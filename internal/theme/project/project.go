// Package project is a project as the commands that edit its sources see it.
package project

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/output"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// A Workspace is an open project with its configuration.
type Workspace struct {
	*theme.Project
	Config *config.Config
}

// Open opens a project, as [theme.Open] does.
func Open(ctx context.Context, flags theme.Flags) (*Workspace, error) {
	loaded, err := config.Load(ctx, config.Flags(flags))
	if err != nil {
		return nil, err
	}
	project, err := theme.Open(config.Reuse(ctx, loaded), flags)
	return &Workspace{project, loaded}, err
}

// Catalog returns the components in t.
func (w *Workspace) Catalog(ctx context.Context, t *tree.Tree) (*component.Catalog, error) {
	endings := component.DefaultEndings()
	for _, plugin := range w.Config.Plugins {
		endings.Add(plugin.Extension, plugin.Stylesheet)
	}
	return component.Find(ctx, t, endings)
}

// Index finds where the theme and the components in t name each other.
func (w *Workspace) Index(ctx context.Context, t *tree.Tree) (*model.Index, error) {
	catalog, err := w.Catalog(ctx, t)
	if err != nil {
		return nil, err
	}
	options := bundle.Options{Disk: true}
	for _, layer := range w.Config.Layers {
		options.TSConfigs = append(options.TSConfigs, layer.TSConfig)
	}
	return model.Find(ctx, t, w.ThemeDir, catalog, eval.NewEvaluator(t, options, "schema", jsvm.DefaultLimits()))
}

// Build runs the project's build.
func (w *Workspace) Build() tree.Rule { return theme.Build(w.Options()...) }

// Component returns the one component that a user named: as a build target, or by
// its folder's name if no other has that.
func (w *Workspace) Component(t *tree.Tree, catalog *component.Catalog, name string) (*component.Component, error) {
	id, err := catalog.Target(t, w.Config.WorkDir, name)
	if c := catalog.Get(id); c != nil {
		return c, nil
	}
	meant := catalog.Below(id)
	if err != nil {
		meant = slices.DeleteFunc(slices.Clone(catalog.Components), func(c *component.Component) bool { return path.Base(c.ID) != name })
		if len(meant) == 1 {
			return meant[0], nil
		} else if len(meant) == 0 {
			return nil, err
		}
	}
	var ids []string
	for _, c := range meant[:min(len(meant), 8)] {
		ids = append(ids, c.ID)
	}
	return nil, diag.Fail(diag.Errorf(diag.UnknownTarget, "%s does not name one component", name).Fix("Name one, such as: %s.", strings.Join(ids, ", ")).In(""))
}

// Readings returns the paths in the Tree that an argument may mean.
func (w *Workspace) Readings(arg string) []string {
	slashed := strings.ReplaceAll(arg, `\`, "/")
	host := arg
	if !filepath.IsAbs(arg) {
		host = filepath.Join(w.Config.WorkDir, slashed)
	}
	return []string{w.Config.Relative(host), path.Join(w.ThemeDir, slashed)}
}

// Sink returns the sink that commits to the project.
func (w *Workspace) Sink() *output.Sink { return &output.Sink{Root: w.Root, ThemeDir: w.ThemeDir} }

// IsTheme reports whether the project is a Shopify theme, or is set up to become one.
func (w *Workspace) IsTheme(ctx context.Context) (bool, error) {
	if w.Config.File != "" {
		return true, nil
	}
	t, err := sources.Layers(w.Layers[0])(ctx)
	if err != nil {
		return false, err
	}
	for _, pattern := range []string{"{blocks,layout,sections,snippets,templates}/*.liquid", "config/settings_schema.json", "src/smelt-env.d.ts"} {
		if found, _ := t.Glob(pattern); len(found) > 0 {
			return true, nil
		}
	}
	catalog, err := w.Catalog(ctx, t)
	return err == nil && len(catalog.Components) > 0, err
}
