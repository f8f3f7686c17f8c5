package escape_test

import (
	"slices"
	"testing"

	"github.com/smelt/smelt/internal/syntax/escape"
)

func TestStylesheet(t *testing.T) {
	for _, c := range []struct {
		css, want string
		unsafe    []int
	}{
		{`a{content:"{{ x }} \{%"}`, `a{content:"\7b { x }} \7b %"}`, nil},
		{`/* {% x %} */`, `/* { % x %} */`, nil},
		{`a{b:url(x\){{y)}`, `a{b:url(x\)\7b {y)}`, nil},
		{"a{b:URL(\n  x{{y\n)}", "a{b:URL(\n  x\\7b {y\n)}", nil},
		{`a{b:{{ c }}}`, `a{b:{{ c }}}`, []int{4}},
		{`a{b:url({{ c }})}`, `a{b:url(\7b { c }})}`, []int{8}},
	} {
		if got, unsafe := escape.Stylesheet(c.css); got != c.want || !slices.Equal(unsafe, c.unsafe) {
			t.Errorf("%q: got %q, %v; want %q, %v", c.css, got, unsafe, c.want, c.unsafe)
		}
	}
}

func TestFlaws(t *testing.T) {
	type flaws = []escape.Flaw
	flaw := func(kind escape.FlawKind, offset int, text string) escape.Flaw {
		return escape.Flaw{Kind: kind, Offset: offset, Text: text}
	}
	for css, want := range map[string]flaws{
		`@import "a.css"; @IMPORT url(b.css);`:                                                           {flaw(escape.LocalImport, 0, "a.css"), flaw(escape.LocalImport, 17, "b.css")},
		`@import URL(HTTPS://example.com/a.css);`:                                                        {flaw(escape.RemoteImport, 0, "HTTPS://example.com/a.css")},
		"@import url(\n\t'//example.com/a.css'\n);":                                                      {flaw(escape.RemoteImport, 0, "//example.com/a.css")},
		`/* @import "a"; { */ a{content:"@import }"}`:                                                    nil,
		`a{background:url(/@import.png)} .\@import\{{}`:                                                  nil,
		`a{b:url(x/*.png)} @import "a.css";`:                                                             {flaw(escape.LocalURL, 4, "x/*.png"), flaw(escape.LocalImport, 18, "a.css")},
		`a{b:URL( 'x.png' ) format("woff")}`:                                                             {flaw(escape.LocalURL, 9, "x.png")},
		`a{b:url(#c) url() url("") url(data:a/b;{) url("data:,url(x)") url(../assets/a.png) url({{x}})}`: nil,
		`@media x { a { b: c }`:                                                                          {flaw(escape.Unclosed, 9, "{")},
		`a{b:calc(1} c{}`:                                                                                {flaw(escape.Unclosed, 8, "(")},
		`a{ /* } `:                                                                                       {flaw(escape.Unclosed, 3, "/*")},
		`/*/`:                                                                                            {flaw(escape.Unclosed, 0, "/*")},
		`/**/a{}}}`:                                                                                      {flaw(escape.Unopened, 7, "}")},
	} {
		if got := escape.Flaws(css); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", css, got, want)
		}
	}
}
