// Package theme compiles components into the flat files of a Shopify theme.
//
// The compiler is a chain of pure rules; [Build] is the chain that the smelt
// command runs, and [Open] loads a project as the command does. RewriteRenders
// stages each built file, and InlineAssets and InjectSchema add to it. In any
// order the file reads: banner, markup, schema, stylesheet, javascript. A chain
// may leave a rule out, or put its own between them.
package theme

import (
	"context"
	"path"

	"github.com/smelt/smelt/internal/component"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// Build is the whole compiler: CleanBuilt, RewriteRenders, InlineAssets and
// InjectSchema.
func Build(options ...Option) tree.Rule {
	return rules.Chain(CleanBuilt(options...), RewriteRenders(options...), InlineAssets(options...), InjectSchema(options...))
}

// A pass is one rule at work on one Tree.
type pass struct {
	settings
	tree    *tree.Tree
	catalog *component.Catalog
	// components are the selected ones that can be built.
	components []*component.Component
}

// newRule makes a rule of work, which finds the components ready.
func newRule(name string, options []Option, work func(*pass, context.Context) error) tree.Rule {
	s := newSettings(options)
	return rules.New(name, func(ctx context.Context, t *tree.Tree) error {
		catalog, err := component.Find(ctx, t, s.endings)
		if err != nil {
			return err
		}
		p := &pass{settings: s, tree: t, catalog: catalog}
		t.Report(catalog.Problems...)
		for _, c := range catalog.Components {
			if p.selected(p.output(c)) {
				t.Report(c.Problems...)
				if component.Quotable(c.ID) {
					p.components = append(p.components, c)
				}
			}
		}
		return work(p, ctx)
	})
}

// output returns the path of a component's built file in the Tree.
func (s settings) output(c *component.Component) string { return s.inTheme(c.Output()) }

func (s settings) inTheme(name string) string {
	if s.themeDir == "." {
		return name
	}
	return path.Join(s.themeDir, name)
}

// with returns the components that fill a slot, and their files for it.
func (p *pass) with(slot component.Slot) (components []*component.Component, files []string) {
	for _, c := range p.components {
		if c.Files[slot] != "" {
			components, files = append(components, c), append(files, c.Files[slot])
		}
	}
	return components, files
}
