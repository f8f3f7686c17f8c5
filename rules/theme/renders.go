package theme

import (
	"context"
	"path"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// maxPerFile bounds the mistakes of one kind that are reported for one file.
const maxPerFile = 100

// RewriteRenders stages each component's built file: a banner, and the markup
// with every @/ and ./ alias replaced by a built name. It looks in each tag that
// names a file, and not in comments, raw or doc. No other byte changes, except
// that a render `with` or `for` gains an `as`, so that its variable keeps the
// component's name.
func RewriteRenders(options ...Option) tree.Rule {
	return newRule("rewrite-renders", options, func(p *pass, ctx context.Context) error {
		return parallel.Each(ctx, p.components, func(_ int, c *component.Component) error { return p.rewriteRenders(c) })
	})
}

func (p *pass) rewriteRenders(c *component.Component) error {
	markup, err := p.markup(c)
	if err != nil {
		return err
	}
	if conflicts, _ := diag.Split(markup.Conflicts()); conflicts != nil {
		p.tree.Report(conflicts...)
		markup.Document = liquid.Document{} // what else is wrong may be gone with one side
	}
	for _, bad := range markup.Problems[:min(len(markup.Problems), maxPerFile)] {
		p.tree.Report(markup.At(bad.Offset, diag.Problem{Code: diag.LiquidSyntax, Message: bad.Message, Hint: bad.Hint}))
	}

	var edits []liquid.Edit
	var inputs []string
	errors := 0
	for _, ref := range markup.References {
		if ref.Dynamic || !component.IsAlias(ref.Name) || errors >= maxPerFile {
			continue
		}
		inputs = append(inputs, path.Join(p.catalog.Src, component.AliasID(c.ID, ref.Name)))
		target, problem := p.catalog.Resolve(c, ref.Name)
		if target == nil {
			p.tree.Report(markup.At(ref.Span.Start-1, problem))
			errors++
			continue
		}
		if target.Kind.Folder() != ref.Folder || ref.Tag == "sections" {
			p.tree.Report(markup.At(ref.Span.Start-1, wrongKind(ref, target)))
		}
		ref.Name = target.ID // so that a stray slash does not decide the variable's name
		edits = append(append(edits, ref.Rename(target.Name)...), p.laxBinding(c, markup, ref, target)...)
	}

	rewritten := c.WithBanner(liquid.Apply(markup.Text, edits))
	if p.tree.HasInputs(p.output(c)) { // an earlier rule may have added tags
		built, err := p.staged(c, markup)
		if err != nil {
			return err
		}
		if tags, kept := strings.CutPrefix(built, charset.Terminated(c.WithBanner(markup.Text))); kept && tags != "" {
			rewritten = charset.Terminated(rewritten) + tags
		}
	}
	p.tree.AddInputs(p.output(c), append(inputs, c.Files[component.Liquid], c.Dir)...)
	return p.write(c, rewritten)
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
