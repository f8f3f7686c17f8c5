package main

import (
	"bytes"
	"flag"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expectations in the scripts")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"smelt": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "../../testdata/script", RequireExplicitExec: true, RequireUniqueNames: true, UpdateScripts: *update})
}

// smelt runs the command in this process.
func smelt(t testing.TB, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	code = run(t.Context(), args, &out, &errs)
	return code, out.String(), errs.String()
}

func TestExitCodes(t *testing.T) {
	for _, c := range []struct {
		args []string
		want int
	}{
		{[]string{"--version"}, exitOK},
		{[]string{"build", "--help"}, exitOK},
		{[]string{"help", "generate", "section"}, exitOK},
		{[]string{"-C", t.TempDir(), "build"}, exitFailed},
		{nil, exitUsage},
		{[]string{"biuld"}, exitUsage},
		{[]string{"build", "--nope"}, exitUsage},
		{[]string{"-C", "nowhere", "build"}, exitUsage},
	} {
		code, stdout, stderr := smelt(t, c.args...)
		if code != c.want || (stdout != "") != (code == exitOK) || (stderr != "") == (code == exitOK) {
			t.Errorf("smelt %v: exit %d, want %d\nstdout: %s\nstderr: %s", c.args, code, c.want, stdout, stderr)
		}
	}
}
