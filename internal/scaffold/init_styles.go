package scaffold

import (
	"path"
	"strings"

	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/template"
)

func (b *blocks) produceSass(in preset.Input[InitOptions, none]) (preset.Creation, error) {
	src := in.Options.src
	return preset.Creation{Addons: []preset.Addon{
		b.scripts.Addon(packageAddons{DevDependencies: map[string]string{"sass": "^1.93.0"}}),
		b.config.Addon(configAddons{Plugins: []pluginEntry{{
			Name: "sass", Type: "stylesheets", Extension: "scss", Cache: true,
			// Without --no-charset, a mark could land in the middle of the file that Shopify joins.
			Command: []string{"sass", "--stdin", "--no-charset", "--load-path={dir}", "--load-path=" + src},
			Inputs:  []string{src + "/**/_*.scss"},
		}}}),
	}}, nil
}

// produceTailwind gives Tailwind's file an extension of its own. As a plugin for .css,
// it would run for every component after each change to any Liquid.
func (b *blocks) produceTailwind(in preset.Input[InitOptions, none]) (preset.Creation, error) {
	const entry, version = "tailwind.pcss", "^4.1.0"
	src, pages := in.Options.src, path.Join(in.Options.Project.ThemeDir, "{layout,templates}/**/*.liquid")
	content, err := fill(entry, template.Options{"pages": strings.Repeat("../", strings.Count(src, "/")+1) + pages})
	return preset.Creation{
		Files: []preset.File{{Path: path.Join(src, entry), Content: content}},
		Addons: []preset.Addon{
			b.scripts.Addon(packageAddons{DevDependencies: map[string]string{"tailwindcss": version, "@tailwindcss/cli": version}}),
			b.theme.Addon(themeAddons{Stylesheets: []string{"built--tailwind.css"}}),
			b.config.Addon(configAddons{Assets: []string{"@/" + entry}, Plugins: []pluginEntry{{
				Name: "tailwind", Type: "stylesheets", Extension: "pcss", Cache: true,
				Command: []string{"tailwindcss", "--input", "{file}"},
				Inputs:  []string{src + "/**/*.{liquid,ts,pcss}", pages},
			}}}),
		},
	}, err
}
