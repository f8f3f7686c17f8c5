package scaffold

import (
	"context"
	"path"
	"slices"

	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/rules/preset"
)

// produceConfig gives only a new project a config, since its settings could break a
// running store.
func (*blocks) produceConfig(in preset.Input[InitOptions, none]) (made preset.Creation, err error) {
	project := in.Options.Project
	if project.File != "" {
		return made, nil
	}
	for _, dir := range folder.WithLiquid() {
		if names, err := in.Project.Files(path.Join(project.ThemeDir, dir)); err != nil || slices.ContainsFunc(names, isThemeFile) {
			return made, err
		}
	}
	m := project.Model(context.Background(), in.Project)
	if slices.ContainsFunc(m.Components(), func(c *component.Component) bool { return has(in.Project, c.Files[component.Liquid]) }) {
		return made, m.Err()
	}
	content, err := fill("smelt.config.ts", nil)
	return preset.Creation{Files: []preset.File{{Path: "smelt.config.ts", Content: content}}}, err
}
