package theme

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/syntax/suggest"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// checkHandWritten warns of what the rest of the theme asks of the build in vain,
// and of counts that are past Shopify's limits.
func (p *pass) checkHandWritten(ctx context.Context, theme *builtTheme) error {
	names, err := model.HandWritten(p.tree, p.themeDir)
	if err != nil {
		return err
	}
	p.checkFileCounts(names)
	return parallel.Each(ctx, names, func(_ int, name string) error {
		file := source.File{Name: p.inTheme(name)}
		file.Text, _ = theme.text(name)
		if path.Ext(name) == ".liquid" {
			if strings.Contains(file.Text, "built--") || strings.Contains(file.Text, "@/") {
				theme.checkLiquidNames(file, liquid.Scan(file.Text))
			}
			return nil
		}
		root, _ := jsonc.Parse(file.Text) // Shopify will say what is wrong with it
		sections := model.Sections(name, root)
		for _, section := range sections {
			if kind := section.Get("type"); kind != nil {
				theme.checkNamed(file, kind.Start, "sections", kind.Str())
			} else if section.Static {
				theme.checkNamed(file, section.KeyStart, "sections", section.Key)
			}
			for _, kind := range component.NestedBlockTypes(section.Value) {
				theme.checkNamed(file, kind.Start, "blocks", kind.Text)
			}
		}
		if len(sections) > 0 && !sections[0].Static {
			p.checkPageCounts(file, sections)
		}
		return nil
	})
}

func (f *builtTheme) checkLiquidNames(file source.File, doc liquid.Document) {
	for _, ref := range doc.References {
		if !ref.Dynamic && ref.Tag != "sections" {
			f.checkNamed(file, ref.Span.Start-1, ref.Folder, ref.Name)
		}
	}
	for _, body := range doc.Bodies {
		if body.Tag == schemaTag {
			schema, _ := jsonc.Parse(file.Text[body.Content.Start:body.Content.End])
			for _, kind := range component.BlockTypes(schema) {
				f.checkNamed(file, body.Content.Start+kind.Start, "blocks", kind.Text)
			}
		}
	}
}

// checkNamed warns if name is a built one that the folder will not have, or an alias
// that nothing will rewrite.
func (f *builtTheme) checkNamed(file source.File, offset int, folder, name string) {
	if strings.HasPrefix(name, "@/") {
		problem := diag.Warningf(diag.MissingBuiltFile, "%q is an alias, and only those in components are rewritten", name).
			Fix("Write the built name, which `smelt list` shows.")
		if c, sure := f.catalog.Nearest(component.AliasID("", name)); sure {
			problem = problem.Fix("Write the built name, %q.", c.Name)
		}
		f.tree.Report(file.At(offset, problem))
		return
	}
	wanted := folder + "/" + name + ".liquid"
	if !component.IsBuilt(name) || f.planned[wanted] {
		return
	}
	if exists, _ := f.tree.Exists(f.inTheme(wanted)); exists {
		return
	}
	problem := diag.Warningf(diag.MissingBuiltFile, "no component builds %s, which this file names", wanted).
		Fix("Bring the component back, or name another here. Shopify refuses a template that names a missing section.")
	if near := suggest.Nearest(wanted, maps.Keys(f.planned)); path.Dir(near) == folder {
		problem = problem.Fix("Did you mean %q?", strings.TrimSuffix(path.Base(near), ".liquid"))
	}
	f.tree.Report(file.At(offset, problem))
}

func (p *pass) checkFileCounts(handWritten []string) {
	counts := map[string]int{}
	for _, name := range handWritten {
		folder, _, _ := strings.Cut(name, "/")
		counts[folder+path.Ext(name)]++
	}
	for _, c := range p.catalog.Components {
		if c.Kind == component.Block {
			counts["blocks.liquid"]++
		}
	}
	for _, limit := range []struct {
		key, what string
		most      int
	}{{"blocks.liquid", "files in blocks/", maxBlockFiles}, {"templates.json", "JSON templates", maxTemplates}, {"sections.json", "section groups", maxGroups}} {
		if n := counts[limit.key]; n > limit.most {
			p.tree.Report(tooMany("the theme", n, limit.what, limit.most).In(""))
		}
	}
}

func (p *pass) checkPageCounts(file source.File, sections []model.Section) {
	var found []tree.Diagnostic
	if len(sections) > maxSections {
		found = append(found, file.At(sections[maxSections].KeyStart, tooMany("the file", len(sections), "sections", maxSections)))
	}
	total := 0
	var count func(owner *jsonc.Value)
	count = func(owner *jsonc.Value) {
		blocks := owner.Get("blocks").Children()
		dynamic := slices.DeleteFunc(slices.Clone(blocks), func(block *jsonc.Value) bool { return block.Get("static").True() })
		if total += len(dynamic); len(dynamic) > maxBlocks {
			found = append(found, file.At(owner.KeyStart, tooMany("`"+owner.Key+"`", len(dynamic), "blocks", maxBlocks)))
		}
		for _, block := range blocks {
			count(block)
		}
	}
	for _, section := range sections {
		count(section.Value)
	}
	if total > maxPageBlocks {
		found = append(found, tooMany("the file", total, "blocks", maxPageBlocks).In(file.Name))
	}
	p.tree.Report(found...)
}

func tooMany(owner string, n int, what string, most int) diag.Problem {
	return diag.Warningf(diag.FileCount, "%s has %d %s; Shopify allows %d", owner, n, what, most).Fix("Remove or merge %d of them.", n-most)
}
