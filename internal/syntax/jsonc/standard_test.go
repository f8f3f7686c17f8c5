package jsonc_test

import (
	"encoding/json"
	"reflect"
	"testing"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// What parses prints as strict JSON, and strict JSON keeps its meaning.
func FuzzAgainstTheStandardLibrary(f *testing.F) {
	for _, seed := range []string{`{"b":[1,-2.5e3,true,null],"a":"é\n\u0001\"\\"}`, "/* c */ [1, // d\n 2,]", `{"a":`, `"\x"`, "[01]", "/*"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var want, got any
		strict := json.Unmarshal([]byte(text), &want) == nil && utf8.ValidString(text) && len(text) < jsonc.MaxDepth
		v, err := jsonc.Parse(text)
		if err != nil {
			if strict {
				t.Fatal(err)
			}
			return
		}
		_ = json.Unmarshal([]byte(v.Indented()), &got) // a number may be too large for it
		if !json.Valid([]byte(v.Compact())) || strict && !reflect.DeepEqual(got, want) {
			t.Fatalf("%q became %q", text, v.Compact())
		}
	})
}
