package tree_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/smelt/smelt/tree"
)

func TestRecorder(t *testing.T) {
	const refused = "refused"
	// An edit is "L offset text", "R offset text" or "- offset length".
	for _, c := range []struct{ original, edits, want string }{
		{"ab", "R 1 1;L 1 2;R 1 3;L 1 4", "a2413b"},
		{"", "R 0 1;L 0 2", "21"},
		{"abc", "L 3 >;- 0 1;R 0 <", "<bc>"},
		{"abcde", "L 1 L;R 1 x;L 2 x;R 2 x;L 4 x;R 4 R;- 1 3", "aLRe"},
		{"abcde", "- 1 3;R 1 1;L 2 2;L 4 3", "a123e"},
		{"abcde", "- 2 2;- 1 2;- 2 1", "ae"},
		{"ab", "R 1 x;- 1 0", "axb"},
		{"a\r\nb", "L 3 +", "a\r\n+b"},
		{"😀b", "L 4 +", "😀+b"},
		{"\uFEFFab", "L 0 <;L 4 >", "\uFEFF<a>b"},
		{"\uFEFFab", "- 0 4", "\uFEFFb"},
		{"😀", "L 2 x", refused},
		{"é", "- 0 1", refused},
		{"ab", "L 0 x;L 3 x", refused},
		{"ab", "R -1 x", refused},
		{"ab", "- 1 2", refused},
		{"ab", "- 1 -1", refused},
		{"ab", fmt.Sprint("- 1 ", math.MaxInt), refused},
	} {
		tr := tree.New(nil)
		must(t, tr.Create("f", c.original))
		r, err := tr.Record("f")
		must(t, err)
		for edit := range strings.SplitSeq(c.edits, ";") {
			w := strings.Fields(edit)
			offset, _ := strconv.Atoi(w[1])
			switch length, _ := strconv.Atoi(w[2]); w[0] {
			case "L":
				r.InsertLeft(offset, w[2])
			case "R":
				r.InsertRight(offset, w[2])
			default:
				r.Remove(offset, length)
			}
		}
		err = r.Commit()
		got, _ := tr.Read("f")
		if errors.Is(err, fs.ErrInvalid) && got == r.Original() {
			got = refused
		}
		if got != c.want {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}

func TestRecorderGuardsItsFile(t *testing.T) {
	tr := tree.New(disk("a"))
	r, err := tr.Record("a")
	must(t, err)
	if err := r.Commit(); err != nil || actions(tr) != "" {
		t.Errorf("no edits gave %q, %v", actions(tr), err)
	}
	r.InsertLeft(0, "x")
	must(t, tr.Overwrite("a", "\xff\xfea\x00"))
	if err := r.Commit(); !errors.Is(err, tree.ErrChanged) {
		t.Errorf("a changed file gave %v", err)
	}
	if _, err := tr.Record("a"); !errors.Is(err, tree.ErrNotText) {
		t.Errorf("UTF-16 gave %v", err)
	}
}
