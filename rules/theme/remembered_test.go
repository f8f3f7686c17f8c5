package theme_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/ruletest"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

const sharedLayout = "{{ content_for_header }}{% render 'built--shared' %}{{ content_for_layout }}"

func TestWhatARuleHasEditedIsValidated(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"name": "é"`, `"name": 1`, "Shopify expects"},
		{"é\n{% render", "{% if %}{% render", "a rule has changed"},
	} {
		edit := editing(output, func(text string) string { return strings.Replace(text, c.old, c.new, 1) })
		if _, said := built(t, theme.Build(theme.After("inject-schema", edit)), section()); !strings.Contains(said, c.want) {
			t.Errorf("with %s: %q", c.new, said)
		}
	}
}

func TestABuiltFileHasTheThemeBlocksOfItsMarkup(t *testing.T) {
	result, err := theme.Build()(t.Context(), inMemory(map[string]string{source + ".liquid": "{% content_for 'blocks' %}"}))
	treetest.Must(t, err)
	if m := model.New(t.Context(), result, model.Options{ThemeDir: "."}); !m.Built(m.Components()[0]).Outline.ThemeBlocks {
		t.Error("they are missing")
	}
}

func TestOnlyALeanModelSkims(t *testing.T) {
	const silenced = "{% # theme-check-disable %}"
	tr := inMemory(map[string]string{"src/components/a/a.liquid": "{{ a }}", "src/components/b/b.liquid": silenced})
	for _, lean := range []bool{true, false} {
		m := model.New(t.Context(), tr, model.Options{ThemeDir: ".", Lean: lean})
		for _, c := range m.Components() {
			if f := m.Markup(c); (len(f.Nodes()) == 0) != (lean && f.Text != silenced) {
				t.Errorf("lean: %v: %s has %d nodes", lean, f.Text, len(f.Nodes()))
			}
		}
	}
}

func TestARememberedScriptFollowsItsSettings(t *testing.T) {
	files := section()
	files["layout/theme.liquid"], files[source+".ts"] = sharedLayout, "alert( 1 + 1 )"
	minified := theme.InlineAssets(theme.WithSharedScripts(), theme.WithProcessing(func(int) theme.Processing { return theme.Processing{MinifyScripts: true} }))
	want, _ := built(t, minified, files)
	if got, _ := built(t, rules.Chain(theme.InlineAssets(theme.WithSharedScripts()), minified), files); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestARememberedScriptFollowsItsPluginsInputs(t *testing.T) {
	code := "alert('old')"
	build := theme.InlineAssets(theme.WithSharedScripts(), theme.WithPlugin(theme.Plugin{
		Extension: "x", Inputs: []string{"parts/*"}, Run: func(context.Context, string, string) (string, error) { return code, nil },
	}))
	result, err := build(t.Context(), inMemory(map[string]string{"layout/theme.liquid": sharedLayout, source + ".liquid": "", source + ".x": "", "parts/p": "old"}))
	treetest.Must(t, err)
	code = "alert('new')"
	treetest.Must(t, result.Write("parts/p", "new"))
	result, err = build(t.Context(), result)
	treetest.Must(t, err)
	if got, _ := result.Read(output); !strings.Contains(got, `alert("new")`) {
		t.Error(got)
	}
}

func TestASharingScriptStaysStrict(t *testing.T) {
	got, said := built(t, theme.Build(theme.WithSharedScripts()), map[string]string{
		"layout/theme.liquid": sharedLayout, "src/m.ts": "alert(1)", source + ".liquid": "", source + ".js": `"use strict"; require("@/m"); alert(2)`,
		"src/components/b/b.liquid": "", "src/components/b/b.ts": "import '@/m'",
	})
	if !strings.Contains(got, `"use strict"`) {
		t.Error(said, got)
	}
}

func TestEachFileOfAGroupHasItsInputs(t *testing.T) {
	result, err := theme.Build(theme.WithAssets("@/theme.ts"))(t.Context(), inMemory(map[string]string{
		source + ".liquid": "", "src/theme.ts": "import './x.css'; alert(1)", "src/x.css": "a { top: 0 }",
	}))
	treetest.Must(t, err)
	for _, name := range []string{"assets/built--theme.css", "assets/built--theme.js"} {
		if got := result.Inputs(name); !slices.Contains(got, "src/theme.ts") {
			t.Errorf("%s is made from %q", name, got)
		}
	}
}

func TestAKeptNameMayNotDifferOnlyInCase(t *testing.T) {
	files := map[string]string{"src/components/a/a.liquid": "", "src/components/a/a.name": "icon", "snippets/Icon.liquid": ""}
	none := theme.Only(func(string) bool { return false })
	for name, rule := range map[string]tree.Rule{"build": theme.Build(theme.WithoutValidation()), "check": theme.Check(), "check of no file": theme.Check(none)} {
		if _, said := built(t, rule, files); strings.Count(said, "one file on macOS") != 1 {
			t.Errorf("%s: %q", name, said)
		}
	}
}

func TestARenderThatARuleRemovesIsNotNeeded(t *testing.T) {
	remove := editing(output, func(text string) string { return strings.Replace(text, "render", "echo", 1) })
	result, err := theme.Build(theme.After("inject-schema", remove))(t.Context(), inMemory(section()))
	treetest.Must(t, err)
	e, _ := result.Get(output)
	if got := model.Needs(result, ".", e); len(got) > 0 {
		t.Error(got)
	}
}

func TestAFileThatARuleAddsMayNotClashWithAKeptName(t *testing.T) {
	add := rules.New("add", func(_ context.Context, t *tree.Tree) error { return t.Write("snippets/Icon.liquid", "") })
	_, said := built(t, theme.Build(theme.After("rewrite-renders", add)), map[string]string{"src/components/a/a.liquid": "", "src/components/a/a.name": "icon"})
	if !strings.Contains(said, "one file on macOS") {
		t.Errorf("got %q", said)
	}
}

func TestAFailedScriptIsBundledAgain(t *testing.T) {
	dir := t.TempDir()
	treetest.Model{"layout/theme.liquid": "{% render 'built--shared' %}", source + ".liquid": "", source + ".ts": "import 'kit'"}.Fill(t, treetest.Disk(dir))
	result, err := sources.Dir(dir)(t.Context())
	treetest.Must(t, err)
	build := theme.InlineAssets(theme.WithSharedScripts(), theme.WithDisk())
	result, err = build(t.Context(), result)
	treetest.Must(t, err)
	treetest.Must(t, os.MkdirAll(filepath.Join(dir, "node_modules/kit"), 0o777))
	treetest.Must(t, os.WriteFile(filepath.Join(dir, "node_modules/kit/index.js"), nil, 0o666))
	if result, err = build(t.Context(), result); err != nil || len(result.Diagnostics()) > 0 {
		t.Error(err, result.Diagnostics())
	}
}

func TestANullSchemaThatARuleAddsIsRefused(t *testing.T) {
	add := editing(output, func(text string) string { return text + "{% schema %}\nnull\n{% endschema %}" })
	_, said := built(t, theme.Build(theme.After("inject-schema", add)), map[string]string{source + ".liquid": "", source + ".schema.ts": ""})
	if !strings.Contains(said, "Shopify expects") {
		t.Errorf("got %q", said)
	}
}

func TestAScriptThatIsFixedJoinsTheSharing(t *testing.T) {
	files := treetest.Model{"src/m.ts": "alert('shared')", source + ".liquid": "", source + ".ts": "import '@/m'", "src/components/z/z.liquid": "", "src/components/z/z.ts": "import '@/z'", "src/z.ts": "import '@/m'; ("}
	build := theme.InlineAssets(theme.WithSharedScripts())
	result, err := build(t.Context(), tree.New(files.Fill(t, afero.NewMemMapFs())))
	treetest.Must(t, err)
	treetest.Must(t, result.Write("src/z.ts", "import '@/m'"))
	result, err = build(t.Context(), result)
	treetest.Must(t, err)
	if loader, _ := result.Read("assets/built--shared.js"); !strings.Contains(loader, `alert("shared")`) {
		t.Errorf("the loader is %q", loader)
	}
}

func TestABuildThatRunsOnceRecordsInputsOnlyForAddedRules(t *testing.T) {
	once := func(s *project.Settings) { s.Once = true }
	for _, added := range [][]theme.Option{nil, {theme.After("inject-schema", rules.Noop())}} {
		result := ruletest.Run(t, theme.Build(append(added, once)...), ruletest.Tree(map[string]string{source + ".liquid": ""})).Tree
		if !slices.Contains(slices.Collect(result.Outputs()), output) || result.HasInputs(output) != (added != nil) {
			t.Errorf("with %d added rules, the inputs are %q", len(added), result.Inputs(output))
		}
	}
}
