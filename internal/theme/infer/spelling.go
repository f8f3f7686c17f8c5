package infer

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

// AnyText stands in a spelling for a part that is known only at run time.
const AnyText = "\x00"

// Beyond these limits a value counts as unknown.
const (
	maxSpellings = 2000
	maxLength    = 1000 // far more than a name has
)

// A Speller works out the texts that an expression may give, or for a list its items. The
// function gives those of a variable, or none if they are not known.
type Speller func(*liquid.Variable) []string

// MaySpell reports whether a spelling may turn out to be a word.
func MaySpell(spelling, word string) bool {
	parts := strings.Split(spelling, AnyText)
	if len(parts) == 1 {
		return spelling == word
	}
	word, ok := strings.CutPrefix(word, parts[0])
	for i := 1; ok && i < len(parts)-1; i++ {
		_, word, ok = strings.Cut(word, parts[i])
	}
	return ok && strings.HasSuffix(word, parts[len(parts)-1])
}

// Of returns the spellings of an expression, which may be nil. There is at least one.
func (s Speller) Of(e liquid.Expr) (all []string) {
	switch e := e.(type) {
	case *liquid.String:
		return []string{e.Value}
	case *liquid.Variable:
		all = s(e)
	case *liquid.Filtered:
		if e == nil {
			return []string{""}
		}
		all = s.Of(e.Value)
		for _, filter := range e.Filters {
			all = s.filtered(all, filter)
		}
	}
	if len(all) == 0 || len(all) > maxSpellings {
		return []string{AnyText}
	}
	return all
}

// OfCapture returns the spellings of a capture, given its template's text. They are known
// only if it holds nothing but text and outputs.
func (s Speller) OfCapture(capture *liquid.Capture, text string) []string {
	all := []string{""}
	for _, n := range capture.Body {
		switch n := n.(type) {
		case *liquid.Space, *liquid.Comment:
		case *liquid.Text:
			all = combine(all, []string{strings.TrimSpace(n.Of(text))}, concat)
		case *liquid.Output:
			all = combine(all, s.Of(n.Value), concat)
		default:
			return []string{AnyText}
		}
	}
	return all
}

var outsideHandles = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("[^a-z0-9_" + AnyText + "]+") })

func (s Speller) filtered(inputs []string, filter liquid.Filter) []string {
	name, args := filter.Name.Text, filter.Arguments
	each := func(change func(string) string) []string {
		return combine(inputs, []string{""}, func(input, _ string) string { return change(input) })
	}
	literal := ""
	if len(args) > 0 {
		literal = liquid.StringOf(args[0].Value)
	}
	known := literal != "" && !slices.ContainsFunc(inputs, func(input string) bool { return strings.Contains(input, AnyText) })
	switch {
	case name == "append" && len(args) == 1:
		return combine(inputs, s.Of(args[0].Value), concat)
	case name == "prepend" && len(args) == 1:
		return combine(s.Of(args[0].Value), inputs, concat)
	case name == "default" && len(args) > 0:
		return slices.Concat(inputs, s.Of(args[0].Value))
	case name == "strip" || name == "strip_newlines":
		return each(strings.TrimSpace)
	case name == "downcase":
		return each(strings.ToLower)
	case name == "handle" || name == "handleize":
		return each(func(input string) string {
			return strings.Trim(outsideHandles().ReplaceAllString(strings.ToLower(input), "-"), "-")
		})
	case name == "replace" && len(args) == 2 && (known || len(literal) == 1): // a longer text may reach into an unknown part
		return combine(inputs, s.Of(args[1].Value), func(input, with string) string { return strings.ReplaceAll(input, literal, with) })
	case name == "split" && known:
		var items []string
		for _, input := range inputs {
			if literal == " " { // as in Ruby, any white space
				items = append(items, strings.Fields(input)...)
			} else {
				items = append(items, strings.Split(input, literal)...)
			}
		}
		return items
	}
	return []string{AnyText}
}

func concat(a, b string) string { return a + b }

// combine returns what a function makes of each pair of spellings.
func combine(first, second []string, join func(a, b string) string) (all []string) {
	if len(first)*len(second) > maxSpellings {
		return []string{AnyText}
	}
	for _, a := range first {
		for _, b := range second {
			if max(len(a), len(b)) > maxLength {
				return []string{AnyText}
			}
			all = append(all, join(a, b))
		}
	}
	return all
}
