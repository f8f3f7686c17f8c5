package toolchain

import (
	"strings"
	"testing"
)

func TestCommandsAreLeftOutOnlyWhereNoneIsNeeded(t *testing.T) {
	all := len(commands(nil))
	for line, want := range map[string]int{
		"build --check": 1, "-C theme check": 1, "--version": 0,
		"--help": all, "help build": all, "buld": all, "g section": all, "-C build": all, "--directory build check": all, "--version build": all,
	} {
		if got := len(commands(strings.Fields(line))); got != want {
			t.Errorf("%s: got %d commands, want %d", line, got, want)
		}
	}
}
