package symbol

import (
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

// anyText stands for a part of a spelling that cannot be told.
const anyText = "\x00"

// A speller works out the texts that an expression may give, or for a list its items.
type speller struct {
	m    *model.Theme
	file *model.File
	// steps counts down, which ends a variable that is made from itself.
	steps int
}

// maySpell is false if an expression of a template certainly never gives a word.
func maySpell(m *model.Theme, f *model.File, e liquid.Expr, word string) bool {
	s := speller{m, f, 100}
	return slices.ContainsFunc(s.of(e), func(spelling string) bool {
		matches, err := regexp.MatchString("^"+strings.ReplaceAll(regexp.QuoteMeta(spelling), anyText, ".*")+"$", word)
		return matches || err != nil
	})
}

func (s *speller) of(e liquid.Expr) []string {
	switch e := e.(type) {
	case *liquid.String:
		return []string{e.Value}
	case *liquid.Variable:
		if s.steps--; len(e.Lookups) == 0 && s.steps > 0 {
			return s.ofVariable(e)
		}
	}
	return []string{anyText}
}

func (s *speller) ofVariable(e *liquid.Variable) (all []string) {
	use, v := infer.Of(s.m, s.file).UseOf(e), variable{m: s.m, file: s.file, name: e.Name.Text}
	if use == nil || use.Definition == nil || use.Global || len(v.arguments(v.name))+len(v.sharers()) > 0 {
		return []string{anyText}
	} else if use.Definition.IsScoped() {
		v.scoped = use.Definition
	}
	for _, d := range v.definitions() {
		switch by := d.By.(type) {
		case *liquid.Assign:
			all = append(all, s.ofFiltered(by.Value)...)
		case *liquid.For:
			all = append(all, s.of(by.Collection)...)
		case *liquid.Capture:
			text := ""
			for _, n := range by.Body {
				if _, isText := n.(*liquid.Text); isText {
					text += strings.TrimSpace(n.Bounds().Of(s.file.Text))
				} else {
					text += anyText
				}
			}
			all = append(all, text)
		default:
			return []string{anyText}
		}
	}
	return all
}

func (s *speller) ofFiltered(e *liquid.Filtered) []string {
	if e == nil {
		return nil
	}
	const most = 1000
	all := s.of(e.Value)
	for _, f := range e.Filters {
		var next []string
		name, count := f.Name.Text, len(f.Arguments)
		last, first := []string{anyText}, ""
		if count > 0 {
			last = s.of(f.Arguments[count-1].Value)
			if text, ok := f.Arguments[0].Value.(*liquid.String); ok {
				first = text.Value
			}
		}
		for _, text := range all {
			for _, argument := range last {
				switch known := first != "" && !strings.Contains(text, anyText); {
				case len(next) > most:
					return []string{anyText}
				case name == "append":
					next = append(next, text+argument)
				case name == "prepend":
					next = append(next, argument+text)
				case name == "replace" && count == 2 && known:
					next = append(next, strings.ReplaceAll(text, first, argument))
				case name == "split" && known:
					next = append(next, strings.Split(text, first)...)
				default:
					next = []string{anyText}
				}
			}
		}
		all = next
	}
	return all
}
