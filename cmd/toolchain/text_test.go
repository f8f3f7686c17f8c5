package toolchain

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

func TestMoveKeepsTheEncodingOfFiles(t *testing.T) {
	forms := map[string]func(text string) string{
		"snippets/bom.liquid":       func(s string) string { return "\uFEFF\r\n" + s + "\r\n" },
		"src/components/w/w.liquid": func(s string) string { return "\xff\xfe" + strings.Join(strings.Split(s, ""), "\x00") + "\x00" },
	}
	dir := t.TempDir()
	put(t, dir, "src/components/a/a.liquid", "a")
	for name, form := range forms {
		put(t, dir, name, form("{% render 'built--components--a' %}"))
	}
	if code, _, stderr := smelt(t, "-C", dir, "move", "components/a", "components/b"); code != console.ExitOK {
		t.Fatal(stderr)
	}
	for name, form := range forms {
		if got := readFile(t, filepath.Join(dir, name)); got != form("{% render 'built--components--b' %}") {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestAFindingCountsCharactersAndPrintsNoControlOnes(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "src/components/a/a.liquid", "é\x1b[2J{% render '@/components/\x07' %}")
	if _, _, stderr := smelt(t, "-C", dir, "build"); !strings.Contains(stderr, "a.liquid:1:16: error") || strings.ContainsAny(stderr, "\x1b\x07") {
		t.Errorf("got %q", stderr)
	}
}
