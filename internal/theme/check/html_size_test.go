package check

import (
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

func TestLargeAssetsAreMeasuredWhereTheyAreLoaded(t *testing.T) {
	files := treetest.Model{
		"assets/a.js": strings.Repeat(";", 10_001), "assets/b.js": strings.Repeat(";", 10_000), "assets/a.css": strings.Repeat(" ", 100_001),
		"snippets/a.liquid": `<script src="{{ 'a.js' | asset_url }}"></script>{{ 'a.js' | asset_url | script_tag }}{{ 'b.js' | asset_url | script_tag }}` +
			`<link rel="stylesheet" href="{{ 'a.css' | asset_url }}">{{ 'a.css' | asset_url | stylesheet_tag }}<link rel="preload" href="{{ 'a.css' | asset_url }}">` +
			`{{ 'gone.css' | asset_url | stylesheet_tag }}{{ '../../a.css' | asset_url | stylesheet_tag }}`,
	}
	m := model.New(t.Context(), tree.New(files.Fill(t, afero.NewMemMapFs())), model.Options{ThemeDir: "."})
	for _, c := range []*Check{ByCode("stylesheet-size"), ByCode("script-size")} {
		if found := run(m, new(Config), c, m.Read("snippets/a.liquid"), c.File); len(found) != 2 || m.Err() != nil {
			t.Errorf("%s: %v, %v", c.Code, found, m.Err())
		}
	}
}
