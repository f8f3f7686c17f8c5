package scaffold

import (
	"github.com/smelt/smelt/rules/preset"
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
