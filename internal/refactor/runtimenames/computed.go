package runtimenames

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

// maxPlaces bounds the tags that are reported for one spelling. More would tell nothing new.
const maxPlaces = 10

// findComputedNames finds the files that a tag with an expression for a name may mean.
func (f *finder) findComputedNames() {
	seen := map[model.Target]int{} // by a spelling in place of the name
	for t := range until(f.ctx, f.templates) {
		for ref := range until(f.ctx, t.Outline.References) {
			if !ref.Dynamic || ref.Tag == "sections" {
				continue
			}
			var name liquid.Expr
			for n := range liquid.Within(ref.Node) {
				if e, ok := n.(liquid.Expr); ok && n.Bounds() == ref.Span {
					name = e
				}
			}
			if ref.Tag == "render" && t.blockVariables().holds(keysOf(name)) {
				continue // `render` takes no variable but an app's block
			}
			use := t.use(ref.Span.Start, "`"+ref.Tag+" "+ref.Name+"` may choose it at run time")
			for _, spelling := range f.speller(t).Of(name) {
				pattern := model.Target{Folder: ref.Folder, Name: strings.TrimSpace(spelling)}
				if seen[pattern]++; seen[pattern] > maxPlaces {
					continue
				}
				if !strings.Contains(pattern.Name, infer.AnyText) {
					f.add(pattern, use)
					continue
				}
				for _, target := range f.in[ref.Folder] {
					if infer.MaySpell(pattern.Name, target.Name) {
						f.add(target, use)
					}
				}
			}
		}
	}
}

// speller follows a template's variables into other templates, and its settings into schemas.
func (f *finder) speller(t *template) infer.Speller {
	return func(v *liquid.Variable) (values []string) {
		switch keys, last := keysOf(v), len(keysOf(v))-1; {
		case last == 0:
			return f.received(t, keys[0])
		case last > 1 && strings.HasSuffix(keys[last-1], "settings"):
			return f.options(t, keys[last])
		case strings.HasSuffix(keys[last-1], "block") && keys[last] == "type":
			for _, owner := range f.owners(t.Is) {
				for _, block := range f.theme.Schema(owner).Value.Get("blocks").Children() {
					values = append(values, strings.Replace(block.Get("type").Str(), "@theme", infer.AnyText, 1))
				}
			}
		}
		return values
	}
}

// A variable is one that a template sets itself. Any other has no template, since its
// value may come from anywhere.
type variable struct {
	in   *template
	name string
}

// received returns the values that a template gives a variable, and those that
// others do: as an argument, or in the scope that `include` shares.
func (f *finder) received(t *template, name string) (values []string) {
	v := variable{name: name}
	if slices.ContainsFunc(t.byName[name], func(b binding) bool { return !b.isArgument() }) {
		v.in = t
	}
	if known, ok := f.values[v]; ok || name == "" || f.ctx.Err() != nil {
		return known
	}
	f.values[v] = nil // so a variable that is made from itself is unknown
	bindings := f.bindings[name]
	if v.in != nil {
		bindings = t.reaching(name)
	}
	for _, b := range bindings {
		if capture, ok := b.tag.(*liquid.Capture); ok {
			values = append(values, f.speller(b.in).OfCapture(capture, b.in.Text)...)
		} else if b.each {
			values = append(values, f.items(b.in, nameOf(b.value))...)
		} else {
			values = append(values, f.speller(b.in).Of(b.value)...)
		}
	}
	slices.Sort(values)
	f.values[v] = slices.Compact(values)
	return f.values[v]
}

// reaching returns the bindings of a variable in a template and in those that share its
// variables, and the arguments that it or its includers are given.
func (t *template) reaching(name string) (all []binding) {
	includers := closure([]*template{t}, func(t *template) []*template { return t.includedBy })
	for _, other := range includers {
		for _, b := range other.given {
			if b.name == name {
				all = append(all, b)
			}
		}
	}
	for _, other := range closure(includers, func(t *template) []*template { return t.includes }) {
		all = append(all, other.byName[name]...)
	}
	return all
}

// closure returns some templates and all that they lead to, each once.
func closure(start []*template, next func(*template) []*template) (all []*template) {
	seen := map[*template]bool{}
	for queue := slices.Clone(start); len(queue) > 0; queue = queue[1:] {
		if t := queue[0]; !seen[t] {
			seen[t], all, queue = true, append(all, t), append(queue, next(t)...)
		}
	}
	return all
}

// items returns what a loop over a list may see. Only a list that the template
// alone makes, by splitting a string, is known.
func (f *finder) items(t *template, list string) (values []string) {
	for _, b := range t.reaching(list) {
		e, ok := b.value.(*liquid.Filtered)
		if !ok || b.in != t || !is[*liquid.String](e.Value) || len(e.Filters) != 1 || e.Filters[0].Name.Text != "split" {
			return []string{infer.AnyText}
		}
		values = append(values, f.speller(t).Of(e)...)
	}
	if values == nil {
		return []string{infer.AnyText}
	}
	return values
}

// options returns the choices of a section's or block's setting.
func (f *finder) options(t *template, id string) (values []string) {
	for _, owner := range f.owners(t.Is) {
		for setting := range f.theme.Schema(owner).Value.All() {
			if setting.Get("id").Str() != id {
				continue
			}
			if !setting.Get("options").Is(jsonc.Array) {
				return nil
			}
			for _, option := range setting.Get("options").Children() {
				values = append(values, option.Get("value").Str())
			}
		}
	}
	return values
}
