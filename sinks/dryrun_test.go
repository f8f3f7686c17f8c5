package sinks_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

func TestDryRun(t *testing.T) {
	before := model{"a": "a\n", "bin": "\x00", "empty": "", "run": "r"}
	fsys := before.Fill(t, afero.NewMemMapFs())
	tr := tree.New(fsys)
	must(t, errors.Join(tr.Rename("a", "é\n"), tr.Delete("empty"), tr.Put(tree.Entry{Path: "run", Content: "r", Mode: 0o755}), tr.Create("x y", "a")))
	printed := func(brief, color bool) string {
		var out strings.Builder
		sink := sinks.NewDryRunSink(&out)
		sink.Brief, sink.Color = brief, sink.Color || color
		must(t, sink.Commit(t.Context(), tr))
		return out.String()
	}
	if got := printed(false, false); got != `diff --git a/a "b/\303\251\n"
similarity index 100%
rename from a
rename to "\303\251\n"
diff --git a/empty b/empty
deleted file mode 100644
index e69de29..0000000
diff --git a/run b/run
old mode 100644
new mode 100755
diff --git a/x y b/x y
new file mode 100644
index 0000000..2e65efe
--- /dev/null
+++ b/x y`+"\t"+`
@@ -0,0 +1 @@
+a
\ No newline at end of file
` {
		t.Errorf("the diff is\n%s", got)
	}
	if got := printed(true, false); got != "delete empty\nrename a -> \"\\303\\251\\n\"\ncreate x y\noverwrite run\n" {
		t.Errorf("the brief form is\n%s", got)
	}
	must(t, tr.Write("bin", "\x00\x01"))
	if got := printed(false, true); !strings.Contains(got, "\x1b[32m+a") || !strings.Contains(got, "Binary files a/bin and b/bin differ") {
		t.Errorf("the coloured diff is %q", got)
	}
	before.Expect(t, afero.NewIOFS(fsys))
}
