package main

import (
	"strings"
	"testing"
)

func TestPreviewOnlyAddsMarkers(t *testing.T) {
	var diff strings.Builder
	if err := preview(t.Context(), "..", &diff); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(diff.String(), "+{% if request.design_mode %}<!-- begin built--sections--hero -->") {
		t.Errorf("no marker for the hero in:\n%s", &diff)
	}
	for line := range strings.Lines(diff.String()) {
		if line[0] == '-' && !strings.HasPrefix(line, "--- ") {
			t.Errorf("a line is removed: %s", line)
		}
	}
}
