package main

import (
	"strings"
	"testing"
	"testing/fstest"
)

func schemas(setting string) fstest.MapFS {
	root := &fstest.MapFile{Data: []byte(`{"properties": {"settings": {"type": "array", "items": {"$ref": "./setting.json"}}}}`)}
	return fstest.MapFS{"section.json": root, "theme_block.json": root, "setting.json": {Data: []byte(setting)}}
}

func TestPartsMergeAndProseIsLeftOut(t *testing.T) {
	facts, err := distil(schemas(`{
		"description": "prose",
		"properties": {"type": {"enum": ["dial"]}},
		"allOf": [{"if": {"required": ["type"], "properties": {"type": {"const": "dial"}}}, "then": {"$ref": "#/definitions/dial"}}],
		"definitions": {
			"dial": {"allOf": [{"$ref": "#/definitions/input"}], "properties": {"id": true, "turns": {"type": "integer"}}},
			"input": {"required": ["id"], "properties": {"id": {"type": "string"}}}
		}}`))
	if err != nil {
		t.Fatal(err)
	}
	got := declarations(facts)
	want := "interface DialSetting {\n    readonly id: string;\n    readonly turns?: number;\n  }"
	if !strings.Contains(got, want) || strings.Contains(got, "prose") {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestWhatIsNotUnderstoodStopsIt(t *testing.T) {
	for setting, want := range map[string]string{
		"{\n\"minLength\": 1}":                  "setting.json:2: cannot understand the keyword minLength",
		`{"type": ["string", "null"]}`:          "the type",
		`{"if": {"minimum": 1}, "then": {}}`:    "a condition",
		`{"allOf": [{"$ref": "setting.json"}]}`: "includes itself",
		`{"$ref": "#/definitions/absent"}`:      "missing",
	} {
		if _, err := distil(schemas(setting)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", setting, err, want)
		}
	}
}
