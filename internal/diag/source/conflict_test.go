package source

import (
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag"
)

func TestConflicts(t *testing.T) {
	markers := strings.NewReplacer("L", "<<<<<<<", "B", "|||||||", "M", "=======", "R", ">>>>>>>")
	for text, want := range map[string][]int{
		"a\nL ours\nb\nM\nc\nR theirs\nL ours\nM\nR theirs": {2, 7},
		"L ours\r\nb\r\nB base\r\nc\r\nM\r\nd\r\nR x\r\n":   {1},
		"L<< ours\nM==\nR>> theirs\n":                       {1},
		"L\nM\nR\n":                                         {1},
		"L ours\na\n":                                       {1},
		"a\nM\nb\nR theirs\n":                               {4},
		"Heading\nM\n\nL\nR\n":                              nil,
		"/*\nR header L\nM\nL<< more\n*/":                   nil,
		" L ours\n M\n R theirs\n":                          nil,
	} {
		decoded, _ := Decode("a", markers.Replace(text))
		found, _ := diag.Split(File{Text: decoded}.Conflicts())
		var lines []int
		for _, d := range found {
			lines = append(lines, d.Line)
		}
		if !slices.Equal(lines, want) {
			t.Errorf("%q: lines %v, want %v", text, lines, want)
		}
	}
}
