package schematic

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// outcome returns the options that a factory gets from a command line, or what is wrong.
func outcome(t *testing.T, e *Engine, schema, args string) (got string) {
	t.Helper()
	e.Host = Registry{{Name: "c", Schematics: []Schematic{{Name: "s", Schema: schema, Factory: func(_ *Context, o Options) (tree.Rule, error) {
		data, err := json.Marshal(o)
		got = string(data)
		return nil, err
	}}}}}
	d, err := e.Describe(t.Context(), "c", "s")
	if err != nil {
		t.Fatal(err)
	}
	options, err := d.Parse(strings.Fields(args))
	if err == nil {
		_, err = e.Run(t.Context(), sources.Empty(), Call{"c", "s", options}, sinks.NewAferoSink(afero.NewMemMapFs()))
	}
	if wrong, ok := errors.AsType[*OptionsError](err); ok {
		return strings.Join(wrong.Problems, "\n")
	} else if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestOptions(t *testing.T) {
	const schema = `{"$schema": "http://json-schema.org/schema", "id": "old", "required": ["name"], "additionalProperties": false, "properties": {
		"name": {"type": "string", "pattern": "^(?!x)", "$default": {"$source": "argv", "index": 0}},
		"skipTests": {"type": "boolean", "alias": "s", "default": true},
		"count": {"$ref": "#/definitions/count"},
		"tags": {"type": "array", "items": {"type": "integer"}},
	}, "definitions": {"count": {"type": "integer", "default": 2}}}`
	for args, want := range map[string]string{
		"123":                        `{"count":2,"name":"123","skipTests":true,"tags":[]}`,
		"a --name=b --no-skip-tests": `{"count":2,"name":"b","skipTests":false,"tags":[]}`,
		"-s a --count -3 --tags 1":   `{"count":-3,"name":"a","skipTests":true,"tags":[1]}`,
		"--skipTests false --tags=1 --tags=2 -- -a": `{"count":2,"name":"-a","skipTests":false,"tags":[1,2]}`,
		"--count=many --skip-test":                  "--count is \"many\", but must be an integer\ns has no option --skip-test (did you mean --skip-tests?)\nthe option \"name\" is required: give NAME",
		"x b --count":                               "--count needs a value\nthere is no option for the argument \"b\"\nNAME is \"x\", but must match the pattern ^(?!x)",
	} {
		if got := outcome(t, new(Engine), schema, args); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", args, got, want)
		}
	}
	const rest = `{"properties": {"files": {"type": "array", "$default": {"$source": "argv"}}, "o": {"type": "object", "properties": {"k": {"default": 1}}}}}`
	if got := outcome(t, new(Engine), rest, "a b --other=1"); got != `{"files":["a","b"],"o":{"k":1},"other":"1"}` {
		t.Errorf("got %s", got)
	}
	if got := outcome(t, new(Engine), "", "--no-spec --flat"); got != `{"flat":true,"spec":false}` {
		t.Errorf("without a schema, got %s", got)
	}
}

func TestSchemasAsAngularReadsThem(t *testing.T) {
	const schema = `{"$id": "Mine", "definitions": {"word": {"type": "string"}}, "properties": {
		"style": {"$ref": "#/definitions/word", "default": "css", "maxLength": 4},
		"name": {"$ref": "Mine#/definitions/word", "pattern": "^\\p{L}+$"},
		"dashed": {"type": "string", "pattern": "^a\\-b$"},
		"maybe": {"type": "integer", "nullable": true, "default": null},
		"data": {"default": {"$ref": "text"}},
		"rows": {"type": "array", "default": [{}, {"n": 2}], "items": {"properties": {"n": {"default": 1}}}}
	}}`
	for args, want := range map[string]string{
		"--name é --dashed a-b":           `{"dashed":"a-b","data":{"$ref":"text"},"maybe":null,"name":"é","rows":[{"n":1},{"n":2}],"style":"css"}`,
		"--maybe null --rows [] --data 1": `{"data":"1","maybe":null,"rows":[],"style":"css"}`,
		"--name 1":                        `--name is "1", but must match the pattern ^\p{L}+$`,
		"--style stylus":                  `--style is "stylus", but must have at most 4 characters`,
	} {
		if got := outcome(t, new(Engine), schema, args); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", args, got, want)
		}
	}
}

func TestAMistakeInASchemaIsPlacedInItsFile(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"schema.json": `{"properties": {"size": {"$ref": "sizes.json"}}}`,
		"sizes.json":  "// In pixels.\r\n{\r\n  \"type\": \"int\"\r\n}",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	e := &Engine{Host: Registry{{Name: "c", Schematics: []Schematic{{Name: "s", SchemaFile: filepath.Join(dir, "schema.json")}}}}}
	_, err := e.Describe(t.Context(), "c", "s")
	if want := "sizes.json:3:3: error: the schema of s is not a valid JSON Schema: `type` must be"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestPrompts(t *testing.T) {
	const schema = `{"required": ["z"], "properties": {
		"z": {"type": "integer", "x-prompt": "Z?"}, "given": {"x-prompt": "Given?"},
		"a": {"type": "array", "items": {"enum": ["x", "y"]}, "x-prompt": {"message": "A?"}},
		"d": {"type": "string", "default": "d", "x-prompt": "D?"},
		"l": {"type": "array", "items": {"type": "integer"}, "x-prompt": "L?"},
		"s": {"type": "string", "x-prompt": {"message": "S?", "items": [{"value": "css", "label": "Plain"}]}}}}`
	answers, asked := []string{"", "one", "1", "x, y", "", "1, 2", "sass", "css"}, ""
	e := &Engine{Prompt: func(_ context.Context, o Option, refused string) (answer string, _ error) {
		answer, answers, asked = answers[0], answers[1:], asked+refused+" "+o.Question+"\n"
		return answer, nil
	}}
	if got := outcome(t, e, schema, "--given=g"); got != `{"a":["x","y"],"d":"d","given":"g","l":[1,2],"s":"css","z":1}` {
		t.Errorf("got %s", got)
	}
	if want := " Z?\n--z is required Z?\n--z is \"one\", but must be an integer Z?\n A?\n D?\n L?\n S?\n--s: choose one of css S?\n"; asked != want {
		t.Errorf("asked:\n%s", asked)
	}
}
