package scaffold

import (
	"maps"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/rules/template"
)

const checkCommand = "smelt build --check --strict"

type packageAddons struct{ Scripts, DevDependencies map[string]string }

func (b *blocks) producePackage(in preset.Input[InitOptions, packageAddons]) (made preset.Creation, err error) {
	file := source.Editable{File: source.File{Name: "package.json", Text: "{\n  \"private\": true,\n  \"type\": \"module\"\n}\n"}}
	if has(in.Project, file.Name) {
		if file, err = source.Edit(in.Project, file.Name); err != nil {
			return made, err
		}
	}
	for _, group := range []struct {
		key, rival string
		entries    map[string]string
	}{{"scripts", "", in.Addons.Scripts}, {"devDependencies", "dependencies", in.Addons.DevDependencies}} {
		for _, name := range slices.Sorted(maps.Keys(group.entries)) {
			if err := addEntry(&file, group.key, name, jsonc.NewString(group.entries[name]), group.rival); err != nil {
				return made, err
			}
		}
	}
	made.Files = []preset.File{{Path: file.Name, Content: file.Encode(file.Text), Update: true}}
	check := "npm run check"
	root, _ := file.JSON(diag.BadOption) // addEntry has parsed it
	scripts := root.Get("scripts")
	if !strings.Contains(scripts.Get("check").Str(), "smelt") {
		check = "npx --no -- " + checkCommand // the script of that name is the project's own
	}
	made.Addons = []preset.Addon{b.ci.Addon(ciAddons{Commands: []string{"npx --no -- smelt check --format github", check}})}
	if in.Options.Install {
		made.Tasks = []schematic.Task{schematic.InstallPackages()}
	} else if !has(in.Project, "node_modules") {
		made.Suggestions = []preset.Suggestion{{Action: "smelt init --install", Reason: "install the packages that package.json lists"}}
	}
	if test := in.Addons.Scripts["test"]; test != "" && !strings.Contains(scripts.Get("test").Str(), "vitest") {
		made.Suggestions = append(made.Suggestions, byHand(file.Name, "add to the `test` script: "+test).Suggestions...)
	}
	return made, nil
}

// npmPlaceholder is the `test` script that `npm init` writes.
const npmPlaceholder = `echo "Error: no test specified" && exit 1`

// addEntry adds to one of a JSON file's top objects, unless that or its rival has the name.
// npm's placeholder does not count.
func addEntry(file *source.Editable, group, name string, value *jsonc.Value, rival string) error {
	root, err := file.JSON(diag.BadOption)
	if err != nil {
		return err
	}
	switch owner := root.Get(group); {
	case !root.Is(jsonc.Object) || owner != nil && !owner.Is(jsonc.Object):
		return diag.Fail(file.At(0, diag.Errorf(diag.BadOption, "Smelt cannot add an entry to `%s`", group).Fix("Make sure that the file and its `%s` are both JSON objects.", group)))
	case owner.Get(name) != nil && owner.Get(name).Str() != npmPlaceholder || root.Get(rival).Get(name) != nil:
	default:
		file.Text, err = jsonc.SetAt(file.Text, []string{group, name}, value)
	}
	return err
}

type ciAddons struct{ Commands []string }

func (*blocks) produceCI(in preset.Input[InitOptions, ciAddons]) (preset.Creation, error) {
	content, err := fill("workflow.yml", template.Options{"commands": in.Addons.Commands})
	return preset.Creation{Files: []preset.File{{Path: ".github/workflows/theme.yml", Content: content}}}, err
}
