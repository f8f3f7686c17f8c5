//go:build e2e

package toolchain

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
)

const trialFile = "sections/trial.liquid"

// trialSection has one mistake on each of its first lines, and then none.
const trialSection = `{{ shop.name | nope }}
<img src="a.png" alt="">
{{ 'no.such.text' | t }}
{{ product.titel }}
TODO
{% schema %}{ "name": "Trial", "limit": "one", "settings": [
  { "type": "text", "id": "heading", "label": "Heading" }
] }{% endschema %}
<section>{{ product.title }} {{ section.settings.heading }}</section>
{% stylesheet %}
  a { color: red; }
{% endstylesheet %}
`

// The lines of trialSection.
const (
	wrongFilter = iota + 1
	wrongHTML
	wrongTranslation
	wrongProperty
	wrongForOwnCheck
	wrongSchema
)

// The places in trialSection at which a language server is asked.
const (
	inProperty = "<section>{{ product.ti"
	inSetting  = "section.settings.he"
	inTag      = "<sec"
	inCSS      = "a { col"
)

// A trial is what one tool has done with trialSection.
type trial struct {
	// Lines holds those with a finding.
	Lines []int
	// Completions and Renamed hold, by place, what is offered there and which files a rename changes.
	Completions, Renamed map[string][]string
}

func (r trial) finds(lines ...int) bool {
	return !slices.ContainsFunc(lines, func(line int) bool { return !slices.Contains(r.Lines, line) })
}

func (r trial) offers(place, label string) bool { return slices.Contains(r.Completions[place], label) }

// TestComparisonTable tries the README's table on Smelt, Theme Check and Shopify's language server.
// Checks that are written in Go are tried in TestAProgramsRulesAndChecksRun.
func TestComparisonTable(t *testing.T) {
	dir := trialTheme(t)
	trials := []trial{tryServer(t, dir, "smelt"), tryThemeCheck(t, dir), tryServer(t, dir, "shopify")}
	for _, r := range trials {
		if slices.Max(r.Lines) > wrongSchema {
			t.Fatalf("a correct line has a finding: %v", r.Lines)
		}
	}
	ofAll := map[string]func(trial) bool{
		"Checks Liquid, HTML, schemas and locales":             func(r trial) bool { return r.finds(wrongFilter, wrongHTML, wrongSchema, wrongTranslation) },
		"Finds a misspelled property, such as `product.titel`": func(r trial) bool { return r.finds(wrongProperty) },
		"Runs your own checks":                                 func(r trial) bool { return r.finds(wrongForOwnCheck) },
		"Completes Liquid and settings":                        func(r trial) bool { return r.offers(inProperty, "title") && r.offers(inSetting, "heading") },
		"Completes HTML and CSS":                               func(r trial) bool { return r.offers(inTag, "section") && r.offers(inCSS, "color") },
		"Renames a setting, also in the saved pages":           func(r trial) bool { return slices.Contains(r.Renamed[inSetting], "templates/index.json") },
	}
	// Shopify's two tools are Node programs that build nothing, so they must have a "No" in these rows.
	built := buildWithoutNode(t)
	ofSmelt := map[string]bool{
		"Runs without Node": built.section != "",
		"Keeps a component's files in one folder, with a typed schema": containsAll(built.section, "<p>a</p>", "{% stylesheet %}", "{% javascript %}", `"name": "A"`),
		"Bundles scripts and CSS, and shares libraries between them":   strings.Contains(built.section, "color: teal") && built.copiesOfLibrary == 1,
		"Swaps a changed module without reloading the page":            false, // there is no such feature to try
	}

	_, table, _ := strings.Cut(readFile(t, "../../README.md"), "| | Smelt | Theme Check | Shopify's language server |")
	table, _, _ = strings.Cut(table, "\n\n")
	rows := strings.Split(table, "\n")[2:]
	if len(rows) != len(ofAll)+len(ofSmelt) {
		t.Errorf("the table has %d rows, and the test %d", len(rows), len(ofAll)+len(ofSmelt))
	}
	for _, row := range rows {
		cells := strings.Split(strings.Trim(row, "| "), " | ")
		claim := cells[0]
		for column, r := range trials {
			holds, known := ofSmelt[claim]
			if holds = holds && column == 0; ofAll[claim] != nil {
				holds, known = ofAll[claim](r), true
			}
			if says := cells[1+column]; !known || holds != (says != "No") {
				t.Errorf("%s: column %d says %q, but the test gives %v (it knows the row: %v)", claim, 1+column, says, holds, known)
			}
		}
	}
}

