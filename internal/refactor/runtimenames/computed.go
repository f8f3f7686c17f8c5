package runtimenames

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/model"
)

// A value is what an expression may come to, with anything in place of each unknown.
type value = string

const (
	unknown   = "\x00"
	maxValues = 2000
)

// findComputedNames finds the files that a tag with an expression for a name may mean.
func (f *finder) findComputedNames() {
	for _, t := range f.templates {
		for _, ref := range t.Outline.References {
			// `render` takes no variable but an app's block.
			if f.ctx.Err() != nil || !ref.Dynamic || ref.Tag == "sections" || ref.Tag == "render" && f.blockType(t).MatchString(ref.Name+".type") {
				continue
			}
			var choices []string
			for _, v := range (&evaluation{finder: f}).variable(t, ref.Name) {
				choices = append(choices, strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(strings.TrimSpace(v), unknown)), unknown, ".*"))
			}
			matches := regexp.MustCompile("^(?:" + strings.Join(choices, "|") + ")$").MatchString
			for _, target := range f.in[ref.Folder] {
				if matches(target.Name) {
					f.add(target, t.use(ref.Span.Start, "`"+ref.Tag+" "+ref.Name+"` may choose it at run time"))
				}
			}
		}
	}
}

// An evaluation works out the values of one expression.
type evaluation struct {
	*finder
	open  []string // the variables being worked out
	steps int
}

func (e *evaluation) expression(t template, markup string) []value {
	filters := splitMarkup(markup, '|')
	values := e.variable(t, filters[0])
	for _, filter := range filters[1:] {
		name, rest, _ := strings.Cut(filter, ":")
		args := slices.Collect(stringsIn(rest))
		switch name = strings.TrimSpace(name); {
		case name == "append":
			values = product(values, e.variable(t, rest))
		case name == "prepend":
			values = product(e.variable(t, rest), values)
		case name == "default":
			values = append(values, e.variable(t, rest)...)
		case name == "strip" || name == "strip_newlines":
			values = each(values, strings.TrimSpace)
		case name == "downcase":
			values = each(values, strings.ToLower)
		case name == "handle" || name == "handleize":
			values = each(values, func(v value) value {
				return outsideHandles().ReplaceAllString(strings.ToLower(v), "-")
			})
			values = each(values, func(v value) value { return strings.Trim(v, "-") })
		case name == "replace" && len(args) == 2 && len(args[0]) == 1:
			values = each(values, func(v value) value { return strings.ReplaceAll(v, args[0], args[1]) })
		default:
			values = []value{unknown}
		}
	}
	return values
}

