package program_test

import (
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/smelt/smelt/cmd/program"
	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func shout() tree.Rule {
	return rules.ForEachMatch("*.txt", func(file *tree.Entry) (*tree.Entry, error) {
		file.Content = strings.ToUpper(file.Content)
		return file, nil
	})
}

func Example() {
	notes := func(string) tree.Source {
		return sources.Of(ruletest.Tree(map[string]string{"note.txt": "hello\n"}))
	}
	program.Run(context.Background(), []string{"--dry-run"}, os.Stdout, io.Discard, notes, shout())
	// Output:
	// diff --git a/note.txt b/note.txt
	// index ce01362..e427984 100644
	// --- a/note.txt
	// +++ b/note.txt
	// @@ -1 +1 @@
	// -hello
	// +HELLO
}

func TestFlagsAndExitCodes(t *testing.T) {
	dir := t.TempDir()
	treetest.Model{"a.txt": "one\ntwo\n"}.Fill(t, treetest.Disk(dir))
	refuse := rules.Chain(shout(), rules.New("refuse", func(_ context.Context, t *tree.Tree) error {
		t.Report(tree.Diagnostic{Code: "two", File: "a.txt", Line: 2, Column: 1, Message: "no"})
		return nil
	}))
	for _, c := range []struct {
		args       string
		rule       tree.Rule
		code       int
		says, file string
	}{
		{"--nope", shout(), 2, "--help` for the usage", "one\ntwo\n"},
		{"--help", shout(), 0, "--check", "one\ntwo\n"},
		{"", refuse, 1, "| TWO", "one\ntwo\n"},
		{"--check", shout(), 1, "would overwrite this file", "one\ntwo\n"},
		{"--dry-run --json", shout(), 0, `"kind": "overwrite"`, "one\ntwo\n"},
		{"", shout(), 0, "updated a.txt", "ONE\nTWO\n"},
		{"--check", shout(), 0, "Nothing would change", "ONE\nTWO\n"},
	} {
		var out strings.Builder
		if code := program.Run(t.Context(), append(strings.Fields(c.args), "-C", dir), &out, &out, sources.Dir, c.rule); code != c.code || !strings.Contains(out.String(), c.says) {
			t.Errorf("%q: exit %d\n%s", c.args, code, &out)
		}
		treetest.Model{"a.txt": c.file}.Expect(t, os.DirFS(dir), c.args)
	}
}

func TestItLinksNoJavaScriptTools(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", ".", "../../rules/ruletest").Output()
	if err != nil || bytes.Contains(out, []byte("esbuild")) || bytes.Contains(out, []byte("goja")) {
		t.Errorf("%v\n%s", err, out)
	}
}
