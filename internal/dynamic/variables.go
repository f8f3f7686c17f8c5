package dynamic

import (
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/liquid"
	"github.com/smelt/smelt/internal/refs"
)

// findImplicitVariables finds the tags in which the variable that Liquid names
// after a snippet matters, and which an added `as` cannot keep as they are.
func (f *finder) findImplicitVariables() {
	binds := regexp.MustCompile(`^['"][\s,]*(?:with|for)\s+([\w-]+\s*:)?`)
	byFile := map[*refs.File]template{}
	for _, t := range f.templates {
		byFile[t.File] = t
	}
	for _, t := range f.templates {
		for _, ref := range t.Doc.References {
			target := refs.Target{Folder: ref.Folder, Name: ref.Name}
			snippet, exists := byFile[f.index.Markup(target)]
			if !exists || ref.Folder != "snippets" || ref.BindAt > 0 {
				continue
			}
			sets := func(s liquid.Statement) bool { return sets(s, ref.Name) && s.Name != "for" }
			makesList := func(s liquid.Statement) bool { return sets(s) && strings.Contains(s.Markup, "split") }
			switch m := binds.FindStringSubmatch(t.Text[ref.Span.End:]); {
			case m != nil && m[1] != "" && snippet.reads(ref.Name):
				f.add(target, Use{t.File.File, ref.Span.Start, "`with` before named arguments sets a variable that is named after it"})
			// A plain include runs once for each item of a list that has the snippet's
			// name, and hides what the snippet assigns to that name.
			case m == nil && ref.Tag == "include" && (slices.ContainsFunc(t.statements, makesList) || slices.ContainsFunc(snippet.statements, sets)):
				f.add(target, Use{t.File.File, ref.Span.Start, "`include` treats the variable of the same name specially"})
			}
		}
	}
}

// reads reports whether a template may read a variable.
func (t template) reads(name string) bool {
	return slices.ContainsFunc(t.statements, func(s liquid.Statement) bool {
		code := s.Markup
		for literal := range liquid.Strings(code) {
			code = strings.Replace(code, literal, "", 1)
		}
		at := word(code, name)
		return at == 0 || at > 0 && code[at-1] != '.'
	})
}
