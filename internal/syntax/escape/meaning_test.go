package escape_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/syntax/escape"
)

// result runs a script that must leave one global, named result.
func result(code string) (goja.Value, error) {
	vm := goja.New()
	if _, err := vm.RunString(code); err != nil {
		return nil, err
	}
	if names := vm.GlobalObject().Keys(); len(names) != 1 {
		return nil, fmt.Errorf("the globals are %v", names)
	}
	return vm.Get("result"), nil
}

func TestRespelledScriptsMeanTheSame(t *testing.T) {
	for _, code := range []string{
		`"{{a}} {% b %} {{{ \{{ \\{{"`, "`{{${1}{% ${{a:'{{'}.a} \\${{`", "String.raw`{{\\n${2}{%`", "(s => s[0] + s.raw[0])`{{\\t`",
		`/{{\s*(\w+)/.exec("{{ x")[1]`, `/{{2}/.test("{{")`, `/[/{{]\{%/.test("/{%")`, `(function(){{return 4/2+"{{"+4/2}})()`,
		`0; if (1) /'{{/.test("'{{") && result++`, "1 // {{ '\n + /* {% \" */ '{{'",
		`[{} / 2, "/{{", function () {} / 2, '/{%'].join()`, "[function (s) { return s.raw[0] }`{{`][0]",
	} {
		code = "(() => { result = " + code + " })()"
		safe, err := escape.Script(code)
		if err != nil || strings.Contains(safe, "{{") || strings.Contains(safe, "{%") {
			t.Fatalf("%s became %s, %v", code, safe, err)
		}
		want, wantErr := result(code)
		got, err := result(safe)
		if wantErr != nil || err != nil || !got.StrictEquals(want) {
			t.Errorf("%s gives %v, %v; but %s gives %v, %v", code, want, wantErr, safe, got, err)
		}
	}
}
