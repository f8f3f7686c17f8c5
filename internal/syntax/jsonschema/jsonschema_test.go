package jsonschema

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	oracle "github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

const (
	of2019 = `"$schema": "https://json-schema.org/draft/2019-09/schema", `
	of2020 = `"$schema": "https://json-schema.org/draft/2020-12/schema", `
)

func parse(t *testing.T, text string) *jsonc.Value {
	t.Helper()
	v, err := jsonc.Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return v
}

// load reads a schema that has a few files beside it.
func load(t *testing.T, schema string) (*Schema, error) {
	t.Helper()
	dir := t.TempDir()
	return Load(filepath.Join(dir, "a #b", "schema.json"), parse(t, schema), func(name string) (*jsonc.Value, error) {
		switch name {
		case filepath.Join(dir, "shared.json"):
			return parse(t, `{"$id": "Shared", "definitions": {"count": {"$ref": "a%20%23b/count.json"}}}`), nil
		case filepath.Join(dir, "a #b", "count.json"):
			return parse(t, `{"type": "integer"}`), nil
		case dir + string(filepath.Separator):
			return nil, &fs.PathError{Op: "read", Path: name, Err: errors.New("is a directory")}
		}
		return nil, fs.ErrNotExist
	})
}

// problems returns what is wrong with a value, or "".
func problems(t *testing.T, schema, value string) string {
	t.Helper()
	s, err := load(t, schema)
	if err != nil {
		t.Fatalf("%s: %v", schema, err)
	}
	var all []string
	for _, v := range s.Validate(parse(t, value)) {
		all = append(all, strings.TrimSpace(strings.Join(v.Path, ".")+" "+v.Want))
	}
	return strings.Join(all, "; ")
}

// agree fails if another implementation of the standard has another verdict.
func agree(t *testing.T, schema, value string, valid bool) {
	t.Helper()
	c := oracle.NewCompiler()
	c.DefaultDraft(oracle.Draft7)
	c.AssertFormat()
	document, _ := oracle.UnmarshalJSON(strings.NewReader(schema))
	instance, _ := oracle.UnmarshalJSON(strings.NewReader(value))
	if err := c.AddResource("schema.json", document); err != nil {
		t.Fatal(err)
	}
	if err := c.MustCompile("schema.json").Validate(instance); (err == nil) != valid {
		t.Errorf("%s with %s: the other implementation says %v", schema, value, err)
	}
}

type example struct{ schema, good, bad, want string }

func (e example) check(t *testing.T) {
	t.Helper()
	if got := problems(t, e.schema, e.good); got != "" {
		t.Errorf("%s refuses %s: %s", e.schema, e.good, got)
	}
	if got := problems(t, e.schema, e.bad); got != e.want {
		t.Errorf("%s with %s:\ngot  %s\nwant %s", e.schema, e.bad, got, e.want)
	}
}

