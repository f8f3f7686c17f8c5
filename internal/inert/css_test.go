package inert_test

import (
	"slices"
	"testing"

	"github.com/smelt/smelt/internal/inert"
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
		if got, unsafe := inert.Stylesheet(c.css); got != c.want || !slices.Equal(unsafe, c.unsafe) {
			t.Errorf("%q: got %q, %v; want %q, %v", c.css, got, unsafe, c.want, c.unsafe)
		}
	}
}

func TestLocalImports(t *testing.T) {
	for css, want := range map[string][]int{
		`@import "a.css"; @IMPORT url(b.css);`:         {0, 17},
		`@import URL(HTTPS://example.com/a.css);`:      nil,
		"@import url(\n\t'//example.com/a.css'\n);":    nil,
		`/* @import "a"; */ a{content:"@import 'b'"}`:  nil,
		`a{background:url(x/@import.png)} .\@import{}`: nil,
		`a{background:url(x/*.png)} @import "a.css";`:  {27},
	} {
		if got := inert.LocalImports(css); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", css, got, want)
		}
	}
}
