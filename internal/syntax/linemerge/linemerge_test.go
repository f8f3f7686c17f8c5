package linemerge_test

import (
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/syntax/linemerge"

	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/engine/treetest"
)

func TestMerge(t *testing.T) {
	lines := func(s string) string { return strings.ReplaceAll(s, " ", "\n") }
	for _, c := range [][4]string{ // base, ours, theirs, merged
		{"a b c ", "A b c ", "a b C ", "A b C "},
		{"a b ", "A b ", "a B ", "A B "},
		{"a b ", "A b ", "A b x ", "A b x "},
		{"a b ", "a x b ", "a B ", "a x B "},
		{"a b c ", "a c ", "x a b c ", "x a c "},
		{"a b", "a b c", "A b", "A b c"},
		{"a b", "A b", "a b c ", "A b c "},
		{"", "", "x ", "x "},
		{"a b ", "a 1 ", "a 2 ", "clash"},
		{"a b ", "a ", "a 2 ", "clash"},
		{"a b ", "a 1 b ", "a 2 b ", "clash"},
		{"a b c ", "", "a b x c ", "clash"},
	} {
		got, ok := linemerge.Merge(lines(c[0]), lines(c[1]), lines(c[2]))
		if !ok {
			got = "clash"
		}
		if got != lines(c[3]) {
			t.Errorf("%q: got %q", c, got)
		}
	}
}

func TestMain(m *testing.M) { treetest.Main(m) }

func TestOneSidedMergesGiveThatSide(t *testing.T) {
	text := rapid.StringOf(rapid.SampledFrom([]rune("ab\n\n")))
	rapid.Check(t, func(t *rapid.T) {
		base, edited := text.Draw(t, "base"), text.Draw(t, "edited")
		if got := linemerge.Apply(base, linemerge.Diff(base, edited)); got != edited {
			t.Fatalf("the diff gives %q", got)
		}
		for _, sides := range [][2]string{{base, edited}, {edited, base}, {edited, edited}} {
			if got, ok := linemerge.Merge(base, sides[0], sides[1]); !ok || got != edited {
				t.Fatalf("%q give %q, %v", sides, got, ok)
			}
		}
	})
}
