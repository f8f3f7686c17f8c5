package eval

import (
	"encoding/json"
	"reflect"
	"testing"
	"unicode/utf8"

	"github.com/dop251/goja"
	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/charset"
)

// What passes as simple is valid TypeScript, and a literal has the value that running it gives.
func FuzzSimpleFiles(f *testing.F) {
	for _, seed := range []string{
		`export const schema = { name: 'A\n\u00e9', "b": [1, -2.5, true, null,], c: {} }; // d`,
		"import { a, b } from './a'\nexport const schema = { ...a, c: [b.d(1), ...a] }",
		`import { defineSchemaSection } from "smelt/schema"; /* c */ export const schema = defineSchemaSection({ a: 0 })`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = charset.LF(text)
		s, ok := parseSimple(text, "schema", false)
		if !ok || !utf8.ValidString(text) {
			return
		}
		full := api.Transform(text, api.TransformOptions{Loader: api.LoaderTS, Format: api.FormatIIFE, GlobalName: "file"})
		if len(full.Errors) > 0 {
			// The header is bundled, which reports what is wrong in it.
			if len(api.Transform(s.header, api.TransformOptions{Format: api.FormatIIFE}).Errors) == 0 {
				t.Fatal(full.Errors[0].Text)
			}
		} else if s.value != nil && s.header == "" {
			printed, err := goja.New().RunString(string(full.Code) + "JSON.stringify(file.schema)")
			if err != nil {
				t.Fatal(err)
			}
			var got, want any
			if json.Unmarshal([]byte(s.value.Compact()), &got) != nil || json.Unmarshal([]byte(printed.String()), &want) != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("got %s, want %s", s.value.Compact(), printed)
			}
		}
	})
}