func each(values []value, change func(value) value) (changed []value) {
	for _, v := range values {
		changed = append(changed, change(v))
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

// variable returns the values of a literal, a setting or a variable.
func (e *evaluation) variable(t template, name string) (values []value) {
	name = strings.TrimSpace(name)
	if literals := slices.Collect(stringsIn(name)); len(literals) == 1 && len(name) == len(literals[0])+2 {
		return literals
	}
	if e.steps++; slices.Contains(e.open, name) || e.steps > maxValues {
		return []value{unknown}
	}
	e.open = append(e.open, name)
	defer func() { e.open = e.open[:len(e.open)-1] }()

	if owner, id, isSetting := strings.Cut(name, "settings."); isSetting && owner != "" {
		values = e.options(t, id)
	} else if strings.HasSuffix(name, "block.type") {
		for _, owner := range e.owners(t.Is) {
			for _, block := range e.theme.Schema(owner).Value.Get("blocks").Children() {
				values = append(values, strings.Replace(block.Get("type").Str(), "@theme", unknown, 1))
			}
		}
	} else {
		values = e.received(t, name)
	}
	if len(values) == 0 || len(values) > maxValues {
		return []value{unknown}
	}
	return values
}

// received returns the values that a template gives a variable, and those that
// others do: as an argument, or in the scope that `include` shares.
func (e *evaluation) received(t template, name string) []value {
	values := e.assigned(t, name)
	isOwn, shared := values != nil, e.sharingScope(t)
	for _, other := range e.templates {
		if !strings.Contains(other.Text, name) {
			continue
		}
		if other.File != t.File && (!isOwn || shared[other.File]) {
			values = append(values, e.assigned(other, name)...)
		}
		if !isOwn || shared[other.File] || slices.ContainsFunc(e.theme.Naming(t.Is), func(s model.Reference) bool { return s.File == other.File }) {
			values = append(values, e.passed(other, name)...)
		}
	}
	return values
}

// sharingScope returns the files that include a template or that it includes, at any depth.
func (e *evaluation) sharingScope(t template) map[*model.File]bool {
	callers, callees := map[*model.File]bool{t.File: true}, map[*model.File]bool{t.File: true}
	for size := 0; size < len(callers)+len(callees); {
		size = len(callers) + len(callees)
		for _, site := range e.theme.AllReferences() {
			if site.Tag != "include" {
				continue
			}
			if snippet := e.theme.File(site.Target); callers[snippet] {
				callers[site.File] = true
			} else if callees[site.File] && snippet != nil {
				callees[snippet] = true
			}
		}
	}
	maps.Copy(callers, callees)
	return callers
}

// items returns what a loop over a list may see. Only a list that the template
// alone makes, by splitting strings, is known.
func (e *evaluation) items(t template, list string) (values []value) {
	for _, other := range e.templates {
		if strings.Contains(other.Text, list) && slices.ContainsFunc(other.statements, func(s statement) bool {
			name, _ := definition(s)
			return name == list && other.File != t.File && e.sharingScope(t)[other.File] ||
				slices.ContainsFunc(argumentsOf(s), func(a argument) bool { return a.name == list })
		}) {
			return []value{unknown}
		}
	}
	for _, s := range t.statements {
		name, expression := definition(s)
		if name != list {
			continue
		}
		parts, literals := splitMarkup(expression, '|'), slices.Collect(stringsIn(expression))
		if len(parts) != 2 || len(literals) != 2 || len(parts[0]) != len(literals[0])+2 || !strings.HasPrefix(parts[1], "split") {
			return []value{unknown}
		}
		if separator := literals[1]; separator == " " { // as in Ruby, any white space
			values = append(values, strings.Fields(literals[0])...)
		} else {
			values = append(values, strings.Split(literals[0], separator)...)
		}
	}
	if values == nil {
		return []value{unknown}
	}
	return values
}

// options returns the choices of a section's or block's setting.
func (e *evaluation) options(t template, id string) (values []value) {
	for _, owner := range e.owners(t.Is) {
		for setting := range e.theme.Schema(owner).Value.All() {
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

// assigned returns the values that a template itself gives a variable.
func (e *evaluation) assigned(t template, name string) (values []value) {
	for i, s := range t.statements {
		defined, expression := definition(s)
		if defined != name {
			continue
		}
		switch s.Name {
		case "assign":
			values = append(values, e.expression(t, expression)...)
		case "capture":
			values = append(values, e.captured(t, t.statements[i:])...)
		default:
			values = append(values, e.items(t, expression)...)
		}
	}
	return values
}

// captured returns the values of the capture with which statements begin.
func (e *evaluation) captured(t template, statements []statement) []value {
	values := []value{""}
	for i, s := range statements[1:] {
		between := t.Text[statements[i].End:max(s.Start, statements[i].End)]
		values = product(values, []value{strings.TrimSpace(between)})
		if s.Name == "endcapture" {
			return values
		} else if s.Name != "echo" {
			break
		}
		values = product(values, e.expression(t, s.Markup))
	}
	return []value{unknown}
}

// passed returns what a template passes to snippets under a name.
func (e *evaluation) passed(t template, name string) (values []value) {
	for _, s := range t.statements {
		for _, a := range argumentsOf(s) {
			if a.name == name && a.each {
				values = append(values, e.items(t, a.expression)...)
			} else if a.name == name {
				values = append(values, e.variable(t, a.expression)...)
			}
		}
	}
	return values
}

var outsideHandles = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("[^a-z0-9_\x00]+") })
