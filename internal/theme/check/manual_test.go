package check_test

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

//go:generate go test -run TestTheManualIsCurrent -update

var update = flag.Bool("update", false, "write the checks' entries to docs/diagnostics.md")

const (
	manualPath = "../../../docs/diagnostics.md"
	manualMark = "<!-- The rest is made from the checks' entries, by `go generate ./internal/theme/check`. -->\n"
)

func TestTheManualIsCurrent(t *testing.T) {
	old, err := os.ReadFile(manualPath)
	if err != nil {
		t.Fatal(err)
	}
	text, _, _ := strings.Cut(string(old), manualMark)
	entries := ""
	for _, c := range check.All() {
		// A code that has become a check needs no hand-written row any more.
		text = regexp.MustCompile("(?m)^\\| `"+string(c.Code)+"` \\|.*\n").ReplaceAllString(text, "")
		entries += manualEntry(c)
	}
	text = regexp.MustCompile(`\| Code \|.*\n\|-.*\n\n`).ReplaceAllString(text, "") + manualMark + entries
	if *update {
		err = os.WriteFile(manualPath, []byte(text), 0o644)
	} else if text != string(old) {
		t.Error("docs/diagnostics.md is out of date: run `go generate ./internal/theme/check`")
	}
	if err != nil {
		t.Fatal(err)
	}
}

func isInBuild(c *check.Check) bool {
	return c.Upload || c.BuildWarns || strings.HasPrefix(c.Example.Path, "src/")
}

func TestTheManualSaysWhatABuildReports(t *testing.T) {
	for _, c := range check.All() {
		if c.Example.Path == "" {
			continue
		}
		files := treetest.Model{c.Example.Path: c.Example.Text, "src/components/any/any.liquid": "<hr>"}
		maps.Copy(files, c.Example.Also)
		found := applied(t, theme.Build, files)
		if reported := slices.ContainsFunc(found, func(d tree.Diagnostic) bool { return d.Code == string(c.Code) }); reported != isInBuild(c) {
			t.Errorf("a build of the example of %s gives %v", c.Code, found)
		}
	}
}

func manualEntry(c *check.Check) string {
	facts := strings.ToUpper(string(c.Severity[:1])) + string(c.Severity[1:])
	if c.Off {
		facts += ", off by default"
	}
	if isInBuild(c) {
		facts += ", also in a build"
	}
	if len(c.Names) > 0 {
		facts += ". In Theme Check: " + strings.Join(c.Names, ", ")
	}
	entry := fmt.Sprintf("\n### %s\n\n%s\n\n%s.\n", c.Code, c.About, facts)
	if e := c.Example; e.Path != "" {
		text := strings.TrimSpace(strings.ToValidUTF8(e.Text, "\uFFFD"))
		if runes := []rune(text); len(runes) > 400 {
			text = string(runes[:160]) + "…"
		}
		entry = strings.TrimSuffix(entry, "\n") + fmt.Sprintf(" For example, `%s`", e.Path)
		if e.Given != "" {
			entry += ", if " + e.Given
		}
		if text == "" {
			return entry + ".\n"
		}
		entry += fmt.Sprintf(":\n\n```%s\n%s\n```\n", path.Ext(e.Path)[min(1, len(path.Ext(e.Path))):], text)
	}
	return entry
}
