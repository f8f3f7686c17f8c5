package internal

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/smelt/smelt/"

// layers lists the module's folders, each of which may import only those after it.
var layers = []string{
	"example", "cmd", "internal/release", "internal/lsp", "internal/dev", "internal/refactor", "internal/scaffold",
	"rules/ruletest", "rules/preset", "rules/schematic", "rules/theme", "rules/template",
	"internal/theme", "internal/js", "internal/diag",
	"sinks", "sources", "rules", "internal/engine", "tree", "internal/syntax", "internal/sys",
}

func layerOf(pkg string) int {
	return slices.IndexFunc(layers, func(dir string) bool { return strings.HasPrefix(pkg+"/", module+dir+"/") })
}

func TestEachFolderImportsOnlyThoseBelowIt(t *testing.T) {
	entries, err := os.ReadDir(".")
	if folders := slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !e.IsDir() }); err != nil || len(folders) > 12 {
		t.Errorf("internal/ has %d folders: %v", len(folders), err)
	}
	out, err := exec.Command("go", "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		packages := strings.Fields(line)
		for _, imported := range packages[min(len(packages), 1):] {
			if own := layerOf(packages[0]); own < 0 || strings.HasPrefix(imported, module) && layerOf(imported) < own {
				t.Errorf("%s may not import %s", packages[0], imported)
			}
		}
	}
}
