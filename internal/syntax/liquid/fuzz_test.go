package liquid

import (
	"slices"
	"testing"
)

func FuzzScan(f *testing.F) {
	for _, marked := range referenceCases {
		f.Add(unmark(marked))
	}
	for _, marked := range problemCases {
		f.Add(withoutMessages(marked))
	}
	for _, shape := range shapes {
		f.Add(shape.text(100))
	}
	f.Fuzz(func(t *testing.T, text string) {
		doc := Scan(text)
		references, bodies, problems := []int{0}, []int{0}, []int{0}
		var renames []Edit
		for _, r := range doc.References {
			references = append(references, r.Span.Start, r.Span.End)
			if r.BindAt != 0 {
				references = append(references, r.BindAt)
			}
			renames = append(renames, r.Rename(r.Name)...)
		}
		for _, b := range doc.Bodies {
			bodies = append(bodies, b.Span.Start, b.Content.Start, b.Content.End, b.Span.End)
		}
		for _, p := range doc.Problems {
			problems = append(problems, p.Offset)
			if p.Message == "" || p.Hint == "" {
				t.Errorf("incomplete problem %+v", p)
			}
		}
		for _, offsets := range [][]int{references, bodies, problems} {
			if !slices.IsSorted(append(offsets, len(text))) {
				t.Fatalf("offsets out of order or out of bounds in %+v", doc)
			}
		}
		for _, edits := range [][]Edit{nil, renames} {
			if got := Apply(text, edits); got != text {
				t.Errorf("edits %v changed the text to %q", edits, got)
			}
		}
	})
}
