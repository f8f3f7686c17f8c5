package runtimenames

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

// A statement is a tag that runs, a line of a liquid tag, or an output, which is called echo.
type statement struct {
	liquid.Span
	Name, Markup string
}

func statementsOf(text string) (all []statement) {
	add := func(tag *liquid.Tag) {
		all = append(all, statement{tag.Span, cmp.Or(tag.Name, "echo"), tag.Markup.Of(text)})
	}
	for n := range liquid.Parse(text).Tags() {
		switch n := n.(type) {
		case *liquid.Comment, *liquid.Doc, *liquid.Raw, *liquid.Liquid:
		case liquid.Container:
			if add(n.Head()); n.Parts().Close.Name != "" {
				add(&n.Parts().Close)
			}
		default:
			add(n.Head())
		}
	}
	slices.SortFunc(all, func(a, b statement) int { return a.Start - b.Start })
	return all
}

var quoted = regexp.MustCompile(`'[^']*'|"[^"]*"`)

// splitMarkup divides markup at each separator that is outside quotes, and trims the parts.
func splitMarkup(markup string, separator byte) (parts []string) {
	masked, start := quoted.ReplaceAllStringFunc(markup, func(s string) string { return strings.Repeat(" ", len(s)) }), 0
	for i := range len(masked) {
		if masked[i] == separator {
			parts, start = append(parts, strings.TrimSpace(markup[start:i])), i+1
		}
	}
	return append(parts, strings.TrimSpace(markup[start:]))
}

// stringsIn yields the content of each string literal in markup.
func stringsIn(markup string) iter.Seq[string] {
	return slices.Values(each(quoted.FindAllString(markup, -1), func(s value) value { return s[1 : len(s)-1] }))
}
