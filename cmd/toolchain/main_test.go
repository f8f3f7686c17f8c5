package toolchain

import (
	"bytes"
	"flag"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/smelt/smelt/internal/diag/console"
)

var update = flag.Bool("update", false, "rewrite the expectations in the scripts")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"smelt": func() { Main() }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "../../testdata/script", RequireExplicitExec: true, RequireUniqueNames: true, UpdateScripts: *update})
}

// smelt runs the command in this process.
func smelt(t testing.TB, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	code = Run(t.Context(), args, &out, &errs)
	return code, out.String(), errs.String()
}

func TestExitCodes(t *testing.T) {
	for _, c := range []struct {
		args []string
		want int
	}{
		{[]string{"--version"}, console.ExitOK},
		{[]string{"build", "--help"}, console.ExitOK},
		{[]string{"help", "generate", "section"}, console.ExitOK},
		{[]string{"-C", t.TempDir(), "build"}, console.ExitFailed},
		{nil, console.ExitUsage},
		{[]string{"biuld"}, console.ExitUsage},
		{[]string{"build", "--nope"}, console.ExitUsage},
		{[]string{"-C", "nowhere", "build"}, console.ExitUsage},
	} {
		code, stdout, stderr := smelt(t, c.args...)
		if code != c.want || (stdout != "") != (code == console.ExitOK) || (stderr != "") == (code == console.ExitOK) {
			t.Errorf("smelt %v: exit %d, want %d\nstdout: %s\nstderr: %s", c.args, code, c.want, stdout, stderr)
		}
	}
}
