package complete

import (
	"cmp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/lsp/symbol"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify/reference"
)

// A Signature is what a snippet, a filter or a tag takes.
type Signature struct {
	// Label shows the call, and holds the Label of each parameter.
	Label      string
	About      symbol.Symbol
	Parameters []Item
	// Active is the index of the parameter at the cursor, or -1.
	Active int
}

// SignatureAt returns the Signature of the call around an offset, or nil.
func SignatureAt(m *model.Theme, f *model.File, offset int) *Signature {
	if f.Liquid == nil {
		return nil
	}
	d := newDraft(m, f, offset)
	if d.tag == nil || !d.holds(d.tag.Head().Markup) {
		return nil
	}
	known, argument := reference.Load(), d.word().Of(d.file.Text)
	argument = strings.TrimSuffix(argument[:d.offset-d.word().Start+1], "x") + argument[d.offset-d.word().Start+1:]
	entry, folder := known.Tags[d.tag.Head().Name], "tags/"
	for _, n := range d.chain {
		if filter, ok := n.(*liquid.Filter); ok {
			entry, folder = known.Filters[filter.Name.Text], "filters/"
		} else if a, ok := n.(*liquid.Argument); ok && a.Name.Text != "" && !d.holds(a.Name.Span) {
			argument = a.Name.Text
		}
	}
	s := new(Signature)
	if called := d.called(); called != nil {
		s.About = symbol.File(m, called)
		s.Label, s.Parameters = s.About.Name(), parametersOfFile(m, called)
	} else if entry != nil && entry.Syntax != "" {
		s.Label, _, _ = strings.Cut(entry.Syntax, "\n")
		s.About, s.Parameters = symbol.Builtin(entry, folder+entry.Name), parametersOf(entry, folder)
	} else {
		return nil
	}
	s.Active = slices.IndexFunc(s.Parameters, func(p Item) bool { return argument != "" && strings.HasPrefix(p.Label, argument) })
	if exact := slices.IndexFunc(s.Parameters, func(p Item) bool { return p.Label == argument }); exact >= 0 {
		s.Active = exact
	}
	var labels []string
	for i, p := range s.Parameters {
		s.Parameters[i].Label += ": " + cmp.Or(p.Detail, "any")
		labels = append(labels, s.Parameters[i].Label)
	}
	if len(labels) > 0 {
		s.Label += " (" + strings.Join(labels, ", ") + ")"
	}
	return s
}
