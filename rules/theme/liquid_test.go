package theme_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func diagnosed(t *testing.T, rule tree.Rule, tr *tree.Tree) (all []tree.Diagnostic, summary string) {
	t.Helper()
	result, err := rule(t.Context(), tr)
	treetest.Must(t, err)
	for _, d := range result.Diagnostics() {
		summary += fmt.Sprint(d.Severity, " ", d.Code, ";")
	}
	return result.Diagnostics(), summary
}

func TestWhatABuildSaysOfLiquid(t *testing.T) {
	for text, inComponent := range map[string]string{
		"{% iff a %}":                          "error liquid-syntax;",
		"{% if a %}":                           "error unpaired-tag;",
		"{% sections 'a' %}":                   "error misplaced-tag;",
		"{% if a && b %}{% endif %}":           "warning liquid-strict;",
		"{% paginate a %}{% endpaginate %}":    "warning malformed-tag;",
		"{% if a %}{% else if b %}{% endif %}": "",
	} {
		byHand := strings.Replace(inComponent, "error", "warning", 1)
		for name, want := range map[string]string{source + ".liquid": inComponent, "snippets/a.liquid": byHand, "assets/a.css.liquid": byHand} {
			files := map[string]string{source + ".liquid": ""}
			files[name] = text
			if _, got := diagnosed(t, theme.Build(), inMemory(files)); got != want {
				t.Errorf("%s in %s: got %q, want %q", text, name, got, want)
			}
			if _, got := diagnosed(t, theme.Build(theme.WithoutValidation()), inMemory(files)); got != "" {
				t.Errorf("%s in %s, without validation: got %q", text, name, got)
			}
		}
	}
}

func TestALiquidFindingHasItsRangeAndTheOtherPlace(t *testing.T) {
	all, _ := diagnosed(t, theme.Build(), inMemory(map[string]string{source + ".liquid": "é{% if a %}\né{% endfor %}"}))
	if len(all) != 1 || all[0].Line != 2 || all[0].EndLine != 2 || all[0].EndColumn <= all[0].Column || !strings.Contains(all[0].Hint, "line 1, column 2") {
		t.Errorf("got %+v", all)
	}
}

func TestAConflictHidesOtherMistakes(t *testing.T) {
	const text = "<<<<<<< a\n{% if a %}\n=======\n{% if b %}\n>>>>>>> b\n{% endif %}"
	if all, _ := diagnosed(t, theme.Build(), inMemory(map[string]string{source + ".liquid": "", "snippets/a.liquid": text})); len(all) != 1 {
		t.Errorf("got %v", all)
	}
}

func TestAFixIsOfferedOnlyWhereItIsSafe(t *testing.T) {
	const call = "{% render 's' with a: 1 %}"
	for name, c := range map[string]struct {
		own, lower treetest.Model
		fixed      bool
	}{
		"unread":    {treetest.Model{source + ".liquid": call, "snippets/s.liquid": "{{ a }}"}, nil, true},
		"read":      {treetest.Model{source + ".liquid": call, "snippets/s.liquid": "{{ s }}"}, nil, false},
		"inherited": {treetest.Model{"snippets/s.liquid": "{{ a }}"}, treetest.Model{source + ".liquid": call}, false},
	} {
		tr := tree.NewLayered(tree.Layer{FS: c.own.Fill(t, afero.NewMemMapFs())}, tree.Layer{FS: c.lower.Fill(t, afero.NewMemMapFs())})
		if all, _ := diagnosed(t, theme.Build(), tr); len(all) != 1 || (all[0].Fix != nil) != c.fixed {
			t.Errorf("%s: got %+v", name, all)
		}
	}
}

func TestLiquidThatARuleBreaksIsRefused(t *testing.T) {
	spoil := rules.New("spoil", func(_ context.Context, t *tree.Tree) error { return t.Write(output, "{% iff a %}") })
	// What only the strict parser refuses in the source is no excuse.
	files := map[string]string{source + ".liquid": "{% if a && b %}{% endif %}"}
	if _, got := diagnosed(t, rules.Chain(theme.RewriteRenders(), spoil, theme.Validate()), inMemory(files)); got != "error liquid-syntax;warning liquid-strict;" {
		t.Error(got)
	}
}

// lockedFs cannot open one file.
type lockedFs struct {
	afero.Fs
	name string
}

func (l lockedFs) Open(name string) (afero.File, error) { return l.OpenFile(name, os.O_RDONLY, 0) }

func (l lockedFs) OpenFile(name string, flag int, mode fs.FileMode) (afero.File, error) {
	if name == l.name {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrPermission}
	}
	return l.Fs.OpenFile(name, flag, mode)
}

func TestValidationFailsOnAFileThatItCannotRead(t *testing.T) {
	for _, name := range []string{"snippets/a.liquid", "locales/en.default.schema.json"} {
		files := treetest.Model{source + ".liquid": "", source + ".schema.ts": `export const schema = { name: "t:a" }`, name: "{}"}
		if _, err := theme.Build()(t.Context(), tree.New(lockedFs{files.Fill(t, afero.NewMemMapFs()), name})); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestMetadataSparesAnAuthorsJSON(t *testing.T) {
	for _, text := range []string{`{"name": "mine"}`, `{"version": 1}`, `{"nearMisses": []}`} {
		if _, got := diagnosed(t, theme.Build(theme.WithMetadata("m.json")), inMemory(map[string]string{source + ".liquid": "", "m.json": text})); !strings.HasPrefix(got, "error") {
			t.Errorf("%s: got %q", text, got)
		}
	}
}
