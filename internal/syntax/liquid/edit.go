package liquid

import (
	"cmp"
	"slices"
	"strings"
)

// Edit replaces a span with Text. An empty span makes it an insertion.
type Edit struct {
	Span
	Text string
}

// Rename returns the edits that put name in place of r.Name. It is written as
// given, so it must hold no quote, line break or "%}".
//
// Liquid calls the variable of "with" or "for" after the last segment of the
// snippet's name. When that changes, an added "as" keeps the old variable,
// unless the reference is dynamic or "as" cannot spell it (see [Variable]).
func (r Reference) Rename(name string) []Edit {
	edits := []Edit{{r.Span, name}}
	variable, spellable := Variable(r.Name)
	if next, _ := Variable(name); r.BindAt == 0 || r.Dynamic || variable == next || !spellable {
		return edits
	}
	return append(edits, r.BindAs(variable)...)
}

// Apply returns text with the edits made. They may come in any order, but must
// lie within text and not overlap. Insertions at one offset keep their order.
// The slice is not modified.
func Apply(text string, edits []Edit) string {
	if len(edits) == 0 {
		return text
	}
	if !slices.IsSortedFunc(edits, byPosition) {
		edits = slices.Clone(edits)
		slices.SortStableFunc(edits, byPosition)
	}
	size := len(text)
	for _, e := range edits {
		size += len(e.Text) - (e.End - e.Start)
	}
	var out strings.Builder
	out.Grow(size)
	pos := 0
	for _, e := range edits {
		out.WriteString(text[pos:e.Start])
		out.WriteString(e.Text)
		pos = e.End
	}
	out.WriteString(text[pos:])
	return out.String()
}

func byPosition(a, b Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) }
