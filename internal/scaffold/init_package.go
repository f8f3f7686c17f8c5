package scaffold

import (
	"maps"
	"slices"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/rules/template"
)

type tsconfigAddons struct{ Include, Exclude []string }

func (b *blocks) produceTSConfig(in preset.Input[InitOptions, tsconfigAddons]) (preset.Creation, error) {
	if has(in.Project, "jsconfig.json") && !has(in.Project, "tsconfig.json") {
		return preset.Creation{}, nil // a tsconfig would take its place, and its paths with it
	}
	content, err := fill("tsconfig.json", template.Options{
		"src": in.Options.src, "include": append([]string{in.Options.src, "smelt.config.ts"}, in.Addons.Include...), "exclude": in.Addons.Exclude,
	})
	made := preset.Creation{Files: []preset.File{{Path: "tsconfig.json", Content: content}}, Addons: []preset.Addon{
		b.scripts.Addon(packageAddons{Scripts: map[string]string{"typecheck": "tsc"}, DevDependencies: map[string]string{"typescript": "^5.9.0"}}),
		b.ci.Addon(ciAddons{Commands: []string{"npm run typecheck"}}),
	}}
	return made, err
}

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
			root, err := file.JSON(diag.BadOption)
			if err != nil {
				return made, err
			}
			switch owner, value := root.Get(group.key), jsonc.NewString(group.entries[name]); {
			case !root.Is(jsonc.Object) || owner != nil && !owner.Is(jsonc.Object):
				return made, diag.Fail(file.At(0, diag.Errorf(diag.BadOption, "`%s` cannot be added to", group.key).Fix("Make the file and its `%s` objects.", group.key)))
			case owner.Get(name) != nil || root.Get(group.rival).Get(name) != nil:
			case owner == nil:
				file.Text = jsonc.AddMember(file.Text, root, group.key, jsonc.NewObject().Set(name, value))
			default:
				file.Text = jsonc.AddMember(file.Text, owner, name, value)
			}
		}
	}
	made.Files = []preset.File{{Path: file.Name, Content: file.Encode(file.Text), Update: true}}
	made.Addons = []preset.Addon{b.ci.Addon(ciAddons{Commands: []string{"npm run check"}})}
	if in.Options.Install {
		made.Tasks = []schematic.Task{schematic.InstallPackages()}
	} else if !has(in.Project, "node_modules") {
		made.Notes = []string{"npm install\tget the tools that package.json lists"}
	}
	return made, nil
}

type ciAddons struct{ Commands []string }

func (*blocks) produceCI(in preset.Input[InitOptions, ciAddons]) (preset.Creation, error) {
	content, err := fill("workflow.yml", template.Options{"commands": in.Addons.Commands})
	return preset.Creation{Files: []preset.File{{Path: ".github/workflows/theme.yml", Content: content}}}, err
}
