package theme

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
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
		if all := t.Diagnostics(); len(all) > 0 && !diag.Failed(all) {
			t.Report(diag.Errorf(diag.Strict, "a strict build allows no warnings").Fix("Mend them, or build without --strict.").In(""))
		}
		return nil
	})
}

func (p *pass) validate(ctx context.Context) error {
	files := newBuiltTheme(p)
	findings := make([][]finding, len(p.components))
	err := parallel.Each(ctx, p.components, func(i int, c *component.Component) error {
		markup, err := p.markup(c)
		if err != nil || !p.tree.HasInputs(p.output(c)) {
			return err
		}
		p.checkName(c, markup)
		p.checkTags(markup)
		p.checkPaths(markup)
		files.checkLiquidNames(markup.File, liquid.Document{References: slices.DeleteFunc(slices.Clone(markup.References), func(ref liquid.Reference) bool {
			return component.IsAlias(ref.Name)
		})})
		built := files.read(c.Output())
		p.checkSize(c, built)
		p.checkCommentedTags(markup, built.text)
		switch {
		case c.Kind == component.Snippet && built.Schema != nil && c.Files[component.Schema] != "":
			p.tree.Report(p.evaluator(ctx).AtExport(c.Files[component.Schema], diag.Errorf(diag.SnippetSchema, "%s is a snippet, and only sections and blocks have a schema", c.ID).
				Fix("Remove this file, or move the component below sections/ or blocks/.")))
		case built.Schema != nil && inline(markup, schemaTag) == nil:
			seen := &themeView{builtTheme: files}
			for _, f := range shopify.CheckSchema(built.File, seen) {
				findings[i] = append(findings[i], finding{built.Schema.PathTo(f.At), f.Problem})
			}
			p.tree.AddInputs(p.output(c), seen.inputs...)
		}
		return nil
	})
	if err == nil {
		err = p.checkHandWritten(ctx, files)
	}
	if err == nil {
		err = files.failure()
	}
	if err != nil {
		return err
	}
	return p.reportFindings(ctx, p.components, findings)
}

func (p *pass) checkName(c *component.Component, markup component.Markup) {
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
func (p *pass) checkTags(markup component.Markup) {
	if bad := markup.Unpaired; bad != nil {
		p.tree.Report(markup.At(bad.Offset, diag.Problem{Code: diag.UnpairedTag, Warning: true, Message: bad.Message, Hint: bad.Hint}))
	}
	// One block may be rendered in several places, as Shopify's own themes do.
	types := map[string]string{}
	for _, ref := range markup.References {
		if earlier, seen := types[ref.ID]; seen && ref.ID != "" && earlier != ref.Name {
			p.tree.Report(markup.At(ref.Span.Start-1, diag.Errorf(diag.DuplicateStaticID, "a static block of another type in this file has the id `%s`", ref.ID).
				Fix("Give each content_for 'block' an id of its own.")))
			break
		}
		types[ref.ID] = ref.Name
	}
	for _, body := range markup.Bodies[:min(len(markup.Bodies), maxPerFile)] {
		if body.Nested && body.Tag != schemaTag {
			p.tree.Report(markup.At(body.Span.Start, diag.Warningf(diag.MisplacedTag, "a %s tag inside another tag is not conditional, and Shopify may refuse it", body.Tag).
				Fix("Move it to the top level of the file, or into a file beside this one.")))
		}
	}
}

// checkPaths warns of a component's folder that is named without its @/.
func (p *pass) checkPaths(markup component.Markup) {
	for _, ref := range markup.References {
		id := strings.TrimPrefix(strings.TrimLeft(ref.Name, "@~/"), p.catalog.Src+"/")
		top, _, nested := strings.Cut(id, "/")
		if nested && !ref.Dynamic && !component.IsAlias(ref.Name) && (top == "sections" || top == "blocks" || top == "components") {
			p.tree.Report(markup.At(ref.Span.Start-1, diag.Warningf(diag.UnknownComponent, "%q is no alias, so it goes to Shopify as it is", ref.Name).
				Fix("Did you mean %q?", "@/"+id)))
		}
	}
}

func (p *pass) checkSize(c *component.Component, built *themeFile) {
	size := len(built.text)
	if size <= maxLiquidSize {
		return
	}
	// The largest part is the one to cut.
	parts := map[component.Slot]int{component.Liquid: size}
	for _, body := range built.Markup.Bodies {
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
