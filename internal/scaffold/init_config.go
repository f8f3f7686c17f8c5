package scaffold

import (
	"context"
	"encoding/json"
	"path"
	"slices"

	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/rules/preset"
	"github.com/smelt/smelt/rules/template"
)

type configAddons struct {
	Assets  []string
	Plugins []pluginEntry
}

// A pluginEntry is one of the config's `plugins`.
type pluginEntry struct {
	Name      string   `json:"-"`
	Type      string   `json:"type"`
	Extension string   `json:"extension"`
	Command   []string `json:"command"`
	Inputs    []string `json:"inputs"`
	Cache     bool     `json:"cache"`
}

// produceConfig writes a config where there is none and one is needed. For a config
// that is there, it says what to add.
func (b *blocks) produceConfig(in preset.Input[InitOptions, configAddons]) (made preset.Creation, err error) {
	project := in.Options.Project
	plugins := []template.Options{}
	for _, p := range in.Addons.Plugins {
		entry, err := json.Marshal(p)
		if err != nil {
			return made, err
		}
		plugins = append(plugins, template.Options{"name": p.Name, "json": string(entry)})
		if !slices.ContainsFunc(project.Plugins, func(own config.Plugin) bool { return own.Extension == "."+p.Extension }) {
			made.Suggestions = append(made.Suggestions, byHand(project.File, "add to `plugins`: \""+p.Name+"\": "+string(entry)).Suggestions...)
		}
	}
	for _, entry := range in.Addons.Assets {
		if !slices.Contains(project.Assets, entry) {
			made.Suggestions = append(made.Suggestions, byHand(project.File, "add to `assets`: \""+entry+`"`).Suggestions...)
		}
	}
	if project.File != "" {
		return made, nil
	}
	isNew, err := isNewProject(in)
	if err != nil || !isNew && len(plugins) == 0 {
		return preset.Creation{}, err
	}
	content, err := fill("smelt.config.ts", template.Options{"isNew": isNew, "plugins": plugins, "assets": append([]string{}, in.Addons.Assets...)})
	return preset.Creation{Files: []preset.File{{Path: "smelt.config.ts", Content: content}}, Addons: []preset.Addon{b.theme.Addon(themeAddons{Shared: isNew})}}, err
}

// isNewProject reports whether there is no Liquid yet. Only then does the config get
// the settings that could break a running store.
func isNewProject(in preset.Input[InitOptions, configAddons]) (bool, error) {
	project := in.Options.Project
	for _, dir := range folder.WithLiquid() {
		if names, err := in.Project.Files(path.Join(project.ThemeDir, dir)); err != nil || slices.ContainsFunc(names, isThemeFile) {
			return false, err
		}
	}
	m := project.Model(context.Background(), in.Project)
	return !hasComponents(m), m.Err()
}
