package theme

import (
	"context"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// checkHandWritten warns of what the rest of the theme asks of the build in vain,
// and of counts that are past Shopify's limits.
func (p *pass) checkHandWritten(ctx context.Context) error {
	files := p.model.HandWritten()
	p.model.Require(files...)
	p.checkFileCounts(files)
	return parallel.Each(ctx, files, func(_ int, f *model.File) error {
		// Telling which mentions are references may take running schemas.
		if slices.ContainsFunc(f.Mentions(), p.isMissing) {
			for _, r := range p.model.References(f) {
				p.checkNamed(r)
			}
		}
		if sections := f.Sections(); len(sections) > 0 && !sections[0].Static {
			p.checkPageCounts(f.File, sections)
		}
		return nil
	})
}

// isMissing reports whether a name is a built one that the theme will not have, or an
// alias that nothing will rewrite.
func (p *pass) isMissing(r model.Reference) bool {
	if !component.IsBuilt(r.Written) || r.Group {
		return strings.HasPrefix(r.Written, "@/")
	} else if p.model.Builder(r.Target) != nil {
		return false
	}
	exists, _ := p.tree.Exists(p.InTree(r.Path()))
	return !exists
}

func (p *pass) checkNamed(r model.Reference) {
	if !p.isMissing(r) {
		return
	}
	problem := diag.Warningf(diag.MissingBuiltFile, "no component builds %s, which this file names", r.Path()).
		Fix("Bring the component back, or name another here. Shopify refuses a template that names a missing section.")
	if component.IsAlias(r.Written) {
		problem = diag.Warningf(diag.MissingBuiltFile, "%q is an alias, and only those in components are rewritten", r.Written).
			Fix("Write the built name, which `smelt list` shows.")
		if c, sure := p.model.Nearest(component.AliasID("", r.Written)); sure {
			problem = problem.Fix("Write the built name, %q.", c.Name)
		}
	} else if c, sure := p.model.Nearest(component.IDOf(r.Written)); sure && c.Kind.Folder() == r.Folder {
		problem = problem.Fix("Did you mean %q?", c.Name)
	}
	p.tree.Report(r.File.At(r.Span.Start-1, problem))
}

func (p *pass) checkFileCounts(handWritten []*model.File) {
	counts := map[model.Kind]int{}
	for _, f := range handWritten {
		if !strings.HasPrefix(f.ThemePath, folder.Listings) && (f.Kind != model.Template || !f.IsLiquid()) {
			counts[f.Kind]++
		}
	}
	for _, c := range p.model.Components() {
		if c.Kind == component.Block {
			counts[model.Block]++
		}
	}
	for _, limit := range []struct {
		kind model.Kind
		what string
		most int
	}{{model.Block, "files in blocks/", maxBlockFiles}, {model.Template, "JSON templates", maxTemplates}, {model.Group, "section groups", maxGroups}} {
		if n := counts[limit.kind]; n > limit.most {
			p.tree.Report(tooMany("the theme", n, limit.what, limit.most).In(""))
		}
	}
}

func (p *pass) checkPageCounts(file source.File, sections []model.PageSection) {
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
