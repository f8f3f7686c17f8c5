package jslex_test

import (
	"slices"
	"testing"

	"github.com/smelt/smelt/internal/syntax/jslex"
)

func TestASlashDividesOrStartsARegexp(t *testing.T) {
	for code, want := range map[string][]string{
		`a / b / c; f(x) / 2 / y[0] / 3; i++ / 2 / 1`:                   nil,
		`of / 2 / 1; if (of / 2 / 1) a.in / 2 / 1`:                      nil,
		`for (of of /a/.exec(s)) /b/.test(of)`:                          {"/a/", "/b/"},
		`for await (const {x} of /a/) {} /b/`:                           {"/a/", "/b/"},
		`for (const of of /a/) of / 2 / 1`:                              {"/a/"},
		`x = {} / 2 / 1; f({a: {} / 2 / 1}, [{} / 2 / 1])`:              nil,
		`x = a ? {} / 2 / 1 : {} / 2 / 1; y = a?.5:{} / 2 / 1`:          nil,
		`for (; {} / 2 / 1; ) return {} / 2 / 1`:                        nil,
		`x = function (a = {}) {} / 2 / async function* f() {} / 2 / 1`: nil,
		`x = class extends {}.a { b = {} / 2 / 1 } / 2 / 1`:             nil,
		"`${{} / 2 / 1}`":                    nil,
		`{} /a/; if (x) {} /b/; else {} /c/`: {"/a/", "/b/", "/c/"},
		`function f() {} /a/; async function g() {} /b/; class C {} /c/`:         {"/a/", "/b/", "/c/"},
		`x = a?.b ?? c, l = () => { m: {} /a/ }; n: {} /b/`:                      {"/a/", "/b/"},
		`switch (x) { case a ? b : c: {} /a/; default: {} /b/ }`:                 {"/a/", "/b/"},
		`x = function () { try {} finally {} /a/ }; export default class {} /b/`: {"/a/", "/b/"},
		`export default /[/]\//`: {`/[/]\//`},
		"`/${/a/}/` / 2 // /b/":  {"/a/"},
	} {
		var got []string
		for token := range jslex.Tokens(code) {
			if token.Kind == jslex.Regexp {
				got = append(got, token.Text)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}

func TestBlanksOutsideASCIISeparateTokens(t *testing.T) {
	var got []string
	for token := range jslex.Tokens("\uFEFFimport\u00A0{\u3000café\u2028}\u00A0from\u00A0'a\u00A0b'\u00A0") {
		got = append(got, token.Text)
	}
	if want := []string{"import", "{", "café", "}", "from", "'a\u00A0b'"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
