package bundle

import (
	"path"
	"regexp"
	"slices"
	"sync"

	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// A Specifier is the name in one import, without its quotes.
type Specifier struct {
	liquid.Span
	Name string
}

var atRule = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)/\*.*?\*/|@(?:import|use|forward)\s*(?:url\(\s*)?["']?([^"')\s;]+)`)
})

// HasImports reports whether a file is of a kind that [Specifiers] reads.
func HasImports(name string) bool { return isStylesheet(name) || IsScript(name) }

// IsScript reports whether a file's extension is one of JavaScript or TypeScript.
func IsScript(name string) bool {
	return slices.Contains([]string{".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"}, path.Ext(name))
}

// Specifiers returns the imports of a script or stylesheet, those of types and tests included.
func Specifiers(name, code string) (all []Specifier) {
	if isStylesheet(name) {
		for _, m := range atRule().FindAllStringSubmatchIndex(code, -1) {
			if m[2] >= 0 {
				all = append(all, Specifier{liquid.Span{Start: m[2], End: m[3]}, code[m[2]:m[3]]})
			}
		}
		return all
	}
	var before [2]jslex.Token
	for token := range jslex.Code(code) {
		called := before[1].Is("(") && (before[0].Is("import") || before[0].Is("require") || before[0].Is("mock"))
		if token.IsPlainString() && (called || before[1].Is("from") || before[1].Is("import")) {
			all = append(all, Specifier{liquid.Span{Start: token.Start + 1, End: token.Start + len(token.Text) - 1}, token.Text[1 : len(token.Text)-1]})
		}
		before = [2]jslex.Token{before[1], token}
	}
	return all
}

// isStylesheet tells the languages whose imports are at-rules.
func isStylesheet(name string) bool {
	return slices.Contains([]string{".css", ".scss", ".sass", ".less", ".pcss"}, path.Ext(name))
}
