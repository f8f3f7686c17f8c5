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
	"slices"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// Build is the whole compiler: CleanBuilt, RewriteRenders, InlineAssets,
// InjectSchema and Validate, then WriteMetadata and Strict if options ask for them.
func Build(options ...Option) tree.Rule {
	s := newSettings(options)
	steps := []tree.Rule{CleanBuilt(options...), RewriteRenders(options...), InlineAssets(options...), InjectSchema(options...)}
	if !s.noValidation {
		steps = append(steps, Validate(options...))
	}
	if s.metadata != "" {
		steps = append(steps, WriteMetadata(s.metadata, options...))
	}
	if s.strict {
		steps = append(steps, Strict())
	}
	return rules.Chain(steps...)
}

// A pass is one rule at work on one Tree.
type pass struct {
	settings
	tree    *tree.Tree
	catalog *component.Catalog
	// components are the selected ones that can be built.
	components []*component.Component
	// globs gives the inputs for each glob of a plugin.
	globs map[string]func() ([]string, error)
}

// newRule makes a rule of work, which finds the components ready.
func newRule(name string, options []Option, work func(*pass, context.Context) error) tree.Rule {
	s := newSettings(options)
	return rules.New(name, func(ctx context.Context, t *tree.Tree) error {
		p, err := newPass(ctx, t, s)
		if err != nil {
			return err
		}
		return work(p, ctx)
	})
}

func newPass(ctx context.Context, t *tree.Tree, s settings) (*pass, error) {
	catalog, err := component.Find(ctx, t, s.endings)
	if err != nil {
		return nil, err
	}
	p := &pass{settings: s, tree: t, catalog: catalog}
	p.prepareGlobs()
	targeted, err := p.targeted()
	if err != nil {
		return nil, err
	}
	t.Report(catalog.Problems...)
	for _, c := range targeted {
		t.Report(c.Problems...)
		if p.selected(p.output(c)) && component.Quotable(c.ID) {
			p.components = append(p.components, c)
		}
	}
	return p, nil
}

// targeted returns the components that the targets name, and selects only those.
func (p *pass) targeted() ([]*component.Component, error) {
	if len(p.targets) == 0 {
		return p.catalog.Components, nil
	}
	outputs := map[string]bool{}
	for _, name := range p.targets {
		id, err := p.catalog.Target(p.tree, p.workDir, name)
		if err := diag.Record(p.tree, err); err != nil {
			return nil, err
		}
		for _, c := range p.catalog.Below(id) {
			outputs[p.output(c)] = true
		}
	}
	Only(func(output string) bool { return outputs[output] })(&p.settings)
	return slices.DeleteFunc(slices.Clone(p.catalog.Components), func(c *component.Component) bool { return !outputs[p.output(c)] }), nil
}

// output returns the path of a component's built file in the Tree.
func (s settings) output(c *component.Component) string { return s.inTheme(c.Output()) }

func (s settings) inTheme(name string) string {
	if s.themeDir == "." {
		return name
	}
	return path.Join(s.themeDir, name)
}
