package theme

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// maxPerFile bounds the mistakes of one kind that are reported for one file.
const maxPerFile = 100

// RewriteRenders stages each component's built file: a banner, and the markup
// with every @/ and ./ alias replaced by a built name. It looks in each tag that
// names a file, and not in comments, raw or doc. No other byte changes, except
// that a render `with` or `for` gains an `as`, so that its variable keeps the
// component's name, and that what a props.ts declares is added as a doc tag.
func RewriteRenders(options ...Option) tree.Rule {
	return newRule("rewrite-renders", options, func(p *pass, ctx context.Context) error {
		p.checkCaseOfKeptNames()
		return p.each(ctx, (*pass).rewriteRenders)
	})
}

func (p *pass) rewriteRenders(c *component.Component) error {
	markup := p.markup(c)
	doc := markup.Outline
	if conflicts, _ := diag.Split(markup.Conflicts()); conflicts != nil {
		p.tree.Report(conflicts...)
		doc = liquid.Outline{} // what else is wrong may be gone with one side
	}
	props := p.props(c, markup)
	rewritten := liquid.Apply(markup.Text, p.resolveAliases(c, doc, func(at int, problem diag.Problem) { p.tree.Report(markup.At(at, problem)) }))
	head := c.WithBanner(component.WithProps(rewritten, props))

	// Earlier rules may have added tags, or edited the markup.
	built, oldHead := p.staged(c)
	switch tags, intact := strings.CutPrefix(built, charset.Terminated(oldHead)); {
	case built == oldHead:
		built = head
	case intact:
		built = charset.Terminated(head) + tags
	case oldHead == head || oldHead == c.WithBanner(markup.Text):
		built = liquid.Apply(built, p.resolveAliases(c, liquid.Parse(built).Outline(), func(int, diag.Problem) {}))
		if len(props) > 0 {
			built = c.WithBanner(component.WithProps(component.WithoutBanner(built), props))
		}
	default:
		return fmt.Errorf("rules have changed both %s and the file that is built from it; put the one that changes the source first", markup.Name)
	}
	p.tree.SetNote(p.output(c), head)
	return p.write(c, built)
}

// props returns what a component's props.ts declares, and reports what is wrong there.
func (p *pass) props(c *component.Component, markup *model.File) []component.Prop {
	props := p.model.PropsOf(c)
	if p.tree.Report(props.Diagnostics...); props.Log != "" {
		fmt.Fprint(p.Log, diag.Printable(props.Log))
	}
	for _, doc := range markup.Docs() {
		for _, own := range doc.Params {
			if slices.ContainsFunc(props.Params, func(prop model.Param) bool { return prop.Name == own.Name.Text }) {
				p.tree.Report(markup.At(own.Name.Start, diag.Warningf(diag.BadProps, "`%s` is declared in %s too, which has no effect", own.Name.Text, source.Name(p.tree, c.Props)).
					Fix("Declare it in one place.")))
			}
		}
	}
	return props.ForDoc()
}

// resolveAliases returns the edits that put built names in a component's Liquid.
func (p *pass) resolveAliases(c *component.Component, doc liquid.Outline, report func(offset int, problem diag.Problem)) (edits []liquid.Edit) {
	errors := 0
	for _, ref := range doc.References {
		if ref.Dynamic || !component.IsAlias(ref.Name) || errors >= maxPerFile {
			continue
		}
		target, problem := p.model.Resolve(c, ref.Name)
		if target == nil {
			report(ref.Span.Start-1, problem)
			errors++
			continue
		}
		if target.Kind.Folder() != ref.Folder || ref.Tag == "sections" {
			report(ref.Span.Start-1, wrongKind(ref, target))
		}
		ref.Name = target.ID // so that a stray slash does not decide the variable's name
		edits = append(edits, ref.Rename(target.Name)...)
		// Only the lax parser takes `as 404-art`, but nothing else can set that variable.
		if variable, spellable := liquid.BoundName(target.ID); ref.BindAt > 0 && !spellable && variable != target.Name && p.model.Markup(target).Reads(variable) {
			report(ref.Span.Start-1, diag.Warningf(diag.LiquidStrict, "%s reads this value as `%s`, a variable name that Shopify's strict parser refuses", target.ID, variable).
				Fix("Add `as` and a name that starts with a letter, and use that name in the component."))
			edits = append(edits, ref.BindAs(variable)...)
		}
	}
	return edits
}

// wrongKind is only a warning, since the name is rewritten all the same.
func wrongKind(ref liquid.Reference, target *component.Component) diag.Problem {
	looksIn := ref.Folder + "/"
	if ref.Tag == "sections" {
		looksIn = "section groups"
	}
	tag := map[component.Kind]string{
		component.Snippet: "render '%s'",
		component.Section: "section '%s'",
		component.Block:   "content_for 'block', type: '%s', id: '...'",
	}[target.Kind]
	return diag.Warningf(diag.WrongKind, "%s is a %s, but `%s` looks only in %s", target.Alias(), target.Kind, ref.Tag, looksIn).
		Fix("Write {%% "+tag+" %%}.", ref.Name)
}