func TestTheStandard(t *testing.T) {
	for _, e := range []example{
		{`{"type": "integer", "minimum": 3}`, `3.0`, `2.5`, "must be an integer"},
		{`{"type": ["string", "array", "null"]}`, `null`, `{}`, "must be a string, an array or null"},
		{`{"const": {"a": [1], "b": null}}`, `{"b": null, "a": [1.0]}`, `{"a": [true], "b": null}`, `must be {"a":[1],"b":null}`},
		{`{"enum": ["1", false]}`, `false`, `1`, `must be "1" or false`},
		{`{"minimum": 1, "exclusiveMinimum": 0}`, `1`, `0`, "must be at least 1; must be more than 0"},
		{`{"maximum": 1, "exclusiveMaximum": 2}`, `1`, `2`, "must be at most 1; must be less than 2"},
		{`{"multipleOf": 0.1}`, `0.3`, `0.35`, "must be a multiple of 0.1"},
		{`{"minLength": 1, "maxLength": 1, "pattern": "."}`, `"😀"`, `""`, "must have at least 1 character; must match the pattern ."},
		{`{"minLength": 1000000}`, `1`, `""`, "must have at least 1000000 characters"},
		{`{"maxItems": 2, "uniqueItems": true}`, `[0, false]`, `[1, 2, 1.0]`, "must have at most 2 items; must not have 1.0 twice"},
		{`{"items": {"type": "string"}, "additionalItems": false}`, `["a"]`, `["a", 1]`, "1 must be a string"},
		{`{"items": [{"const": 1}], "additionalItems": false}`, `[1]`, `[2, 1]`, "0 must be 1; 1 must be left out"},
		{`{"contains": {"const": 1}, "minContains": 0}`, `[2, 1]`, `[2]`, `must have an item that fits {"const":1}`},
		{`{"required": ["a"], "minProperties": 1}`, `{"a": null}`, `{}`, `must have at least 1 property; must have "a"`},
		{`{"properties": {"a": true}, "patternProperties": {"^x": {"const": 1}}, "additionalProperties": false}`, `{"a": 1, "x": 1}`, `{"x": 2, "b": 1}`, `x must be 1; must not have "b"`},
		{`{"allOf": [{"properties": {"a": true}}], "additionalProperties": {"const": 1}}`, `{"a": 1}`, `{"a": 2}`, "a must be 1"},
		{`{"propertyNames": {"maxLength": 1}}`, `{"a": 1}`, `{"ab": 1}`, `must not have "ab", because a name must have at most 1 character`},
		{`{"dependencies": {"a": ["b"], "c": {"required": ["d"]}}}`, `{"b": 1}`, `{"a": 1, "c": 1}`, `must have "b" along with "a"; must have "d"`},
		{`{"anyOf": [{"type": "string"}, {"items": {"const": 1}}]}`, `[1]`, `[2]`, `must be a string, or must have a "0" that must be 1`},
		{`{"oneOf": [{"type": "integer"}, {"minimum": 1}]}`, `0`, `1`, "must fit only one of the schemas in `oneOf`, and not 2"},
		{`{"not": {"const": 1}}`, `2`, `1`, `must not fit {"const":1}`},
		{`{"if": {"type": "string"}, "then": {"const": "a"}, "else": {"const": 1}}`, `"a"`, `2`, "must be 1"},
		{`{"prefixItems": [false], "unevaluatedItems": false, "maxItems": 1}`, `[1]`, `[1, 2]`, "must have at most 1 item"},

		{`{"type": "array", "items": {"$ref": "#"}}`, `[[[]]]`, `[[1]]`, "0.0 must be an array"},
		{`{"items": {"$ref": "#/$defs/a~1b%25/0"}, "$defs": {"a/b%": [{"const": 1}]}}`, `[1]`, `[2]`, "0 must be 1"},
		{`{"items": {"$ref": "#one"}, "definitions": {"a": {"$id": "#one", "const": 1}, "unused": {"$ref": "#/nowhere"}}}`, `[1]`, `[2]`, "0 must be 1"},
		{`{"items": {"$ref": "urn:a:b"}, "definitions": {"a": {"$id": "urn:a:b", "items": {"$ref": "#/x"}, "x": {"const": 1}}}}`, `[[1]]`, `[[2]]`, "0.0 must be 1"},
		{`{"properties": {"a": {"$id": "#/properties/a", "allOf": [{"$ref": "#/properties/a"}]}}}`, `{}`, `{"a": 1}`, "a must fit a schema that refers to itself without end"},
		{`{"$ref": "http://json-schema.org/draft-07/schema#"}`, `{"minimum": 1}`, `{"items": {"minimum": "1"}}`, "must be a JSON Schema (`minimum` must be a number)"},

		{`{` + of2019 + `"dependentRequired": {"a": ["b"]}, "dependentSchemas": {"b": false}}`, `{}`, `{"a": 1}`, `must have "b" along with "a"`},
		{`{` + of2019 + `"contains": {"const": 1}, "minContains": 0, "maxContains": 1}`, `[]`, `[1, 1]`, `must have at most 1 item that fits {"const":1}`},
		{`{` + of2019 + `"anyOf": [{"properties": {"a": true}}, {"properties": {"b": false}}], "unevaluatedProperties": false}`, `{"a": 1}`, `{"b": 1}`, `must not have "b"`},
		{`{` + of2019 + `"$recursiveAnchor": true, "maxItems": 1, "$ref": "list", "$defs": {"a": {"$id": "list", "$recursiveAnchor": true, "items": {"$recursiveRef": "#"}}}}`, `[[1]]`, `[[1, 2]]`, "0 must have at most 1 item"},
		{`{` + of2020 + `"prefixItems": [{"const": 1}], "items": {"$ref": "#two"}, "$defs": {"a": {"$anchor": "two", "const": 2}}}`, `[1, 2]`, `[1, 1]`, "1 must be 2"},
		{`{` + of2020 + `"prefixItems": [true], "contains": {"const": 2}, "unevaluatedItems": false}`, `[1, 2]`, `[1, 2, 3]`, "2 must be left out"},
		{`{` + of2020 + `"$ref": "list", "$defs": {"a": {"$dynamicAnchor": "item", "$ref": "#/$defs/b"}, "b": {"const": 1},
			"c": {"$id": "list", "items": {"$dynamicRef": "#item"}, "$defs": {"a": {"$dynamicAnchor": "item"}}}}}`, `[1]`, `[2]`, "0 must be 1"},
	} {
		e.check(t)
		agree(t, e.schema, e.good, true)
		agree(t, e.schema, e.bad, false)
	}
}

