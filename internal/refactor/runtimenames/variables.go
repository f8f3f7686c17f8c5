package runtimenames

import (
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

// findImplicitVariables finds the tags in which the variable that Liquid names
// after a snippet matters, and which an added `as` cannot keep as they are.
func (f *finder) findImplicitVariables() {
	read := sync.OnceValue(func() map[string]bool {
		names := map[string]bool{}
		for _, t := range f.templates {
			for v := range only[*liquid.Variable](t.Nodes()) {
				names[keysOf(v)[0]] = true
			}
		}
		return names
	})
	for t := range until(f.ctx, f.templates) {
		for _, ref := range t.Outline.References {
			snippet := f.called(t, ref)
			if snippet == nil {
				continue
			}
			n, isInclude := ref.Node.(*liquid.Render), ref.Tag == "include"
			reason := ""
			switch variable, spellable := liquid.BoundName(ref.Name); {
			case ref.BindAt > 0:
				// An include shares the variable with whatever its snippet includes.
				if !spellable && (snippet.Liquid.Reads(variable) || isInclude && read()[variable]) {
					reason = "it reads the variable " + variable + ", which is named after it and which `as` cannot spell"
				}
			case n.Value != nil && n.Alias.Text == "" && snippet.Liquid.Reads(ref.Name):
				reason = "`with` before named arguments sets a variable that is named after it"
			case n.Value == nil && isInclude && t.includesSpecially(n, ref.Name, snippet):
				reason = "`include` treats the variable of the same name specially"
			}
			if reason != "" {
				f.add(snippet.Is, t.use(ref.Span.Start, reason))
			}
		}
	}
}

// includesSpecially reports whether it matters that a plain include binds the
// caller's variable of the snippet's name. It runs once for each item if that is a
// list, and it hides an argument of that name, and what the snippet assigns to it.
func (t *template) includesSpecially(n *liquid.Render, name string, snippet *template) bool {
	argument := liquid.Named(n.Arguments, name)
	return argument != nil && nameOf(argument) != name ||
		slices.ContainsFunc(t.byName[name], func(b binding) bool { return mayBeList(b.value) }) ||
		slices.ContainsFunc(snippet.byName[name], func(b binding) bool { return !b.each && !b.isArgument() })
}

// mayBeList goes by the last filter of what is assigned, or else by a plural, as in product.images.
func mayBeList(e liquid.Expr) bool {
	assigned, ok := e.(*liquid.Filtered)
	if !ok {
		return false
	} else if n := len(assigned.Filters); n > 0 {
		return slices.Contains([]string{"compact", "concat", "map", "reject", "reverse", "sort", "sort_natural", "split", "uniq", "where"}, assigned.Filters[n-1].Name.Text)
	}
	name := strings.Join(keysOf(e), ".")
	return strings.HasSuffix(name, "s") || strings.HasSuffix(name, ".media")
}
