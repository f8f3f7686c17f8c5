package theme

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// A pass is one rule at work on one Tree.
type pass struct {
	*settings
	tree  *tree.Tree
	model *model.Theme
	// components are the selected ones that can be built.
	components []*component.Component
	// targeted holds the built files that the targets name, if there are targets.
	targeted map[string]bool
}

// newRule makes a rule of work, which finds the components ready.
func newRule(name string, options []Option, work func(*pass, context.Context) error) tree.Rule {
	s := newSettings(options)
	return rules.New(name, func(ctx context.Context, t *tree.Tree) error {
		if s.Selected == nil && len(s.Targets) == 0 { // it will find again all that still holds
			t = t.Reporting(name + " in " + s.ThemeDir)
		}
		p, err := newPass(ctx, t, s)
		if err == nil {
			p.components = slices.DeleteFunc(p.components, p.isBlocked)
			err = work(p, ctx)
		}
		return cmp.Or(p.model.Err(), err)
	})
}

func newPass(ctx context.Context, t *tree.Tree, s *settings) (*pass, error) {
	p := &pass{settings: s, tree: t, model: model.New(ctx, t, s.Options)}
	if len(s.Targets) > 0 {
		p.targeted = map[string]bool{}
	}
	for _, name := range s.Targets {
		id, err := p.model.Target(s.WorkDir, name)
		if err := diag.Record(t, err); err != nil {
			return p, err
		}
		for _, c := range p.model.Below(id) {
			p.targeted[p.output(c)] = true
		}
	}
	if s.SharedScripts || len(s.Steps) > 0 { // one component's file then depends on the others
		p.targeted = nil
	}
	t.Report(p.model.Problems("")...)
	for _, c := range p.model.Components() {
		if problems := p.model.Problems(c.ID); len(problems) > 0 && (p.targeted == nil || p.targeted[p.output(c)]) {
			t.Report(problems...)
		}
		if p.selected(p.output(c)) && component.Quotable(c.ID) {
			p.components = append(p.components, c)
		}
	}
	return p, p.model.Err()
}

// isBlocked reports a file that is in the way of a component's kept name, and is not Smelt's.
func (p *pass) isBlocked(c *component.Component) bool {
	name := p.output(c)
	if !c.Kept || component.IsBuilt(c.Name) || p.tree.Note(name) != "" {
		return false
	} else if exists, _ := p.tree.Exists(name); !exists || p.model.IsKeptOutput(name) {
		return false
	}
	p.tree.Report(diag.Errorf(diag.HandWritten, "%s is built under this name, but Smelt did not write this file, so it is not replaced", c.ID).
		Fix("If it was pulled from the store, `smelt import %s` updates the component from it. Otherwise delete or rename it.", name).In(name))
	return true
}

// checkCaseOfKeptNames reports each kept name that differs only in case from a hand-written file's.
func (p *pass) checkCaseOfKeptNames() {
	kept := map[string]*component.Component{}
	for _, c := range p.model.Components() {
		if c.Kept && (p.targeted == nil || p.targeted[p.output(c)]) {
			kept[strings.ToLower(p.output(c))] = c
		}
	}
	if len(kept) == 0 {
		return
	}
	for _, kind := range component.Kinds() {
		for _, n := range p.model.List(kind.Folder()) {
			if c := kept[strings.ToLower(n.Path)]; c != nil && n.Path != p.output(c) && !component.IsBuilt(n.Name()) && !p.model.IsKeptOutput(n.Path) {
				p.tree.Report(diag.Errorf(diag.CaseClash, "%s and the hand-written %s would be one file on macOS and Windows", p.output(c), n.Path).
					Fix("Change this name, or rename that file.").In(source.Name(p.tree, c.Files[component.KeptName])))
			}
		}
	}
}

// selected reports whether the pass may make or sweep a built file.
func (p *pass) selected(output string) bool {
	return (p.targeted == nil || p.targeted[output]) && (p.Selected == nil || p.Selected(output))
}

// output returns the path of a component's built file in the Tree.
func (p *pass) output(c *component.Component) string { return p.InTree(c.Output()) }

// on returns the pass for the work on one component.
func (p *pass) on(c *component.Component) *pass { return p.recording(p.output(c)) }

// recording returns a pass through which all that is read counts as an input of a built file.
func (p *pass) recording(output string) *pass {
	if p.Once && !p.IsExtended() {
		p.tree.AddInputs(output) // which still lists it among the Tree's outputs
		return p
	}
	t := p.tree.Recording(output)
	return &pass{settings: p.settings, tree: t, model: p.model.Through(t)}
}

// each does work for every component, on all cores.
func (p *pass) each(ctx context.Context, work func(*pass, *component.Component) error) error {
	return parallel.Each(ctx, p.components, func(_ int, c *component.Component) error { return work(p.on(c), c) })
}

// markup returns a component's Liquid. If that cannot be read, it is reported and empty.
func (p *pass) markup(c *component.Component) *model.File {
	markup := p.model.Markup(c)
	if markup.Err == nil {
		return markup
	}
	p.model.Require(markup)
	_ = diag.Record(p.tree, markup.Err) // the model has any other error
	return model.Empty(markup.File, c)
}

// derive is [model.Derive] for a pass's work, which depends on its settings too.
func derive[T any](p *pass, name string, work func(*pass) (T, error)) T {
	return model.Derive(p.model, p.key(name), func(m *model.Theme) T {
		value, err := work(&pass{settings: p.settings, tree: m.Tree, model: m})
		m.Fail(err)
		return value
	})
}

// key returns what derive remembers a result by.
func (p *pass) key(name string) string {
	for layer := range p.tree.Layers() {
		name += fmt.Sprint(p.Processing(layer))
	}
	return name
}
