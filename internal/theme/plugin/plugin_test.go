//go:build unix

package plugin

import (
	"os"
	"path/filepath"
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
		{[]string{"cat", "{file}"}, time.Hour, "content"},
		{[]string{"ls", "{dir}"}, time.Hour, "{dir}.x\n"},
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

func TestOnlyAChangedFileIsCopied(t *testing.T) {
	dir, temp := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", temp)
	file := filepath.Join(dir, "a.css")
	if err := os.WriteFile(file, []byte("saved\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for content, want := range map[string]string{"saved\n": "saved\r\nsaved\r\n", "staged\n": "staged\nsaved\r\n"} {
		got, err := Command{Args: []string{"cat", "{file}", "{dir}/a.css"}, Dir: dir, Timeout: time.Hour}.Run(t.Context(), file, content)
		if got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", content, got, err, want)
		}
	}
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
