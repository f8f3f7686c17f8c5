package dynamic

import (
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/liquid"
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
		for _, ref := range t.Doc.References {
			// `render` takes no variable but an app's block.
			if !ref.Dynamic || ref.Tag == "sections" || ref.Tag == "render" && t.blockType().MatchString(ref.Name+".type") {
				continue
			}
			var choices []string
			for _, v := range (&evaluation{finder: f}).variable(t, ref.Name) {
				choices = append(choices, strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(strings.TrimSpace(v), unknown)), unknown, ".*"))
			}
			matches := regexp.MustCompile("^(?:" + strings.Join(choices, "|") + ")$").MatchString
			for _, target := range f.in(ref.Folder) {
				if matches(target.Name) {
					f.add(target, Use{t.File.File, ref.Span.Start, "`" + ref.Tag + " " + ref.Name + "` may choose it at run time"})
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
	filters := liquid.Split(markup, '|')
	values := e.variable(t, filters[0])
	for _, filter := range filters[1:] {
		name, rest, _ := strings.Cut(filter, ":")
		args := slices.Collect(liquid.Strings(rest))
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
				return regexp.MustCompile("[^a-z0-9_\x00]+").ReplaceAllString(strings.ToLower(v), "-")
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
	if literals := slices.Collect(liquid.Strings(name)); len(literals) == 1 && len(name) == len(literals[0])+2 {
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
			for _, block := range owner.Schema.Get("blocks").Children() {
				values = append(values, strings.Replace(block.Get("type").Str(), "@theme", unknown, 1))
			}
		}
	} else if values = e.assigned(t, name); values == nil {
		// It is passed in, or set by a file that includes this one.
		for _, other := range e.templates {
			values = append(append(values, e.assigned(other, name)...), e.passed(other, name)...)
		}
	}
	if len(values) == 0 || len(values) > maxValues {
		return []value{unknown}
	}
	return values
}

// options returns the choices of a section's or block's setting.
func (e *evaluation) options(t template, id string) (values []value) {
	for _, owner := range e.owners(t.Is) {
		for setting := range owner.Schema.All() {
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

func (e *evaluation) assigned(t template, name string) (values []value) {
	for i, s := range t.statements {
		if !sets(s, name) {
			continue
		}
		switch s.Name {
		case "assign":
			values = append(values, e.expression(t, s.Markup[strings.IndexByte(s.Markup, '=')+1:])...)
		case "capture":
			values = append(values, e.captured(t, t.statements[i:])...)
		default:
			values = append(values, unknown)
		}
	}
	return values
}

// sets reports whether a statement gives a variable a value.
func sets(s liquid.Statement, name string) bool {
	rest, named := strings.CutPrefix(strings.TrimLeft(s.Markup, `'"`), name)
	return named && (rest == "" || !isNameByte(rest[0])) && slices.Contains([]string{"assign", "capture", "for", "tablerow"}, s.Name)
}

func (e *evaluation) captured(t template, statements []liquid.Statement) []value {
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
	if !strings.Contains(t.Text, name) {
		return nil
	}
	quoted := regexp.QuoteMeta(strings.ToValidUTF8(name, ""))
	const operand = `('[^']*'|"[^"]*"|[^\s,]+)`
	argument := regexp.MustCompile(`[\s,]` + quoted + `\s*:\s*` + operand + `|^['"]` + quoted + `['"]\s*,?\s*(?:with|for)\s+` + operand + `|\s` + operand + `\s+as\s+` + quoted + `\b`)
	for _, s := range t.statements {
		if s.Name == "render" || s.Name == "include" {
			for _, m := range argument.FindAllStringSubmatch(s.Markup, -1) {
				values = append(values, e.variable(t, m[1]+m[2]+m[3])...)
			}
		}
	}
	return values
}
