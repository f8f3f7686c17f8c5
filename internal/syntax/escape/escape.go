// Package escape respells JavaScript, CSS and JSON so that it means the same and
// holds nothing that opens a Liquid tag or output: no "{%" and no "{{".
package escape

import (
	"fmt"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/jslex"
)

// opener returns the offset of the first Liquid opener in s, or -1.
func opener(s string) int {
	for at := 0; ; at++ {
		next := strings.IndexByte(s[at:], '{')
		if next < 0 {
			return -1
		}
		if at += next; opensAt(s, at) {
			return at
		}
	}
}

func opensAt(s string, at int) bool {
	return s[at] == '{' && at+1 < len(s) && (s[at+1] == '{' || s[at+1] == '%')
}

// escape writes s with brace in place of each brace that opens Liquid, whether
// or not a backslash was before it.
func escape(out *strings.Builder, s, brace string) {
	for i := 0; i < len(s); i++ {
		switch {
		case opensAt(s, i):
			out.WriteString(brace)
		case s[i] != '\\' || i+1 == len(s):
			out.WriteByte(s[i])
		case !opensAt(s, i+1):
			out.WriteString(s[i : i+2])
			i++
		}
	}
}

// space writes s with a blank inside each opener.
func space(out *strings.Builder, s string) {
	for i := range len(s) {
		if out.WriteByte(s[i]); opensAt(s, i) {
			out.WriteByte(' ')
		}
	}
}

// JSON respells "{%" in strict JSON, where it can only be in a string. It
// leaves "{{", which Shopify expects in a schema.
func JSON(json string) string {
	return strings.ReplaceAll(json, "{%", `{\u0025`)
}

// Script respells a bundle, which declares no global. A regular expression
// matches the same text, but its source property shows the new spelling.
func Script(code string) (string, error) {
	if opener(code) < 0 {
		return code, nil
	}
	if inTemplate(code) {
		var err error
		if code, err = withoutTemplates(code); err != nil {
			return "", err
		}
	}
	var out strings.Builder
	done := 0
	for token := range jslex.Tokens(code) {
		if token.Kind == jslex.String || token.Kind == jslex.Template || token.Kind == jslex.Regexp {
			space(&out, code[done:token.Start])
			escape(&out, token.Text, `\x7B`)
			// In "${{", the second brace is code.
			if done = token.Start + len(token.Text); opensAt(code, done-1) {
				out.WriteByte(' ')
			}
		}
	}
	space(&out, code[done:])
	return out.String(), nil
}

// withoutTemplates lowers template syntax. A tag function sees a template's raw
// spelling, escapes and all; this moves that to a string, where escapes are safe.
func withoutTemplates(code string) (string, error) {
	minified := !strings.HasPrefix(strings.TrimPrefix(code, "\"use strict\";\n"), "(() => {\n")
	lowered := api.Transform(code, api.TransformOptions{Supported: map[string]bool{"template-literal": false}, MinifyWhitespace: minified})
	if len(lowered.Errors) > 0 {
		return "", fmt.Errorf("respell templates: %s", lowered.Errors[0].Text)
	}
	// esbuild declares its helpers at the top level, which scripts may share.
	if minified {
		return "(()=>{" + string(lowered.Code) + "})();\n", nil
	}
	return "(() => {\n" + string(lowered.Code) + "})();\n", nil
}

// inTemplate reports whether a template that may be tagged holds an opener.
func inTemplate(code string) bool {
	var previous jslex.Token
	tagged, holds := false, false
	for token := range jslex.Tokens(code) {
		if token.Kind == jslex.Template {
			holds = holds || opener(token.Text) >= 0
			follows := previous.Start+len(previous.Text) == token.Start
			tagged = tagged || token.Text[0] == '`' && follows && (previous.Kind != jslex.Punctuation || previous.Is(")") || previous.Is("]") || previous.Is("}"))
		}
		previous = token
	}
	return tagged && holds
}
