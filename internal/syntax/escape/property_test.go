package escape_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/escape"
)

func TestRandomScriptsMeanTheSame(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"{", "{", "{{", "{%", "%", "}", `\\`, `\{`, `\n`, "a", " ", "$ ", `\/`}
	forms := []string{
		`"@"`, `'/@'`, "`@${1}@`", "`${{a: '@'}.a}`", "String.raw`@${2}@`", "(s => s[0] + s.raw[0])`@`",
		`/a@/.test("a@")`, `/[@/]/.test("{")`, `of / 2`, `(of) / 2`, `n++ / 2`, `o.in / 2`, `{n} / 2`, `function () {} / 2`, "/* @ ' */ 1",
		`(() => { for (const c of /'{{/.exec("'{{")) {{ return c }} })()`,
	}
	for range 500 {
		var items []string
		for range 4 {
			var text strings.Builder
			for range random.IntN(5) {
				text.WriteString(pieces[random.IntN(len(pieces))])
			}
			items = append(items, strings.ReplaceAll(forms[random.IntN(len(forms))], "@", text.String()))
		}
		code := "(() => { var of = 8, n = 4, o = {in: 6}; result = JSON.stringify([" + strings.Join(items, ", ") + "]) })()"
		code = string(api.Transform(code, api.TransformOptions{MinifyWhitespace: random.IntN(2) == 0}).Code)
		want, err := result(code)
		if err != nil || code == "" {
			t.Fatalf("%q does not run: %v", items, err)
		}
		safe, err := escape.Script(code)
		if err != nil || strings.Contains(safe, "{{") || strings.Contains(safe, "{%") {
			t.Fatalf("%s became %s, %v", code, safe, err)
		}
		if got, err := result(safe); err != nil || !got.StrictEquals(want) {
			t.Fatalf("%s gives %v, but %s gives %v, %v", code, want, safe, got, err)
		}
	}
}