func TestWhatCollectionsAddToTheStandard(t *testing.T) {
	for _, e := range []example{
		{`{"$schema": "http://json-schema.org/schema", "items": [{"const": 1}]}`, `[1]`, `[2]`, "0 must be 1"},
		{`{"$schema": "http://json-schema.org/draft-04/schema#", "id": "Old", "$ref": "Old#/a", "a": {"const": 1}}`, `1`, `2`, "must be 1"},
		{`{"$id": "https://example.com/mine", "$ref": "../shared.json#/definitions/count", "minimum": 1}`, `1`, `0.5`, "must be at least 1; must be an integer"},
		{`{"type": "boolean", "nullable": true}`, `null`, `0`, "must be true or false or null"},
		{`{"pattern": "^(?!x)(\\p{L})\\1$"}`, `"éé"`, `"xx"`, `must match the pattern ^(?!x)(\p{L})\1$`},
		{`{"pattern": "^a\\-\\d$"}`, `"a-1"`, `"a-১"`, `must match the pattern ^a\-\d$`},
		{`{"properties": {"a": false, "a": {"const": 1}}}`, `{"a": 1}`, `{"a": 2}`, "a must be 1"},
	} {
		e.check(t)
	}
}

func TestFormats(t *testing.T) {
	for format, c := range map[string]struct {
		good, bad string
		angulars  bool
	}{
		"path":                  {"a/b /a ../a", `a/ ./a a//b a/../b a\b`, true},
		"html-selector":         {"app App a_b.c a-é", "1a -a [x]", true},
		"app-name":              {"shop my-shop2", "2shop my-2 a_b", true},
		"date":                  {good: "2028-02-29", bad: "2030-02-29 2030-1-1"},
		"time":                  {good: "09:30:00.5z 15:59:60-08:00", bad: "09:30:00 24:00:00Z 22:59:60Z"},
		"date-time":             {good: "2030-01-31t09:30:00+01:00", bad: "2030-01-31 2030-01-32T09:30:00Z"},
		"duration":              {good: "P2W PT1M P1Y2DT3S", bad: "P P1YT P1D2Y P1Y2W"},
		"period":                {good: "2030-01-31T09:30:00Z/P1D P1D/2030-01-31T09:30:00Z", bad: "P1D/P1D P1D"},
		"email":                 {good: `a.b+c@example.com "a@b"@example.com a@[192.0.2.1] a@[IPv6:2001:db8::1]`, bad: "a a..b@example.com a,b@example.com a@-b a@[b]"},
		"hostname":              {good: "a-b.example.", bad: "a_b a..b a-"},
		"ipv4":                  {good: "192.0.2.1", bad: "192.0.2 192.0.2.01 2001:db8::1"},
		"ipv6":                  {good: "2001:db8::1", bad: "192.0.2.1 2001:db8::1%a"},
		"uri":                   {good: "https://[2001:db8::1]/a urn:a", bad: "/a https://2001:db8::1/a"},
		"uri-reference":         {good: "../a #b", bad: `a\b %z`},
		"uri-template":          {good: "/a/{id}", bad: "/a/{id /{{a}}"},
		"json-pointer":          {good: "/a~0/ /", bad: "a /~2"},
		"relative-json-pointer": {good: "0# 10/a", bad: "01/a /a"},
		"uuid":                  {good: "0123abcd-0000-0000-0000-0123456789AB", bad: "0123abcd"},
		"semver":                {good: "1.0.0-0a.1+01", bad: "1.0 01.0.0 1.0.0-01"},
		"regex":                 {good: "^a+", bad: "("},
		"unheard-of":            {good: "anything"},
	} {
		schema := fmt.Sprintf(`{"format": %q}`, format)
		for list, valid := range map[string]bool{c.good: true, c.bad: false} {
			for value := range strings.FieldsSeq(list) {
				if got := problems(t, schema, jsonc.Quote(value)); (got == "") != valid {
					t.Errorf("%s %s: got %q", format, value, got)
				}
				if !c.angulars {
					agree(t, schema, jsonc.Quote(value), valid)
				}
			}
		}
	}
}

