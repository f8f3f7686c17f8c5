package adopt

import (
	"bytes"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// changedByBundling returns the first word of a script that a bundler treats as a
// module's, or by which the script could reach names that the bundler drops.
func changedByBundling(code string) string {
	tokens := slices.Collect(jslex.Code(code))
	depth := 0
	for i, t := range tokens {
		next := tokens[min(i+1, len(tokens)-1)]
		switch {
		case t.Is("{"):
			depth++
		case t.Is("}"):
			depth--
		case i > 0 && tokens[i-1].Is(".") || next.Is(":"): // a property
		case t.Is("process") && next.Is(".") && i+2 < len(tokens) && (tokens[i+2].Is("env") || tokens[i+2].Is("browser")):
			return "`process." + tokens[i+2].Text + "`"
		case t.Is("import") && next.Is("(") && i+2 < len(tokens) && strings.HasPrefix(tokens[i+2].Text[1:], "."):
			return "`import()` with a relative path"
		case t.Is("module") && (next.Is(".") || i > 0 && tokens[i-1].Is("typeof")), t.Is("exports"), t.Is("require"), t.Is("eval"),
			depth == 0 && (t.Is("this") || t.Is("export") || t.Is("import") && !next.Is("(")):
			return "`" + t.Text + "`"
		}
	}
	return ""
}

// usesOuterThis reports whether a script has a `this` outside any function, which a
// bundler takes for a module's exports. Tokens alone cannot tell that from a method's,
// but esbuild replaces only the outer one.
func usesOuterThis(code string) bool {
	if !strings.Contains(code, "this") {
		return false
	}
	plain := api.Transform(code, api.TransformOptions{})
	replaced := api.Transform(code, api.TransformOptions{Define: map[string]string{"this": "outer"}})
	return !bytes.Equal(plain.Code, replaced.Code)
}

func hasScript(whole string) bool {
	return slices.ContainsFunc(liquid.Parse(whole).Bodies(), func(b liquid.Body) bool {
		return b.Tag == "javascript" && strings.TrimSpace(whole[b.Content.Start:b.Content.End]) != ""
	})
}
