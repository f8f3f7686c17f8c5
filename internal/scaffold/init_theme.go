package scaffold

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/tree"
)

type themeAddons struct {
	// Home holds the IDs of the sections on the home page.
	Home []string
	// Store says that the store's components are there for the templates to use.
	Store bool
	// Stylesheets names more assets for the layout to load.
	Stylesheets []string
	// Shared is set if the config that init writes has sharedScripts.
	Shared bool
}

func (b *blocks) produceTheme(in preset.Input[InitOptions, themeAddons]) (made preset.Creation, err error) {
	dir := in.Options.Project.ThemeDir
	for _, pages := range []string{folder.Layout, folder.Templates} {
		if names, err := in.Project.Files(path.Join(dir, pages)); err != nil || slices.ContainsFunc(names, isThemeFile) {
			if awaitsImport(in) {
				made.Suggestions = []preset.Suggestion{{Action: "smelt import", Reason: "turn the theme's own sections, blocks and snippets into components"}}
			}
			made.Suggestions = append(made.Suggestions, missingStylesheets(in)...)
			return made, err
		}
	}
	options := template.Options{"name": infoName(in.Options.Name), "store": in.Addons.Store, "shared": in.Addons.Shared || in.Options.Project.SharedScripts,
		"stylesheets": append([]string{"base.css"}, in.Addons.Stylesheets...)}
	if made.Files, err = fillFolder("theme", dir, options); err != nil {
		return made, err
	}
	i := slices.IndexFunc(made.Files, func(f preset.File) bool { return strings.HasSuffix(f.Path, defaultLocale) })
	if made.Files[i], err = intoLocale(in.Project, made.Files[i]); err != nil {
		return made, err
	}
	made.Addons = []preset.Addon{b.starter.Addon(starterAddons{NewTheme: true})}
	if in.Addons.Store {
		pages, err := fillFolder("store/theme", dir, nil)
		made.Files = append(made.Files, pages...)
		return made, err
	}
	pages, err := fillFolder("bare", dir, nil)
	if err != nil {
		return made, err
	}
	made.Files = append(made.Files, pages...)
	// Shopify refuses a JSON template without sections.
	home := preset.File{Path: path.Join(dir, "templates/index.liquid"), Content: "<h1>{{ shop.name | escape }}</h1>\n"}
	if len(in.Addons.Home) > 0 {
		sections, order := jsonc.NewObject(), &jsonc.Value{Kind: jsonc.Array}
		for _, id := range in.Addons.Home {
			_, built, _ := component.Identify(id)
			sections.Set(path.Base(id), jsonc.NewObject().Set("type", jsonc.NewString(built)))
			order.Items = append(order.Items, jsonc.NewString(path.Base(id)))
		}
		home.Path, home.Content = path.Join(dir, "templates/index.json"), jsonc.NewObject().Set("sections", sections).Set("order", order).Indented()+"\n"
	}
	made.Files = append(made.Files, home)
	return made, nil
}

// missingStylesheets returns the lines that the theme's own layout still needs.
func missingStylesheets(in preset.Input[InitOptions, themeAddons]) (steps []preset.Suggestion) {
	name := path.Join(in.Options.Project.ThemeDir, folder.Layout, "theme.liquid")
	layout, _ := source.Read(in.Project, name) // one that cannot be read lacks them all
	for _, asset := range in.Addons.Stylesheets {
		if !strings.Contains(layout.Text, asset) {
			steps = append(steps, byHand(name, "add to the head: {{ '"+asset+"' | asset_url | stylesheet_tag }}").Suggestions...)
		}
	}
	return steps
}

// infoName shortens a theme's name for `theme_name`, of which Shopify is reported to
// refuse more than 25 characters.
func infoName(name string) string {
	letters := []rune(name)
	return strings.TrimSpace(string(letters[:min(len(letters), 25)]))
}

func isThemeFile(name string) bool {
	return path.Base(name)[0] != '.' && (path.Ext(name) == ".liquid" || path.Ext(name) == ".json")
}

const defaultLocale = ".default.json"

// intoLocale moves the texts of a new default locale into the project's, if it has
// one, since Shopify refuses a second.
func intoLocale(project *tree.Tree, locale preset.File) (preset.File, error) {
	names, err := project.Files(path.Dir(locale.Path))
	i := slices.IndexFunc(names, func(name string) bool { return isThemeFile(name) && strings.HasSuffix(name, defaultLocale) })
	if i < 0 {
		return locale, err
	}
	file, err := source.Edit(project, names[i])
	if err != nil {
		return locale, err
	}
	texts, err := source.File{Text: locale.Content}.JSON(diag.BadOption)
	for _, group := range texts.Children() {
		for _, entry := range group.Children() {
			if err := addEntry(&file, group.Key, entry.Key, jsonc.NewString(entry.Text), ""); err != nil {
				return locale, err
			}
		}
	}
	return preset.File{Path: names[i], Content: file.Encode(file.Text), Update: true}, err
}

// awaitsImport reports whether the theme has files of its own to import. Beside built
// ones, they are likely those that an import has left.
func awaitsImport(in preset.Input[InitOptions, themeAddons]) (found bool) {
	for _, kind := range component.Kinds() {
		nodes, _ := in.Project.List(path.Join(in.Options.Project.ThemeDir, kind.Folder()))
		for _, n := range nodes {
			if text, _ := in.Project.Read(n.Path); component.IsBuilt(n.Name()) || component.HasKeptBanner(n.Path, text) {
				return false
			}
			found = found || path.Ext(n.Path) == ".liquid"
		}
	}
	return found
}

const starterID = "sections/welcome"

type starterAddons struct {
	// NewTheme says that the layout, settings and texts that the store needs are being written.
	NewTheme bool
}

func (b *blocks) produceStarter(in preset.Input[InitOptions, starterAddons]) (made preset.Creation, err error) {
	m := in.Options.Project.Model(context.Background(), in.Project)
	if m.Component(starterID) != nil || m.Err() != nil || slices.ContainsFunc(m.Components(), func(c *component.Component) bool { return has(in.Project, c.Files[component.Liquid]) }) {
		return made, m.Err()
	}
	// The store renders the baseline's button, and must not shadow a layer's components.
	if in.Addons.NewTheme && m.Component("components/button") != nil {
		made.Files, err = fillFolder("store/src", in.Options.src, nil)
		shadows := func(f preset.File) bool {
			return m.Component(strings.TrimPrefix(path.Dir(f.Path), in.Options.src+"/")) != nil
		}
		if !slices.ContainsFunc(made.Files, shadows) {
			made.Addons = []preset.Addon{b.theme.Addon(themeAddons{Store: true}), b.tests.Addon(testAddons{Store: true})}
			return made, err
		}
	}
	made.Addons = []preset.Addon{b.theme.Addon(themeAddons{Home: []string{starterID}}), b.tests.Addon(testAddons{Sections: []string{starterID}})}
	made.Files, err = componentFiles(in.Options.src, starterID, slotOptions{Liquid: true, Stylesheet: true, Schema: true})
	return made, err
}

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
