package theme

import (
	"context"
	"path"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// Shopify's limits on files, from shopify.dev/docs/storefronts/themes/architecture/limits.
const (
	maxLiquidSize = 256 << 10
	maxBlockFiles = 300
	maxTemplates  = 1000
	maxGroups     = 20
	maxSections   = 25
	maxBlocks     = 50
	maxPageBlocks = 1250
)

// Validate reports what Shopify would refuse in the built files: their schemas,
// names, sizes and number. It also warns of a hand-written file that names a
// built one which is not there. It changes nothing, and belongs after the rules
// that do, so that it also checks what a rule of your own has made.
//
// What Shopify is documented to refuse is an error. What is unconfirmed, unknown
// to Smelt or a count over the whole theme is a warning.
func Validate(options ...Option) tree.Rule {
	return newRule("validate", options, (*pass).validate)
}

// Strict reports an error if there are warnings, so that nothing is committed.
func Strict() tree.Rule {
	return rules.New("strict", func(_ context.Context, t *tree.Tree) error {
		t = t.Reporting("strict")
		if all := t.Diagnostics(); len(all) > 0 && !diag.Failed(all) {
			t.Report(diag.Errorf(diag.Strict, "a strict build allows no warnings").Fix("Fix them, or build without --strict.").In(""))
		}
		return nil
	})
}

func (p *pass) validate(ctx context.Context) error {
	findings := make([]model.SchemaFindings, len(p.components))
	err := parallel.Each(ctx, p.components, func(i int, c *component.Component) error {
		findings[i] = p.on(c).validateBuilt(c)
		return nil
	})
	if err != nil {
		return err
	}
	p.tree.Report(p.model.Locate(findings)...)
	return p.checkHandWritten(ctx)
}

// validateBuilt checks a component's built file, and returns what is wrong in its schema.
func (p *pass) validateBuilt(c *component.Component) model.SchemaFindings {
	markup := p.markup(c)
	text, head := p.staged(c)
	if head == "" {
		return model.SchemaFindings{}
	}
	p.checkName(c, markup)
	p.checkTags(c, markup)
	p.checkPaths(markup)
	for _, r := range markup.Mentions() {
		if r.Tag != "" && !component.IsAlias(r.Written) {
			p.checkNamed(r)
		}
	}
	built := model.Parse(c.Output(), source.File{Path: c.Output(), Text: text})
	p.checkSize(c, built)
	p.checkCommentedTags(markup, text)
	switch {
	case c.Kind == component.Snippet && built.JSON != nil && c.Files[component.Schema] != "":
		p.tree.Report(p.model.AtSchema(c, diag.Errorf(diag.SnippetSchema, "%s is a snippet, and only sections and blocks have a schema", c.ID).
			Fix("Remove this file, or move the component below sections/ or blocks/.")))
	case built.JSON != nil && inline(markup, schemaTag) == nil:
		file := shopify.File{Block: c.Kind == component.Block, Schema: built.JSON, Markup: built.Doc}
		if found := shopify.CheckSchema(file, model.Around{Theme: p.model, Built: true}); len(found) > 0 {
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

// checkTags checks the tags that the author wrote in the markup.
func (p *pass) checkTags(c *component.Component, markup *model.File) {
	if bad := markup.Doc.Unpaired; bad != nil {
		p.tree.Report(markup.At(bad.Offset, diag.Problem{Code: diag.UnpairedTag, Warning: true, Message: bad.Message, Hint: bad.Hint}))
	}
	// One block may be rendered in several places, as Shopify's own themes do.
	types := map[string]string{}
	for _, ref := range markup.Doc.References {
		if component.IsAlias(ref.Name) {
			_, ref.Name, _ = component.Identify(component.AliasID(c.ID, ref.Name))
		}
		if earlier, seen := types[ref.ID]; seen && ref.ID != "" && earlier != ref.Name {
			p.tree.Report(markup.At(ref.Span.Start-1, diag.Errorf(diag.DuplicateStaticID, "a static block of another type in this file has the id `%s`", ref.ID).
				Fix("Give each content_for 'block' an id of its own.")))
			break
		}
		types[ref.ID] = ref.Name
	}
	for _, body := range markup.Doc.Bodies[:min(len(markup.Doc.Bodies), maxPerFile)] {
		if body.Nested && body.Tag != schemaTag {
			p.tree.Report(markup.At(body.Span.Start, diag.Warningf(diag.MisplacedTag, "a %s tag inside another tag is not conditional, and Shopify may refuse it", body.Tag).
				Fix("Move it to the top level of the file, or into a file beside this one.")))
		}
	}
}

// checkPaths warns of a component's folder that is named without its @/.
func (p *pass) checkPaths(markup *model.File) {
	for _, ref := range markup.Doc.References {
		id := strings.TrimPrefix(strings.TrimLeft(ref.Name, "@~/"), p.model.Src+"/")
		top, _, nested := strings.Cut(id, "/")
		if nested && !ref.Dynamic && !component.IsAlias(ref.Name) && (top == "sections" || top == "blocks" || top == "components") {
			p.tree.Report(markup.At(ref.Span.Start-1, diag.Warningf(diag.UnknownComponent, "%q is no alias, so it goes to Shopify as it is", ref.Name).
				Fix("Did you mean %q?", "@/"+id)))
		}
	}
}

func (p *pass) checkSize(c *component.Component, built *model.File) {
	size := len(built.Text)
	if size <= maxLiquidSize {
		return
	}
	// The largest part is the one to cut.
	parts := map[component.Slot]int{component.Liquid: size}
	for _, body := range built.Doc.Bodies {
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
	p.tree.Report(diag.Errorf(diag.FileSize, "%s would have %d KiB, %d of them from this file; Shopify allows %d KiB",
		path.Base(c.Output()), (size+1023)>>10, parts[largest]>>10, maxLiquidSize>>10).
		Fix("Split the component, build with --minify, or move large code to assets/.").In(source.Name(p.tree, c.Files[largest])))
}

func length(s liquid.Span) int { return s.End - s.Start }
