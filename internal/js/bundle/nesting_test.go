package bundle

import (
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/source"
)

func TestCheckNesting(t *testing.T) {
	deep := func(s string) string { return strings.Repeat(s, maxDepth+1) }
	long := func(s string) string { return strings.Repeat(s, maxChain+1) }
	check := func(refused bool, extension string, texts ...string) {
		for _, text := range texts {
			if err := CheckNesting(source.File{Text: text}, extension); (err != nil) != refused {
				t.Errorf("%.30q as %s: %v", text, extension, err)
			}
		}
	}
	check(true, ".ts", deep("["), deep("f("), deep("{"), deep("`${"), "/"+deep("([)]")+"/", long("!"), long("a="), long("x=>"), long("a."),
		long("a()"), long("a,"), long("new\n"), long("if(a)b,c;else "), "["+long("A<x,"), strings.Repeat("("+strings.Repeat("!", maxChain/4), 5))
	check(true, ".json", deep(`{"a":`))
	check(true, ".css", deep("a{"), deep("(}"))
	check(true, ".jsx", long("<a>"))

	check(false, ".ts", deep("[")[1:], long("a();"), long("const a = b\n"), long("function f() {}\n"), long("if (a) b; else c;"), deep("`${a}${b}`;"),
		"'"+deep("(")+"'", "//"+deep("("), "/"+deep(`(a)\([(]`)+"/")
	check(false, ".json", "["+long("[1],"), "{"+long(`"a":-1,`))
	check(false, ".css", deep("a{b:c(d)}"), "/*"+deep("{"), deep(`a{b:"{"}`))
	check(false, ".tsx", deep("f(() => <a>{b}</a>);\n"), deep("f(<a b={c} />);\n"))
	check(false, ".txt", deep("["))
}
