package runtimenames

import (
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
)

// findImplicitVariables finds the tags in which the variable that Liquid names
// after a snippet matters, and which an added `as` cannot keep as they are.
func (f *finder) findImplicitVariables() {
	binds := regexp.MustCompile(`^['"][\s,]*(?:with|for)\s+([\w-]+\s*:)?`)
	for _, t := range f.templates {
		for _, ref := range t.Outline.References {
			target := model.Target{Folder: ref.Folder, Name: ref.Name}
			snippet, exists := f.markup[target]
			if !exists || ref.Folder != "snippets" || ref.BindAt > 0 {
				continue
			}
			reason := ""
			switch m := binds.FindStringSubmatch(t.Text[ref.Span.End:]); {
			case m != nil && m[1] != "" && snippet.Liquid.Reads(ref.Name):
				reason = "`with` before named arguments sets a variable that is named after it"
			case m == nil && ref.Tag == "include" && t.includesSpecially(ref, snippet):
				reason = "`include` treats the variable of the same name specially"
			}
			if reason != "" {
				f.add(target, t.use(ref.Span.Start, reason))
			}
		}
	}
}

// includesSpecially reports whether it matters that a plain include binds the
// caller's variable of the snippet's name. It runs once for each item if that is a
// list, and it hides an argument of that name, and what the snippet assigns to it.
func (t template) includesSpecially(ref liquid.Reference, snippet template) bool {
	makesList := func(s statement) bool {
		name, expression := definition(s)
		return s.Name == "assign" && name == ref.Name && mayBeList(expression)
	}
	assigns := func(s statement) bool {
		name, _ := definition(s)
		return name == ref.Name && (s.Name == "assign" || s.Name == "capture")
	}
	hidden := func(a argument) bool { return a.named && a.name == ref.Name && a.expression != ref.Name }
	return slices.ContainsFunc(t.statements, makesList) || slices.ContainsFunc(snippet.statements, assigns) ||
		slices.ContainsFunc(t.arguments(model.Reference{File: t.File, Span: ref.Span}), hidden)
}

// mayBeList goes by an expression's last filter, or else by a plural, as in product.images.
func mayBeList(expression string) bool {
	parts := splitMarkup(expression, '|')
	if len(parts) == 1 {
		return strings.HasSuffix(expression, "s") || strings.HasSuffix(expression, ".media")
	}
	filter, _, _ := strings.Cut(parts[len(parts)-1], ":")
	return slices.Contains([]string{"compact", "concat", "map", "reject", "reverse", "sort", "sort_natural", "split", "uniq", "where"}, strings.TrimSpace(filter))
}

// findUnspellableVariables finds the snippets that read what `with` or `for` sets
// under a name, such as 404-art, that `as` cannot keep.
func (f *finder) findUnspellableVariables() {
	for _, site := range f.theme.AllReferences() {
		variable, spellable := liquid.BoundName(site.Written)
		if spellable || !slices.ContainsFunc(site.File.Outline.References, func(r liquid.Reference) bool { return r.Span.Start == site.Span.Start && r.BindAt > 0 }) {
			continue
		}
		// An include shares the variable with whatever its snippet includes.
		if slices.ContainsFunc(f.templates, func(t template) bool {
			return (t.Is == site.Target || site.Tag == "include") && t.Liquid.Reads(variable)
		}) {
			f.add(site.Target, Use{site.File.File, site.Span.Start, "it reads the variable " + variable + ", which is named after it and which `as` cannot spell"})
		}
	}
}
