package jslex_test

import (
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/syntax/jslex"
)

// Tokens are in order, and with the blanks between them give back the code.
func FuzzTokens(f *testing.F) {
	for _, seed := range []string{"a = b / c; if (x) /[/]\\//g.test('\\'')", "`a${{b: `c${d}`}}` // e\n/* f", "x ? class {} / 1 : function () {} / 2", "})]\"\\", "a++ / --b"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, code string) {
		isBlank := func(s string) bool { return !strings.ContainsFunc(s, func(r rune) bool { return r > ' ' }) }
		end := 0
		for token := range jslex.Tokens(code) {
			if token.Text == "" || token.Start < end || !isBlank(code[end:token.Start]) || !strings.HasPrefix(code[token.Start:], token.Text) {
				t.Fatalf("%+v follows offset %d", token, end)
			}
			if end = token.Start + len(token.Text); token.IsPlainString() && (len(token.Text) < 2 || token.Text[0] != code[end-1]) {
				t.Fatalf("%+v is no whole string", token)
			}
		}
		if at := jslex.TooDeep(code, 3, 5); !isBlank(code[end:]) || at < -1 || at >= len(code) {
			t.Fatalf("the tokens end at %d, and it is too deep at %d", end, at)
		}
	})
}
