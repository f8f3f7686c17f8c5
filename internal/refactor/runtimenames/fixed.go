package runtimenames

import (
	"path"
	"strings"

	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// findFixedSites finds the static names that cannot be rewritten.
func (f *finder) findFixedSites() {
	alike := map[model.Target][]model.Target{}
	folded := func(t model.Target) model.Target {
		return model.Target{Folder: t.Folder, Name: strings.ToLower(t.Name)}
	}
	for target := range f.wanted {
		alike[folded(target)] = append(alike[folded(target)], target)
	}
	for _, site := range f.theme.AllReferences() {
		if site.Fixed != "" {
			f.add(site.Target, Use{site.File.File, site.Span.Start, site.Fixed})
		} else if f.theme.File(site.Target) == nil {
			site.Name = strings.TrimSuffix(strings.TrimSpace(site.Name), ".liquid")
			for _, target := range alike[folded(site.Target)] {
				f.add(target, Use{site.File.File, site.Span.Start, "it is named with another spelling, which Shopify may or may not accept"})
			}
		}
	}
	for file := range until(f.ctx, f.theme.Files()) {
		if file.Unclear != "" {
			f.findQuotedNames(file)
		}
	}
	for _, asset := range f.assets {
		for _, ref := range asset.Outline.References {
			f.add(model.Target{Folder: ref.Folder, Name: ref.Name}, Use{asset.File, ref.Span.Start, "an asset names it"})
		}
	}
}

// findQuotedNames finds what may be a name in a file that could not be understood.
func (f *finder) findQuotedNames(file *model.File) {
	hasLiquid := strings.Contains(file.Text, "{%")
	for target := range f.wanted {
		// Only Liquid names a snippet, and the theme's own schema names nothing else.
		if target.Folder == "snippets" && !hasLiquid || target.Folder != "snippets" && path.Base(file.Path) == "settings_schema.json" {
			continue
		}
		for _, quote := range []string{`"`, "'", `\"`} {
			if at := strings.Index(file.Text, quote+target.Name+quote); at >= 0 {
				f.add(target, Use{file.File, at, "it may be referenced by a file that cannot be edited (" + file.Unclear + ")"})
			}
		}
	}
}

// findBuiltNames finds built names outside the references. They mean nothing else, so
// even one at the end of a longer word counts, as in an element's id.
func (f *finder) findBuiltNames() {
	type place struct {
		path   string
		offset int
	}
	rewritten := map[place]bool{}
	for _, r := range f.theme.AllReferences() {
		rewritten[place{r.File.Path, r.Span.Start}] = true
	}
	for _, p := range f.passages {
		for at, text := 0, p.text; strings.Contains(text[at:], "built--"); at++ {
			at += strings.Index(text[at:], "built--")
			end := at
			for end < len(text) && end-at < 255 && isNameByte(text[end]) {
				end++
			}
			for _, start := range []int{at, max(at-1, 0)} { // a private block's has an underscore
				if rewritten[place{p.file.Path, p.start + at}] || rewritten[place{p.file.Path, p.start + at - 1}] {
					break
				}
				for _, kind := range component.Kinds() {
					f.add(model.Target{Folder: kind.Folder(), Name: text[start:end]}, p.use(start, "its built name is used in a place that Smelt cannot update"))
				}
			}
		}
	}
}
