package liquid

import (
	"slices"
	"strings"
)

// isPaired leaves out the block tags that are in preview, whose grammar may change.
func isPaired(name string) bool { return isBlock(name) && name != "block" && name != "partial" }

// pair matches a tag with its other half, up to the first that has none.
func (s *scanner) pair(t tag) {
	name, ends := strings.CutPrefix(t.name, "end")
	switch last := len(s.open) - 1; {
	case s.doc.Unpaired != nil || !isPaired(name):
	case !ends:
		s.open = append(s.open, t)
	case last >= 0 && s.open[last].name == name:
		s.open = s.open[:last]
	case slices.ContainsFunc(s.open, func(open tag) bool { return open.name == name }):
		s.finishPairs()
	default:
		s.doc.Unpaired = &Problem{t.Start, "this " + t.name + " closes no " + name + ", so Shopify will refuse the file", "Remove it, or add the " + name + " tag."}
	}
}

// finishPairs blames the innermost open tag. After another problem the tags are not to be trusted.
func (s *scanner) finishPairs() {
	if len(s.doc.Problems) > 0 {
		s.doc.Unpaired = nil
	} else if len(s.open) > 0 && s.doc.Unpaired == nil {
		t := s.open[len(s.open)-1]
		s.doc.Unpaired = &Problem{t.Start, "this " + t.name + " is never closed, so Shopify will refuse the file", "Add {% end" + t.name + " %}."}
	}
}
