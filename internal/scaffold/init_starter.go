package scaffold

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/rules/preset"
)

const starterID = "sections/welcome"

type starterAddons struct {
	// NewTheme says that the layout, settings and texts that the store needs are being written.
	NewTheme bool
}

func (b *blocks) produceStarter(in preset.Input[InitOptions, starterAddons]) (made preset.Creation, err error) {
	m := in.Options.Project.Model(context.Background(), in.Project)
	if m.Component(starterID) != nil || m.Err() != nil || hasComponents(m) {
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
