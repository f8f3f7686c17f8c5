package jsonc

import (
	"strings"
	"testing"
)

func TestEdits(t *testing.T) {
	list := &Value{Kind: Array, Items: []*Value{NewString("x")}}
	set := func(source string, path []string) (string, error) { return SetAt(source, path, list) }
	push := func(source string, path []string) (string, error) { return AppendAt(source, path, NewString("x")) }
	for _, c := range []struct {
		edit               func(string, []string) (string, error)
		source, path, want string
	}{
		{set, "{\r\n\t\"a\": 1 // one\r\n}", "b.c", "{\r\n\t\"a\": 1, // one\r\n\t\"b\": {\r\n\t\t\"c\": [\r\n\t\t\t\"x\"\r\n\t\t]\r\n\t}\r\n}"},
		{set, "{\n    \"a\": 1,\n}", "a", "{\n    \"a\": [\n        \"x\"\n    ],\n}"},
		{set, `{ "a": [1, 2] }`, "a.1", `{ "a": [1, ["x"]] }`},
		{set, `{ "a": 1 }`, "a.b", `"a" is a number, which has no "b"`},
		{push, "[\n  1,\n]", "", "[\n  1,\n  \"x\",\n]"},
		{push, "{\n  \"a\": [ // none\n  ]\n}", "a", "{\n  \"a\": [ // none\n    \"x\"\n  ]\n}"},
		{push, `{ "a": 1 }`, "b", `{ "a": 1, "b": ["x"] }`},
		{push, `{ "a": 1 }`, "a", `"a" is a number, not an array`},
		{RemoveAt, "{\r\n  \"a\": 1, // one\r\n  \"b\": 2\r\n}", "b", "{\r\n  \"a\": 1 // one\r\n}"},
		{RemoveAt, `{ "a": 1, "b": 2, "a": 3 }`, "a", `{ "b": 2 }`},
		{RemoveAt, `[1, /* , */ 2]`, "0", `[/* , */ 2]`},
		{RemoveAt, `{}`, "a.b", `{}`},
	} {
		got, err := c.edit(c.source, strings.FieldsFunc(c.path, func(r rune) bool { return r == '.' }))
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q at %s: %q, want %q", c.source, c.path, got, c.want)
		}
	}
}

func TestParseLoosely(t *testing.T) {
	if got := ParseLoosely("{ \"a\": [\"b\" \"c\"], \"d\"\n \"e\": { \"f\": \"g").Compact(); got != `{"a":["b","c"],"d":null,"e":{"f":"g"}}` {
		t.Error(got)
	}
}
