package typings

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// HelperPath is where a project has the module that component tests import.
const HelperPath = "test/smelt.ts"

//go:embed helper/*.ts
var helperFiles embed.FS

// link matches a line of the helper that imports or re-exports names.
var link = regexp.MustCompile(`(?m)^(import|export)( type)? \{ (.+) \} from "(.+)";\n`)

var exported = regexp.MustCompile(`(?m)^export `)

// joiner makes one module of the helper's files. A bundler would drop their types.
type joiner struct {
	// texts holds the files that are still to be added, by the name that imports them.
	texts map[string]string
	// packages holds the names to import from each package.
	packages      map[string][]string
	body, exports strings.Builder
}

// add appends a file after those whose values it needs.
func (j *joiner) add(name string) {
	text, ok := j.texts[name]
	if !ok {
		return
	}
	delete(j.texts, name)
	for _, m := range link.FindAllStringSubmatch(text, -1) {
		verb, typeOnly, names, from := m[1], m[2], m[3], m[4]
		switch {
		case verb == "export":
			fmt.Fprintf(&j.exports, "export%s { %s };\n", typeOnly, names)
			j.add(from)
		case from[0] != '.':
			for _, imported := range strings.Split(names, ", ") {
				j.packages[from] = append(j.packages[from], strings.TrimSpace(typeOnly+" "+imported))
			}
		case typeOnly == "":
			j.add(from)
		}
	}
	if name != "./index" {
		j.body.WriteString("\n" + strings.TrimSpace(exported.ReplaceAllString(link.ReplaceAllString(text, ""), "")) + "\n")
	}
}

// Helper returns the test helper for a project with these theme and source folders.
func Helper(themeDir, src string) (string, error) {
	j := joiner{texts: map[string]string{}, packages: map[string][]string{}}
	entries, err := helperFiles.ReadDir("helper")
	if err != nil {
		return "", err
	}
	for _, entry := range entries {
		text, err := helperFiles.ReadFile("helper/" + entry.Name())
		if err != nil {
			return "", err
		}
		j.texts["./"+strings.TrimSuffix(entry.Name(), ".ts")] = string(text)
	}
	folders, err := json.Marshal(map[string]string{"theme": themeDir, "src": src})
	if err != nil {
		return "", err
	}
	j.texts["./project"] = "const folders = " + string(folders) + ";"
	j.add("./index")

	// The project's tsconfig may be stricter than ours. The types hold all the same.
	head := header + "// @ts-nocheck\n"
	for _, from := range slices.Sorted(maps.Keys(j.packages)) {
		names := slices.Compact(slices.Sorted(slices.Values(j.packages[from])))
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			value, isType := strings.CutPrefix(name, "type ")
			return isType && slices.Contains(names, value)
		})
		head += fmt.Sprintf("import { %s } from %q;\n", strings.Join(names, ", "), from)
	}
	return head + "\n" + j.exports.String() + j.body.String(), nil
}

// HasHelper reports whether the project has a test helper that Smelt wrote.
func HasHelper(t *tree.Tree) (bool, error) {
	old, err := t.Get(HelperPath)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return isOurs(old.Content), err
}

// RenewHelper stages the test helper in a project that has it.
func RenewHelper(themeDir string) tree.Rule {
	return rules.New("types", func(_ context.Context, t *tree.Tree) error {
		if found, err := HasHelper(t); !found {
			return err
		}
		text, err := Helper(themeDir, t.Layers()[0].Src)
		if err != nil {
			return err
		}
		return t.Write(HelperPath, text)
	})
}
