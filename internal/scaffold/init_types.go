package scaffold

import (
	"context"
	"path"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/template"
)

func (b *blocks) produceTypes(in preset.Input[InitOptions, none]) (preset.Creation, error) {
	name := path.Join(in.Options.src, typings.FileName)
	// What `smelt types` would replace is Smelt's own, perhaps from an older version.
	written, err := typings.Write()(context.Background(), in.Project)
	if err != nil {
		return preset.Creation{}, err
	}
	return preset.Creation{
		Files:  []preset.File{{Path: name, Content: typings.Text(), Update: !diag.Failed(written.Diagnostics())}},
		Addons: []preset.Addon{b.attributes.Addon(lineAddons{Lines: []string{pattern(name) + generated}})},
	}, nil
}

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
