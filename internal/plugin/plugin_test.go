//go:build unix

package plugin

import (
	"strings"
	"testing"
	"time"
)

func TestRun(t *testing.T) {
	for _, c := range []struct {
		args    []string
		timeout time.Duration
		want    string
	}{
		{[]string{"cat"}, time.Hour, "content"},
		{[]string{"echo", "$HOME; {dir}", "{file}"}, time.Hour, "$HOME; /$(a) /$(a)/{dir}.x\n"},
		{[]string{"sh", "-c", "echo its own words >&2; exit 3"}, time.Hour, "sh failed (exit status 3):\nits own words"},
		{[]string{"sleep", "3600"}, time.Millisecond, "sleep was stopped at its time limit"},
		{[]string{"yes"}, time.Hour, "yes was stopped after printing"},
		{[]string{"no-such-program"}, time.Hour, "the program no-such-program was not found"},
	} {
		got, err := Command{Args: c.args, Dir: t.TempDir(), Timeout: c.timeout}.Run(t.Context(), "/$(a)/{dir}.x", "content")
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.args, got, c.want)
		}
	}
}
