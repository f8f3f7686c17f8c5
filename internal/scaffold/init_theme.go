package scaffold

import (
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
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
