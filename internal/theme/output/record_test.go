package output

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func openRoot(t *testing.T) *os.Root {
	root, err := os.OpenRoot(t.TempDir())
	treetest.Must(t, err)
	t.Cleanup(func() { treetest.Must(t, root.Close()) })
	return root
}

func (r *record) write(t *testing.T, root *os.Root, name, content string) {
	r.refresh(root)
	treetest.Must(t, r.add(root, []tree.Entry{{Path: name, Content: content}}))
}

func TestTheRecordStaysSmall(t *testing.T) {
	root, r := openRoot(t), new(record)
	r.write(t, root, "quiet", "once")
	for i := range 100 {
		r.write(t, root, "busy", strings.Repeat("x", 100_000)+strconv.Itoa(i))
	}
	r = new(record)
	if r.refresh(root); r.read.Size() > 2<<20 || r.latest("quiet") != "once" || !strings.HasSuffix(r.latest("busy"), "x99") {
		t.Errorf("%d bytes, with %q", r.read.Size(), r.latest("quiet"))
	}
}

func TestTwoProcessesShareTheRecord(t *testing.T) {
	root, a, b := openRoot(t), new(record), new(record)
	a.write(t, root, "f", "1")
	b.write(t, root, "f", "2")
	if a.refresh(root); !a.has("f", "1") || a.latest("f") != "2" {
		t.Errorf("got %q", a.versions)
	}
}

func TestARecordCutShortKeepsItsWholeEntries(t *testing.T) {
	whole, torn := []byte("2 \"a\"\n1\n"), []byte(`3 "b \"c\""`+"\n22\n")
	for n := range len(torn) {
		root, r := openRoot(t), new(record)
		treetest.Must(t, errors.Join(makeScratch(root), root.WriteFile(recordFile, slices.Concat(whole, torn[:n]), 0o666)))
		r.write(t, root, "d", "3")
		r = new(record)
		if r.refresh(root); fmt.Sprint(r.versions) != "map[a:[1\n] d:[3]]" {
			t.Errorf("cut at %d: got %q", n, r.versions)
		}
	}
}

func TestARecordThatAnotherUserMade(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a read-only file cannot be replaced there")
	}
	root, r := openRoot(t), new(record)
	r.write(t, root, "f", "1")
	treetest.Must(t, root.Chmod(recordFile, 0o444))
	r.write(t, root, "f", "2")
	r = new(record)
	if r.refresh(root); fmt.Sprint(r.versions) != "map[f:[1 2]]" {
		t.Errorf("got %q", r.versions)
	}
}

type writes []string

func (w *writes) Write(p []byte) (int, error) {
	*w = append(*w, string(p))
	return len(p), nil
}

func TestEachWriteToTheRecordHasWholeEntries(t *testing.T) {
	content := strings.Repeat("x", 100_000)
	entry := "100000 \"f\"\n" + content
	var got writes
	n, err := encode(&got, slices.Repeat([]tree.Entry{{Path: "f", Content: content}}, 3))
	if err != nil || n != int64(3*len(entry)) || !slices.Equal(got, writes{entry + entry, entry}) {
		t.Errorf("got %d bytes in %d writes, %v", n, len(got), err)
	}
}
