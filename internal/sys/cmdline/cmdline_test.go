package cmdline

import (
	"strings"
	"testing"
)

func TestCommandLine(t *testing.T) {
	const shim = `C:\My theme\node_modules\.bin\sass.CMD`
	if !Is(shim) || Is(`C:\a.cmd\sass.exe`) {
		t.Error("batch files are not told from programs")
	}
	got, err := CommandLine(shim, []string{`--load-path=C:\R&D`, "", `C:\`, "a|b^!c!"})
	if want := `cmd.exe /d /v:off /s /c ""` + shim + `" "--load-path=C:\R&D" "" "C:\\" "a|b^!c!""`; got != want || err != nil {
		t.Errorf("got  %s, %v\nwant %s", got, err, want)
	}
	for _, arg := range []string{"%PATH%", `a" & b`, "a\nb"} {
		if _, err := CommandLine(shim, []string{arg}); err == nil || !strings.Contains(err.Error(), arg) {
			t.Errorf("%q: got %v", arg, err)
		}
	}
}
