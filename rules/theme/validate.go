package theme

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// maxLiquidSize is from shopify.dev/docs/storefronts/themes/architecture/limits.
const maxLiquidSize = 256 << 10

// Validate reports what Shopify would refuse in the built files: their Liquid,
// schemas, names, sizes and number. It warns of the same in hand-written files. It
// changes nothing, and belongs after the rules that do, so that it also checks what a
// rule of your own has made.
//
// What Shopify is certain to refuse in a component is an error. What is unconfirmed,
// unknown to Smelt or a count over the whole theme is a warning.
func Validate(options ...Option) tree.Rule {
	return newRule("validate", options, (*pass).validate)
}

// Strict reports an error if there are warnings, so that nothing is committed.
func Strict() tree.Rule {
	return rules.New("strict", func(_ context.Context, t *tree.Tree) error {
		t = t.Reporting("strict")
		if all := t.Diagnostics(); diag.Warned(all) && !diag.Failed(all) {
			t.Report(diag.Errorf(diag.Strict, "a strict build allows no warnings").Fix("Fix them, or build without --strict.").In(""))
		}
		return nil
	})
}

func (p *pass) validate(ctx context.Context) error {
	err := p.each(ctx, func(p *pass, c *component.Component) error {
		if markup := p.markup(c); markup.Text != "" {
			p.tree.Report(check.ForUpload(p.model, markup)...)
		}
		return nil
	})
	files := slices.Concat(p.model.HandWritten(), p.model.LiquidAssets())
	p.model.Require(files...)
	p.tree.Report(check.AroundComponents(p.model, files)...)
	return cmp.Or(err, p.validateBuiltFiles(ctx, true))
}

// validateBuiltFiles checks what only the built files show. Unless allBuilt is set, what a
// schema asks about another component is answered from that one's sources.
func (p *pass) validateBuiltFiles(ctx context.Context, allBuilt bool) error {
	findings := make([]model.SchemaFindings, len(p.components))
	err := parallel.Each(ctx, p.components, func(i int, c *component.Component) error {
		findings[i] = p.on(c).validateBuilt(c, allBuilt)
		return nil
	})
	if err != nil {
		return err
	}
	p.tree.Report(check.Named(p.model.Locate(findings)...)...)
	p.checkCaseOfKeptNames() // again, for the files that other rules have added
	if len(p.Steps) > 0 {
		p.validateAdded()
	}
	return nil
}

// validateAdded checks the files with a built name that Smelt's own rules did not make.
func (p *pass) validateAdded() {
	for _, kind := range component.Kinds() {
		for _, n := range p.model.List(kind.Folder()) {
			if component.IsBuilt(n.Name()) && !n.Link && p.selected(n.Path) && !p.tree.HasInputs(n.Path) {
				if f := p.model.Read(n.Path); f != nil {
					p.tree.Report(check.ForBuilt(p.model, f)...)
				}
			}
		}
	}
}

// validateBuilt checks a component's built file, and returns what is wrong in its schema.
func (p *pass) validateBuilt(c *component.Component, allBuilt bool) model.SchemaFindings {
	markup := p.markup(c)
	text, head := p.staged(c)
	if head == "" {
		return model.SchemaFindings{}
	}
	p.checkName(c, markup)
	built := p.model.Built(c)
	p.checkSize(c, built, len(text))
	if markup.Unclear == "" && built.Unclear != "" {
		p.tree.Report(diag.Errorf(diag.LiquidSyntax, "a rule has changed %s so that Shopify would refuse it: %s", c.Output(), built.Unclear).Fix("Correct that rule.").In(markup.Name))
	}
	p.checkCommentedTags(markup, text)
	switch {
	case c.Kind == component.Snippet && built.JSON != nil && c.Files[component.Schema] != "":
		p.tree.Report(p.model.AtSchema(c, diag.Errorf(diag.SnippetSchema, "%s is a snippet, and only sections and blocks have a schema", c.ID).
			Fix("Remove this file, or move the component below sections/ or blocks/.")))
	case built.JSON != nil && inline(markup, schemaTag) == nil:
		file := shopify.File{Block: c.Kind == component.Block, Schema: built.JSON, Markup: built.Outline}
		if found := shopify.CheckSchema(file, model.Around{Theme: p.model, Built: allBuilt}); len(found) > 0 {
			return model.SchemaFindings{File: markup, Root: built.JSON, Findings: found}
		}
	}
	return model.SchemaFindings{}
}

func (p *pass) checkName(c *component.Component, markup *model.File) {
	odd := strings.TrimLeftFunc(c.Name, func(r rune) bool {
		return r|0x20 >= 'a' && r|0x20 <= 'z' || r >= '0' && r <= '9' || r == '-' || r == '_' || r == '.' && c.Kind == component.Snippet
	})
	if odd == "" {
		return
	}
	problem := diag.Errorf(diag.FileName, "Shopify does not allow %q in the name of a %s, as in %s", []rune(odd)[0], c.Kind, c.Output())
	if c.Kind != component.Block && !strings.Contains(c.Name, "~") && (c.Kind != component.Section || !strings.Contains(c.Name, ".")) {
		problem = diag.Warningf(diag.FileName, "Shopify may refuse %q in a file name, as in %s", []rune(odd)[0], c.Output())
	}
	p.tree.Report(problem.Fix("Rename the folder and its files, with letters, digits, - and _ only.").In(markup.Name))
}

func (p *pass) checkSize(c *component.Component, built *model.File, size int) {
	if size <= maxLiquidSize {
		return
	}
	// The largest part is the one to cut.
	parts := map[component.Slot]int{component.Liquid: size}
	for _, body := range built.Outline.Bodies {
		parts[component.SlotOfTag(body.Tag)] += length(body.Span)
		parts[component.Liquid] -= length(body.Span)
	}
	if size -= parts[component.Schema]; size <= maxLiquidSize {
		return
	}
	largest := component.Liquid
	for _, slot := range []component.Slot{component.Stylesheet, component.Script} {
		if c.Files[slot] != "" && parts[slot] > parts[largest] {
			largest = slot
		}
	}
	p.tree.Report(check.Named(diag.Errorf(diag.FileSize, "%s would have %d KiB, %d of them from this file; Shopify allows %d KiB",
		path.Base(c.Output()), (size+1023)>>10, parts[largest]>>10, maxLiquidSize>>10).
		Fix("Split the component, build with --minify, or move large code to assets/.").In(source.Name(p.tree, c.Files[largest])))...)
}

func length(s liquid.Span) int { return s.End - s.Start }
