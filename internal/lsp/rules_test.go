package lsp

import (
	"context"
	"strings"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func TestAddedRulesReportWhileTyping(t *testing.T) {
	const rule = `export default () => (tree, context) => {
		if (tree.readText("sections/built--sections--hero.liquid").includes("TODO")) context.report({ code: "a-script", file: "` + hero + `", message: "m" });
	};`
	root := shop(t, t.TempDir(), "smelt.config.json", `{"rules": [{"path": "./rule.ts", "after": "rewrite-renders"}]}`, "rule.ts", rule)
	check := theme.WithCheck(rules.New("todo", func(_ context.Context, t *tree.Tree) error {
		if text, _ := t.Read(hero); strings.Contains(text, "TODO") {
			t.Report(tree.Diagnostic{Code: "in-go", File: hero, Message: "m"})
		}
		return nil
	}))
	e := connect(t, root, Options{Rules: []theme.Option{check}}).initialize("utf-16")
	text := e.text(hero)
	e.write(hero, text+"TODO")
	e.sees(hero, "a-script", "in-go")
	writeFile(t, root, "rule.ts", strings.Replace(rule, "a-script", "edited", 1))
	e.sees(hero, "edited", "in-go")
	e.write(hero, text)
	e.sees(hero)
}
