package theme_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

const (
	source = "src/sections/a/a"
	output = "sections/built--sections--a.liquid"
)

// built applies a rule, and returns the section's built file and the diagnostics.
func built(t *testing.T, rule tree.Rule, files map[string]string) (text, said string) {
	t.Helper()
	result, err := rule(t.Context(), inMemory(files))
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range result.Diagnostics() {
		said += d.String() + "\n"
	}
	text, _ = result.Read(output)
	return text, said
}

func section() map[string]string {
	return map[string]string{
		source + ".liquid": "é\n{% render '@/components/b' %}\n", source + ".css": "a {\n}\n", source + ".ts": "console.log(`é\n`);\n",
		source + ".schema.ts": "export const schema = { name: 'é' };\n", "src/components/b/b.liquid": "", output: "from an earlier build",
	}
}

func TestAnyOrderGivesTheSameFile(t *testing.T) {
	want, _ := built(t, theme.Build(), section())
	steps := []tree.Rule{theme.RewriteRenders(), theme.InlineAssets(), theme.InjectSchema()}
	for _, order := range [][3]int{{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		if got, said := built(t, rules.Chain(steps[order[0]], steps[order[1]], steps[order[2]]), section()); got != want || said != "" {
			t.Errorf("%v gives\n%s%s\nwant\n%s", order, said, got, want)
		}
	}
}

func TestRulesSeeEarlierEdits(t *testing.T) {
	add := rules.New("add", func(_ context.Context, t *tree.Tree) error { return t.Create(source+".ts", "alert(7 as number)") })
	got, _ := built(t, rules.Chain(theme.RewriteRenders(), add, theme.InlineAssets()), map[string]string{source + ".liquid": ""})
	if !strings.Contains(got, "alert(7)") {
		t.Error(got)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want, _ := built(t, theme.Build(), section())
	for name, save := range map[string]func(string) string{
		"BOM":              func(s string) string { return "\uFEFF" + s },
		"CRLF":             func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"no final newline": func(s string) string { return strings.TrimSuffix(s, "\n") },
		"UTF-16": func(s string) string {
			data := []byte{0xFF, 0xFE}
			for _, r := range s {
				data = append(data, byte(r), 0)
			}
			return string(data)
		},
	} {
		files := map[string]string{"src/sections/a/._a.liquid": "\x00", "src/sections/a/photo.png": "\x89PNG\x00", "src/.DS_Store": "\x00"}
		for file, content := range section() {
			files[file] = save(content)
		}
		if got, said := built(t, theme.Build(), files); got != want || said != "" {
			t.Errorf("%s gives\n%s%s", name, said, got)
		}
	}
}

func TestEmptySlotsAddNoTag(t *testing.T) {
	got, said := built(t, theme.Build(), map[string]string{source + ".liquid": "x", source + ".css": "\n", source + ".ts": "// later", source + ".schema.ts": " \n"})
	if !strings.HasSuffix(got, "-%}\nx") || said != "" {
		t.Error(got, said)
	}
}

func TestMistakes(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"a.css:2:4: error: the file is not UTF-8":   {source + ".css": "a\ncaf\xe9"},
		"both a.js and a.ts":                        {source + ".js": ""},
		"differ only in case":                       {"src/components/B/B.liquid": ""},
		"cannot be written in a Liquid tag":         {"src/components/%}/%}.liquid": ""},
		"does not allow '.'":                        {"src/sections/x.y/x.y.liquid": ""},
		"Shopify allows 256 KiB":                    {source + ".css": strings.Repeat("a{}\n", 70_000)},
		"reads source files up to 8 MiB":            {source + ".css": strings.Repeat("a", 9<<20)},
		"warning: a local @import":                  {source + ".css": `@import "./b.css";`},
		"warning: @/sections/a is a section":        {source + ".liquid": "{% render '@/sections/a' %}"},
		"warning: components/b has private blocks":  {"src/components/b/blocks/c/c.liquid": ""},
		"would take too much memory":                {source + ".schema.ts": "export const schema = { name: 'x'.repeat(2 ** 40) };"},
		"a.schema.ts:1:1: error: `schema` is a Map": {source + ".schema.ts": "export const schema = new Map();"},
	} {
		all := section()
		for name, content := range files {
			all[name] = content
		}
		if _, said := built(t, theme.Build(), all); !strings.Contains(said, want) {
			t.Errorf("want %q in:\n%s", want, said)
		}
	}
}

func TestSchemasShareNoState(t *testing.T) {
	files := section()
	files["src/utilities/next.ts"] = "let n = 0; export const next = () => `${++n} ${(globalThis as any).g = ((globalThis as any).g ?? 0) + 1}`;"
	for _, name := range []string{"0", "1", "2", "3", "4", "a"} {
		stem := fmt.Sprintf("src/sections/%s/%[1]s", name)
		files[stem+".liquid"], files[stem+".schema.ts"] = "", `import { next } from "@/utilities/next"; export const schema = { name: next() };`
	}
	if got, said := built(t, theme.Build(), files); !strings.Contains(got, `"name": "1 1"`) {
		t.Error(got, said)
	}
}

func TestPluginAsAFunction(t *testing.T) {
	shout := theme.WithPlugin(theme.Plugin{Extension: "loud", Run: func(_ context.Context, _, content string) (string, error) {
		return fmt.Sprintf("alert(%q)", strings.ToUpper(content)), nil
	}})
	if got, said := built(t, theme.Build(shout), map[string]string{source + ".liquid": "", source + ".loud": "hi"}); !strings.Contains(got, `alert("HI")`) {
		t.Error(got, said)
	}
}
