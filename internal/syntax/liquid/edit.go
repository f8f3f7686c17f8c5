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
