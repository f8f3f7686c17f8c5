package liquid

import (
	"maps"
	"slices"

	"github.com/smelt/smelt/internal/syntax/suggest"
)

// This file reports tags that have no name or an unknown one.

func (p *parser) nameless(t *Tag) *Bad {
	problem := Problem{Span: t.Span, Kind: Syntax, Message: "this tag has no name", Hint: "Start it with a tag's name. To output a value, write `{{ value }}`."}
	if t.Line {
		problem.Span, problem.Message = t.Markup, "this line of a `liquid` tag does not start with a tag's name"
		problem.Hint = "Write each tag on one line, without delimiters. Start a comment with `#`."
	}
	p.reportIn(t, problem)
	return &Bad{*t}
}

// otherLanguages has the Liquid for tags of other template languages.
var otherLanguages = map[string]string{
	"elif": "elsif", "elseif": "elsif", "set": "assign", "var": "assign", "let": "assign",
	"foreach": "for", "each": "for", "switch": "case", "print": "echo",
}

func (p *parser) unknown(t *Tag) Node {
	meant := otherLanguages[t.Name]
	if meant == "" && p.recovering { // the first reading is thrown away
		meant = suggest.Nearest(t.Name, maps.Keys(forms))
	}
	hint := "Did you mean " + code(meant) + "?"
	switch {
	case meant != "":
	case t.Line:
		hint = "Each line of a `liquid` tag is one tag. Use `echo` to output a value, and `#` for a comment."
	default:
		hint = "Remove it. To output a value, write `{{ value }}`."
	}
	p.reportIn(t, Problem{Span: t.NameSpan, Kind: Syntax, Message: "unknown tag " + code(t.Name), Hint: hint})
	switch {
	case p.balance[t.Name] < 0:
		p.adopt(t.Name)
	case p.balance[meant] < 0 && (isBlock(meant) || isVerbatim(meant)):
		p.balance[meant]++
		t.Name = meant
		return p.statement(t)
	}
	return &Bad{*t}
}

// misspelledEnd reports a tag such as ednif where an endif is missing, and gives it that name.
func (p *parser) misspelledEnd(t *Tag) bool {
	if p.balance == nil || len(p.open) == p.floor {
		return false
	}
	block := p.open[len(p.open)-1].Open.Name
	if _, known := forms[t.Name]; known || p.balance[block] <= 0 || suggest.Nearest(t.Name, slices.Values([]string{"end" + block})) == "" {
		return false
	}
	p.reportIn(t, Problem{Span: t.NameSpan, Kind: Syntax, Message: "unknown tag " + code(t.Name), Hint: "Did you mean " + code("end"+block) + "?"})
	p.balance[block]--
	t.Name = "end" + block
	return true
}
