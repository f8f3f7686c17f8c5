// Package linemerge joins two edits of one text, line by line.
package linemerge

import (
	"cmp"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/smelt/smelt/internal/syntax/charset"
)

// A Hunk replaces the lines from Start up to End, which count from 0.
type Hunk struct {
	Start, End int
	Lines      []string
}

// Lines splits text after each line end.
func Lines(text string) []string { return slices.Collect(strings.Lines(text)) }

// Diff returns, in order, the hunks that turn before into after.
func Diff(before, after string) (hunks []Hunk) {
	line, offset := 0, 0
	for _, e := range udiff.Lines(before, after) {
		line += len(Lines(before[offset:e.Start]))
		h := Hunk{line, line + len(Lines(before[e.Start:e.End])), Lines(e.New)}
		line, offset = h.End, e.End
		if last := len(hunks) - 1; last >= 0 && hunks[last].End == h.Start {
			hunks[last].End, hunks[last].Lines = h.End, append(hunks[last].Lines, h.Lines...)
		} else {
			hunks = append(hunks, h)
		}
	}
	return hunks
}

// Apply returns text with the hunks made. They are in order and do not overlap.
func Apply(text string, hunks []Hunk) string {
	lines, done := Lines(text), 0
	var out []string
	for _, h := range hunks {
		out, done = append(append(out, lines[done:h.Start]...), h.Lines...), h.End
	}
	return strings.Join(append(out, lines[done:]...), "")
}

// Merge returns base with the changes of both ours and theirs. It reports false if
// they change the same line, or add lines at the same place, in different ways.
func Merge(base, ours, theirs string) (merged string, ok bool) {
	// A last line without a line end would otherwise clash with whatever follows it.
	ends := func(text string) bool { return strings.HasSuffix(text, "\n") }
	endsLine := ends(ours)
	if ends(theirs) != ends(base) {
		endsLine = ends(theirs)
	}
	lineEnd := charset.LineEnd(base + ours + theirs)
	for _, text := range []*string{&base, &ours, &theirs} {
		if *text != "" && !ends(*text) {
			*text += lineEnd
		}
	}

	hunks := slices.Concat(Diff(base, ours), Diff(base, theirs))
	slices.SortFunc(hunks, func(a, b Hunk) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	hunks = slices.CompactFunc(hunks, func(a, b Hunk) bool { return a.Start == b.Start && a.End == b.End && slices.Equal(a.Lines, b.Lines) })
	for i := 1; i < len(hunks); i++ {
		if a, b := hunks[i-1], hunks[i]; b.Start < a.End || a.Start == b.End {
			return "", false
		}
	}
	if merged = Apply(base, hunks); !endsLine {
		merged = strings.TrimSuffix(strings.TrimSuffix(merged, "\n"), lineEnd[:len(lineEnd)-1])
	}
	return merged, true
}
