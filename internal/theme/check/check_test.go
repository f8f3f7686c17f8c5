package check_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

// base is a small theme with nothing to report.
var base = treetest.Model{
	"layout/theme.liquid":            "<!doctype html><html><head>{{ content_for_header }}</head><body>{{ content_for_layout }}</body></html>\n",
	"config/settings_schema.json":    `[{"name": "Look", "settings": [{"type": "color", "id": "ink", "label": "Ink"}]}]`,
	"locales/en.default.json":        `{"cart": {"title": "Cart"}}`,
	"locales/en.default.schema.json": `{"names": {"note": "Note"}}`,
}

// checked returns the findings in base with files laid over it, but for unused snippets.
func checked(t *testing.T, files treetest.Model) []tree.Diagnostic {
	t.Helper()
	return slices.DeleteFunc(checkedWhole(t, files), func(d tree.Diagnostic) bool { return d.ThemeCheck == "OrphanedSnippet" })
}

func checkedWhole(t *testing.T, files treetest.Model) []tree.Diagnostic {
	t.Helper()
	return applied(t, theme.Check, files)
}

// applied returns what a rule reports on base with files laid over it.
func applied(t *testing.T, rule func(...theme.Option) tree.Rule, files treetest.Model) []tree.Diagnostic {
	t.Helper()
	var options []theme.Option
	if strings.Contains(files["smelt.config.json"], "sharedScripts") {
		options = append(options, theme.WithSharedScripts())
	}
	result, err := rule(options...)(t.Context(), tree.New(files.Fill(t, base.Fill(t, afero.NewMemMapFs()))))
	treetest.Must(t, err)
	return result.Diagnostics()
}

// expect compares the findings, as "file:line code" with commas between them.
func expect(t *testing.T, files treetest.Model, want string) {
	t.Helper()
	var got, whole []string
	for _, d := range checked(t, files) {
		got, whole = append(got, fmt.Sprintf("%s:%d %s", d.File, d.Line, d.Code)), append(whole, d.String())
	}
	if strings.Join(got, ", ") != want {
		t.Errorf("%v\ngot  %s\nwant %s\n%s", files, strings.Join(got, ", "), want, strings.Join(whole, "\n"))
	}
}

func TestACleanThemeHasNoFindings(t *testing.T) { expect(t, nil, "") }

func TestEachExampleIsFound(t *testing.T) {
	codes := map[diag.Code]bool{}
	for _, c := range check.All() {
		if codes[c.Code] || c.About == "" || c.Severity == "" {
			t.Errorf("%s is there twice, or lacks its documentation or severity", c.Code)
		}
		if codes[c.Code] = true; c.Example.Path == "" {
			continue
		}
		files := treetest.Model{c.Example.Path: c.Example.Text}
		if maps.Copy(files, c.Example.Also); c.Off {
			files[".theme-check.yml"] = string(c.Code) + ":\n  enabled: true\n"
		}
		if found := checkedWhole(t, files); !slices.ContainsFunc(found, func(d tree.Diagnostic) bool { return d.Code == string(c.Code) }) {
			t.Errorf("the example of %s gives %v", c.Code, found)
		}
	}
}
