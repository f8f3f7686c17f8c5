package jsonc_test

import (
	"errors"
	"testing"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// Each value's range holds that value, an error has a place, and an added member is
// all that changes.
func FuzzPlacesAndEdits(f *testing.F) {
	for _, seed := range []string{`{"b":[1,-2.5e3,true,null],"a":{}}`, "/* c */ {\r\n\t\"a\": 1, // d\r\n}", "{ // e\n}", `{"a":`, `"\x"`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		root, err := jsonc.Parse(text)
		if mistake := new(jsonc.SyntaxError); err != nil && (!errors.As(err, &mistake) || mistake.Offset > len(text)) {
			t.Fatalf("%#v has no place", err)
		}
		for v := range root.All() {
			if again, err := jsonc.Parse(text[v.Start:v.End]); err != nil || again.Compact() != v.Compact() || v.KeyStart > v.Start {
				t.Fatalf("%s is not at %d to %d: %v", v.Compact(), v.Start, v.End, err)
			}
		}
		if root.Is(jsonc.Object) && root.Get("new") == nil {
			edited, _ := jsonc.SetAt(text, []string{"new"}, jsonc.NewString("x"))
			after, err := jsonc.Parse(edited)
			if err != nil || len(after.Items) != len(root.Items)+1 || after.Get("new").Str() != "x" {
				t.Fatalf("it became %q: %v", edited, err)
			}
			edited, _ = jsonc.RemoveAt(edited, []string{after.Items[0].Key})
			if rest, err := jsonc.Parse(edited); err != nil || rest.Get(after.Items[0].Key) != nil || len(root.Items) > 0 && rest.Get("new") == nil {
				t.Fatalf("without its first key it became %q: %v", edited, err)
			}
		}
	})
}
