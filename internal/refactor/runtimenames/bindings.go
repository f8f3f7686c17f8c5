package runtimenames

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/theme/model"
)

// definition returns the variable that a statement sets, or "", and the expression
// that it assigns or loops over.
func definition(s statement) (name, expression string) {
	switch s.Name {
	case "assign":
		name, expression, _ = strings.Cut(s.Markup, "=")
	case "capture":
		name = strings.Trim(s.Markup, `'"`)
	case "for", "tablerow":
		if words := strings.Fields(s.Markup); len(words) > 2 {
			name, expression = words[0], words[2]
		}
	}
	return strings.TrimSpace(name), strings.TrimSpace(expression)
}

// An argument is a variable that a render or include sets for its snippet.
type argument struct {
	name, expression string
	// named is set for `name: value`, and each for `for list`.
	named, each bool
}

const operand = `('[^']*'|"[^"]*"|[^\s,]+)`

var (
	boundArgument = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^` + operand + `[\s,]*(with|for)\s+` + operand + `(?:\s+as\s+([\w-]+))?`)
	})
	namedArgument = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\s,'"]([\w-]+)\s*:\s*` + operand) })
)

// argumentsOf returns what a statement passes to a snippet.
func argumentsOf(s statement) (all []argument) {
	if s.Name != "render" && s.Name != "include" {
		return nil
	}
	if m := boundArgument().FindStringSubmatch(s.Markup); m != nil {
		snippet, keyword, expression, alias := m[1], m[2], m[3], m[4]
		if alias == "" {
			alias = path.Base(strings.Trim(snippet, `'"`))
		}
		all = append(all, argument{name: alias, expression: expression, each: keyword == "for"})
	}
	for _, m := range namedArgument().FindAllStringSubmatch(s.Markup, -1) {
		all = append(all, argument{name: m[1], expression: m[2], named: true})
	}
	return all
}

// arguments returns what the tag at one of the template's Sites passes.
func (t template) arguments(site model.Reference) []argument {
	i := slices.IndexFunc(t.statements, func(s statement) bool { return s.Start <= site.Span.Start && site.Span.Start < s.End })
	if i < 0 || t.File != site.File {
		return nil
	}
	return argumentsOf(t.statements[i])
}
