package runtimenames

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
)

// A value is what an expression may come to, with anything in place of each unknown.
type value = string

const (
	unknown   = "\x00"
	maxValues = 2000
	// maxPlaces bounds the tags that are reported for one value. More would tell nothing new.
	maxPlaces = 10
	maxLength = 1000 // far more than a file's name has
)

// findComputedNames finds the files that a tag with an expression for a name may mean.
func (f *finder) findComputedNames() {
	seen := map[model.Target]int{} // by a value in place of the name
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
			for _, v := range f.evaluate(t, name) {
				pattern := model.Target{Folder: ref.Folder, Name: strings.TrimSpace(v)}
				if seen[pattern]++; seen[pattern] > maxPlaces {
					continue
				}
				parts := strings.Split(pattern.Name, unknown)
				if len(parts) == 1 {
					f.add(pattern, use)
					continue
				}
				for _, target := range f.in[ref.Folder] {
					if matches(parts, target.Name) {
						f.add(target, use)
					}
				}
			}
		}
	}
}

// matches reports whether name is two or more parts with anything between them.
func matches(parts []string, name string) bool {
	name, ok := strings.CutPrefix(name, parts[0])
	for i := 1; ok && i < len(parts)-1; i++ {
		_, name, ok = strings.Cut(name, parts[i])
	}
	return ok && strings.HasSuffix(name, parts[len(parts)-1])
}

// evaluate returns the values that an expression may have in a template.
func (f *finder) evaluate(t *template, e liquid.Expr) (values []value) {
	switch e := e.(type) {
	case *liquid.String:
		return []value{e.Value}
	case *liquid.Filtered:
		if e == nil {
			return []value{""}
		}
		values = f.evaluate(t, e.Value)
		for _, filter := range e.Filters {
			values = f.filter(t, filter, values)
		}
	case *liquid.Variable:
		switch keys, last := keysOf(e), len(keysOf(e))-1; {
		case last == 0:
			values = f.received(t, keys[0])
		case last > 1 && strings.HasSuffix(keys[last-1], "settings"):
			values = f.options(t, keys[last])
		case strings.HasSuffix(keys[last-1], "block") && keys[last] == "type":
			for _, owner := range f.owners(t.Is) {
				for _, block := range f.theme.Schema(owner).Value.Get("blocks").Children() {
					values = append(values, strings.Replace(block.Get("type").Str(), "@theme", unknown, 1))
				}
			}
		}
	}
	if len(values) == 0 || len(values) > maxValues {
		return []value{unknown}
	}
	return values
}

var outsideHandles = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("[^a-z0-9_\x00]+") })

func (f *finder) filter(t *template, filter liquid.Filter, values []value) []value {
	switch name, args := filter.Name.Text, filter.Arguments; {
	case name == "append" && len(args) == 1:
		return product(values, f.evaluate(t, args[0].Value))
	case name == "prepend" && len(args) == 1:
		return product(f.evaluate(t, args[0].Value), values)
	case name == "default" && len(args) > 0:
		return slices.Concat(values, f.evaluate(t, args[0].Value))
	case name == "strip" || name == "strip_newlines":
		return each(values, strings.TrimSpace)
	case name == "downcase":
		return each(values, strings.ToLower)
	case name == "handle" || name == "handleize":
		return each(values, func(v value) value {
			return strings.Trim(outsideHandles().ReplaceAllString(strings.ToLower(v), "-"), "-")
		})
	case name == "replace" && len(args) == 2 && len(stringOf(args[0].Value)) == 1 && is[*liquid.String](args[1].Value):
		return each(values, func(v value) value { return strings.ReplaceAll(v, stringOf(args[0].Value), stringOf(args[1].Value)) })
	}
	return []value{unknown}
}

func each(values []value, change func(value) value) (changed []value) {
	for _, v := range values {
		if v = change(v); len(v) > maxLength {
			v = unknown
		}
		changed = append(changed, v)
	}
	return changed
}

func product(first, second []value) (values []value) {
	if len(first)*len(second) > maxValues {
		return []value{unknown}
	}
	for _, a := range first {
		values = append(values, each(second, func(b value) value { return a + b })...)
	}
	return values
}

// A variable is one that a template sets itself. Any other has no template, since its
// value may come from anywhere.
type variable struct {
	in   *template
	name string
}

// received returns the values that a template gives a variable, and those that
// others do: as an argument, or in the scope that `include` shares.
func (f *finder) received(t *template, name string) (values []value) {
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
			values = append(values, f.captured(b.in, capture)...)
		} else if b.each {
			values = append(values, b.in.items(nameOf(b.value))...)
		} else {
			values = append(values, f.evaluate(b.in, b.value)...)
		}
	}
	slices.Sort(values)
	f.values[v] = slices.Compact(values)
	return f.values[v]
}

// reaching returns the bindings of a variable in a template, in those that include it or
// that it includes at any depth, and in the tags that render one of these.
func (t *template) reaching(name string) (all []binding) {
	added := map[*template]bool{}
	for _, up := range []bool{true, false} {
		seen := map[*template]bool{}
		for queue := []*template{t}; len(queue) > 0; queue = queue[1:] {
			other := queue[0]
			if seen[other] {
				continue
			} else if seen[other] = true; up {
				queue = append(queue, other.includedBy...)
			} else {
				queue = append(queue, other.includes...)
			}
			if !added[other] {
				added[other], all = true, append(all, other.byName[name]...)
			}
			for _, b := range other.given {
				if up && b.name == name {
					all = append(all, b)
				}
			}
		}
	}
	return all
}

// items returns what a loop over a list may see. Only a list that the template
// alone makes, by splitting strings, is known.
func (t *template) items(list string) (values []value) {
	for _, b := range t.reaching(list) {
		e, ok := b.value.(*liquid.Filtered)
		if !ok || b.in != t || !is[*liquid.String](e.Value) || len(e.Filters) != 1 || e.Filters[0].Name.Text != "split" ||
			len(e.Filters[0].Arguments) != 1 || !is[*liquid.String](e.Filters[0].Arguments[0].Value) {
			return []value{unknown}
		}
		if separator := stringOf(e.Filters[0].Arguments[0].Value); separator == " " { // as in Ruby, any white space
			values = append(values, strings.Fields(stringOf(e.Value))...)
		} else {
			values = append(values, strings.Split(stringOf(e.Value), separator)...)
		}
	}
	if values == nil {
		return []value{unknown}
	}
	return values
}

// options returns the choices of a section's or block's setting.
func (f *finder) options(t *template, id string) (values []value) {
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

// captured returns the values of a capture that holds only text and outputs.
func (f *finder) captured(t *template, capture *liquid.Capture) []value {
	values := []value{""}
	for _, n := range capture.Body {
		switch n := n.(type) {
		case *liquid.Space, *liquid.Comment:
		case *liquid.Text:
			values = product(values, []value{strings.TrimSpace(n.Of(t.Text))})
		case *liquid.Output:
			values = product(values, f.evaluate(t, n.Value))
		default:
			return []value{unknown}
		}
	}
	return values
}
