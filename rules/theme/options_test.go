package theme_test

import (
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func TestWithStrictFailsOnAWarning(t *testing.T) {
	files := map[string]string{source + ".liquid": "", source + ".css": "a {"}
	_, lenient := built(t, theme.Build(), files)
	if _, strict := built(t, theme.Build(theme.WithStrict()), files); strings.Contains(lenient, "error") || !strings.Contains(strict, "allows no warnings") {
		t.Errorf("got %q, and when strict %q", lenient, strict)
	}
}

func TestWithExternalScriptsLeavesAnImportToThePage(t *testing.T) {
	text, said := built(t, theme.Build(theme.WithExternalScripts("@theme/*")), map[string]string{source + ".liquid": "", source + ".ts": "import { a } from '@theme/b'; a()"})
	if said != "" || !strings.Contains(text, `import("@theme/b")`) {
		t.Errorf("%s\n%s", said, text)
	}
}

func TestBaselineHasAButton(t *testing.T) {
	own := treetest.Model{source + ".liquid": "{% render '@/components/button' %}"}.Fill(t, afero.NewMemMapFs())
	result, err := theme.Build()(t.Context(), tree.NewLayered(tree.Layer{FS: own}, theme.Baseline()))
	treetest.Must(t, err)
	if found, _ := result.Exists("snippets/built--components--button.liquid"); !found || len(result.Diagnostics()) > 0 {
		t.Error(result.Actions(), result.Diagnostics())
	}
}
