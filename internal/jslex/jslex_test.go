package jslex_test

import (
	"slices"
	"testing"

	"github.com/smelt/smelt/internal/jslex"
)

func TestASlashDividesOrStartsARegexp(t *testing.T) {
	for code, want := range map[string][]string{
		`a / b / c; f(x) / 2 / y[0] / 3; i++ / 2 / 1`: nil,
		`of / 2 / 1; if (of / 2 / 1) a.in / 2 / 1`:    nil,
		`for (of of /a/.exec(s)) /b/.test(of)`:        {"/a/", "/b/"},
		`for await (const {x} of /a/) {} /b/`:         {"/a/", "/b/"},
		`for (const of of /a/) of / 2 / 1`:            {"/a/"},
		`export default /[/]\//`:                      {`/[/]\//`},
		"`/${/a/}/` / 2 // /b/":                       {"/a/"},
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