// trialTheme returns a theme without components, with every check on and one of its own for each tool.
func trialTheme(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(workshop(t), "../flat")
	for name, content := range map[string]string{
		trialFile:                 trialSection,
		"layout/theme.liquid":     "{{ content_for_header }}{{ content_for_layout }}",
		"locales/en.default.json": `{"hello": "Hello"}`,
		"templates/index.json":    `{"sections": {"a": {"type": "trial", "settings": {"heading": "Hi"}}}, "order": ["a"]}`,
		".theme-check.yml":        "extends: theme-check:all\nrequire: ./todo.cjs\nNoTodo:\n  enabled: true\n",
		"todo.cjs": `exports.checks = [{
  meta: { code: "NoTodo", name: "No TODO", docs: {}, type: "LiquidHtml", severity: 0, schema: {}, targets: [] },
  create: (context) => ({
    async TextNode({ value, position }) {
      if (value === "TODO") context.report({ message: "a TODO is left", startIndex: position.start, endIndex: position.end });
    },
  }),
}];`,
		"smelt.config.json": `{"rules": [{"path": "./todo.ts", "after": "inject-schema"}]}`,
		"todo.ts": `export default () => (tree, context) => {
  const file = "` + trialFile + `";
  context.report({ file, line: tree.readText(file).split("\n").indexOf("TODO") + 1, message: "a TODO is left" });
};`,
	} {
		put(t, dir, name, content)
	}
	return dir
}

func tryServer(t *testing.T, dir, server string) (r trial) {
	t.Helper()
	driver, _ := filepath.Abs("../../.ci/node/language-server.ts")
	treetest.Must(t, json.Unmarshal([]byte(node(t, dir, driver, server, trialFile, inProperty, inSetting, inTag, inCSS)), &r))
	return r
}

func tryThemeCheck(t *testing.T, dir string) (r trial) {
	t.Helper()
	driver, _ := filepath.Abs("../../.ci/node/theme-check.ts")
	out := node(t, dir, driver, dir, "--all")
	for line := 1; line <= strings.Count(trialSection, "\n"); line++ {
		if strings.Contains(out, fmt.Sprintf("%s:%d: ", trialFile, line)) {
			r.Lines = append(r.Lines, line)
		}
	}
	return r
}

type trialBuild struct {
	section         string
	copiesOfLibrary int
}

// buildWithoutNode builds two sections that import one library, with nothing on the PATH.
func buildWithoutNode(t *testing.T) (b trialBuild) {
	t.Helper()
	s := shop{t, t.TempDir()}
	put(t, s.dir, "smelt.config.ts", "export default { sharedScripts: true };")
	put(t, s.dir, "node_modules/library/index.js", `export const greet = () => console.log("from the library");`)
	put(t, s.dir, "node_modules/library/style.css", "a { color: teal }")
	for _, name := range []string{"a", "b"} {
		stem := "src/sections/" + name + "/" + name
		put(t, s.dir, stem+".liquid", "<p>"+name+"</p>")
		put(t, s.dir, stem+".css", "p { margin: 0 }")
		put(t, s.dir, stem+".ts", `import { greet } from "library"; import "library/style.css"; greet();`)
		put(t, s.dir, stem+".schema.ts", `import { defineSchemaSection } from "smelt/schema"; export const schema = defineSchemaSection({ name: "A" });`)
	}
	cmd := exec.CommandContext(t.Context(), "smelt", "-C", s.dir, "build")
	cmd.Env = append(cmd.Environ(), "PATH=")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	files, _ := filepath.Glob(filepath.Join(s.dir, "*/built--*"))
	for _, name := range files {
		b.copiesOfLibrary += strings.Count(readFile(t, name), "from the library")
	}
	b.section = s.read("sections/built--sections--a.liquid")
	return b
}

func containsAll(text string, parts ...string) bool {
	return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
}