func TestMistakesInASchema(t *testing.T) {
	// A ‸ marks the place.
	for marked, want := range map[string]string{
		`‸[]`: "a schema must be an object, true or false",
		`{"properties": {"a": {‸"required": true}}}`: "`required` must be an array of names",
		`{‸"properties": {"a": "string"}}`:           "`properties` must be an object of schemas",
		`{‸"type": ["string", "int"]}`:               "`type` must be \"string\", \"number\"",
		`{‸"multipleOf": 0}`:                         "`multipleOf` must be a number above 0",
		`{‸"maxLength": 1.5}`:                        "`maxLength` must be a whole number",
		`{‸"oneOf": []}`:                             "`oneOf` must be an array of one or more schemas",
		`{‸"pattern": "("}`:                          "the pattern is not a regular expression",
		`{"patternProperties": {‸"(": {}}}`:          "the pattern is not a regular expression",
		`{"not": {‸"$id": "%"}}`:                     "`$id` must be a URL",
		`{‸"$ref": "#/definitions/a"}`:               `the reference "#/definitions/a" leads to nothing`,
		`{‸"$ref": "#%"}`:                            `the reference "#%" is not a URL`,
		`{‸"$ref": "../."}`:                          "cannot be read: is a directory",
		`{‸"$ref": "gone.json"}`:                     `the reference "gone.json" names a file that does not exist`,
		`{‸"$ref": "https://example.com/a.json"}`:    "Smelt does not download schemas",
		`{"$ref": "#/a", ‸"a": 1}`:                   "a schema must be an object",
	} {
		before, after, _ := strings.Cut(marked, "‸")
		_, err := load(t, before+after)
		if wrong, ok := errors.AsType[*Error](err); !ok || wrong.Offset != len(before) || !strings.Contains(wrong.Message, want) {
			t.Errorf("%s: got %#v", marked, err)
		}
	}
}
