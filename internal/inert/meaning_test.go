package inert_test

import (
	"strings"
	"testing"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/inert"
)

func TestRespelledScriptsMeanTheSame(t *testing.T) {
	for _, code := range []string{
		`"{{a}} {% b %} {{{ \{{ \\{{"`, "`{{${1}{% ${{a:'{{'}.a} \\${{`", "String.raw`{{\\n${2}{%`", "(s => s[0] + s.raw[0])`{{\\t`",
		`/{{\s*(\w+)/.exec("{{ x")[1]`, `/{{2}/.test("{{")`, `/[/{{]\{%/.test("/{%")`, `(function(){{return 4/2+"{{"+4/2}})()`,
		`if (1) /'{{/.test("'{{")`, "1 // {{ '\n + /* {% \" */ '{{'",
	} {
		safe, err := inert.Script(code)
		if err != nil || strings.Contains(safe, "{{") || strings.Contains(safe, "{%") {
			t.Fatalf("%s became %s, %v", code, safe, err)
		}
		want, wantErr := goja.New().RunString(code)
		got, err := goja.New().RunString(safe)
		if wantErr != nil || err != nil || !got.StrictEquals(want) {
			t.Errorf("%s gives %v, %v; but %s gives %v, %v", code, want, wantErr, safe, got, err)
		}
	}
}
