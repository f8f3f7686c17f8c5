//go:build e2e

package toolchain

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/smelt/smelt/internal/engine/treetest"
)

// LiquidJS refuses most of the lax forms, or reads them in a way of its own. So each
// fixed form must render what Shopify's lax parser makes of the original.
func TestFixedLiquidRendersAsBefore(t *testing.T) {
	cases := [][2]string{
		{"{% if(a == 'x') %}yes{% endif %}", "yes"},
		{"{% assign c = {{a}} %}{{ c }}", "x"},
		{"{% capture 'c' %}hi{% endcapture %}{{ c }}", "hi"},
		{"{{ a. }}", "x"},
		{"{{ list.[0] }}", "first"},
		{"{{ a | }}", "x"},
		{"{{ a | append, 'b' }}", "xb"},
		{"{{ a | replace: 'x': 'y' }}", "y"},
		{"{{ a\u00a0| upcase }}", "X"},
		{"{% render 'pic' with size: 2 %}", "2"},
		{"{% render 'pic',, size: 3 %}", "3"},
		{"{% if a %}yes{% endif a %}", "yes"},
	}
	theme := workshop(t)
	s := shop{t, filepath.Join(theme, "../flat")}
	put(t, s.dir, "snippets/pic.liquid", "{{ size }}")
	for i, c := range cases {
		put(t, s.dir, fmt.Sprintf("snippets/%d.liquid", i), c[0])
	}
	s.run(0, "check", "--fix")
	put(t, theme, "render.ts", `import { Liquid } from "liquidjs";
const liquid = new Liquid({ root: "../flat/snippets", extname: ".liquid" });
console.log(liquid.renderFileSync(process.argv[2]!, { a: "x", list: ["first"] }));`)
	for i, c := range cases {
		fixed := s.read(fmt.Sprintf("snippets/%d.liquid", i))
		if got := strings.TrimSpace(node(t, theme, "render.ts", fmt.Sprint(i))); got != c[1] || fixed == c[0] {
			t.Errorf("%s became %s, which renders %q, not %q", c[0], fixed, got, c[1])
		}
	}
}

func TestSARIFFitsItsSchema(t *testing.T) {
	// This module has a copy of the schema that OASIS publishes.
	download := exec.Command("go", "mod", "download", "-json", "github.com/securego/gosec/v2@v2.29.0")
	download.Dir = t.TempDir()
	out, err := download.Output()
	treetest.Must(t, err)
	var module struct{ Dir string }
	treetest.Must(t, json.Unmarshal(out, &module))
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(filepath.Join(module.Dir, "report/sarif/testdata/sarif-schema-2.1.0.json"))
	treetest.Must(t, err)

	clean, wrong := t.TempDir(), t.TempDir()
	put(t, clean, "sections/a.liquid", "")
	put(t, wrong, "snippets/a b#é.liquid", "{% if a && b %}{{ x | nope }}")
	put(t, wrong, ".theme-check.yml", "require: a.js")
	for _, dir := range []string{clean, wrong, t.TempDir()} {
		_, stdout, _ := smelt(t, "-C", dir, "check", "--format", "sarif")
		log, err := jsonschema.UnmarshalJSON(strings.NewReader(stdout))
		treetest.Must(t, err)
		treetest.Must(t, schema.Validate(log))
	}
}

func TestTypesRefuseWrongProps(t *testing.T) {
	theme := workshop(t)
	put(t, theme, "src/right.ts", propsStart+`{ a: { type: "product[]", optional: true }, b: {} }); export const type: "product[]" = props.a.type;`)
	put(t, theme, "src/right-too.ts", strings.Replace(propsStart, "smelt/", "@augeo/smelt/", 1)+`{});`)
	put(t, theme, "src/wrong-key.ts", propsStart+`{ a: { type: "string", required: true } });`)
	put(t, theme, "src/wrong-type.ts", propsStart+`{ a: { type: "String" } });`)
	out, _ := tool(theme, "tsc", "--strict", "--noEmit", "--types", "node")
	if (shop{T: t}).has(out, "src/wrong-key.ts(", "src/wrong-type.ts("); strings.Contains(out, "src/right") || strings.Contains(out, "smelt-env") {
		t.Error(out)
	}
}
