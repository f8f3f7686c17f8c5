package scaffold

import (
	"path"

	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/template"
)

type testAddons struct {
	// Sections holds the IDs of new sections, which get a first test.
	Sections []string
	// Store asks for the store's tests.
	Store bool
}

func (b *blocks) produceTests(in preset.Input[InitOptions, testAddons]) (made preset.Creation, err error) {
	helper, err := testHelper(in.Project, in.Options.Project.ThemeDir)
	if err != nil {
		return made, err
	}
	if in.Addons.Store {
		if made.Files, err = fillFolder("store/tests", in.Options.src, template.Options{"helper": helperFrom(in.Options.src)}); err != nil {
			return made, err
		}
	}
	made.Files = append(made.Files, helper)
	for _, id := range in.Addons.Sections {
		test, err := componentFiles(in.Options.src, id, slotOptions{Test: true})
		if err != nil {
			return made, err
		}
		made.Files = append(made.Files, test...)
	}
	ignored := lineAddons{Lines: []string{path.Dir(typings.HelperPath) + "/**"}}
	made.Addons = []preset.Addon{
		b.scripts.Addon(packageAddons{
			Scripts:         map[string]string{"test": "smelt build && vitest run --passWithNoTests"},
			DevDependencies: map[string]string{"vitest": "^3.2.0", "liquidjs": "^10.31.0", "jsdom": "^27.0.0", "@types/node": "^20.19.0"},
		}),
		b.ci.Addon(ciAddons{Commands: []string{"npm test"}}),
		b.tsconfig.Addon(tsconfigAddons{Include: []string{path.Dir(typings.HelperPath)}, Exclude: []string{"node_modules"}}),
		b.shopifyignore.Addon(ignored),
		b.themeCheck.Addon(ignored),
		b.attributes.Addon(lineAddons{Lines: []string{pattern(typings.HelperPath) + generated}}),
		b.prettier.Addon(lineAddons{Lines: []string{"/" + typings.HelperPath}}),
	}
	return made, nil
}
