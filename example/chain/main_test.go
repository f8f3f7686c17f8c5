package main

import (
	"strings"
	"testing"

	"github.com/smelt/smelt/cmd/toolchain"
	"github.com/smelt/smelt/rules/theme"
)

func TestTheRuleOnlyAddsMarkers(t *testing.T) {
	var diff, log strings.Builder
	if toolchain.Run(t.Context(), []string{"-C", "..", "build", "--dry-run"}, &diff, &log, theme.After("rewrite-renders", trace)) != 0 {
		t.Fatal(&log)
	}
	if !strings.Contains(diff.String(), "+{% if request.design_mode %}<!-- end of sections/built--sections--hero.liquid -->") {
		t.Errorf("no marker for the hero in:\n%s", &diff)
	}
	for line := range strings.Lines(diff.String()) {
		if line[0] == '-' && !strings.HasPrefix(line, "--- ") {
			t.Errorf("a line is removed: %s", line)
		}
	}
}
