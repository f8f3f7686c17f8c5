package symbol

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

// maxResults bounds a search, since editors ask again as more is typed.
const maxResults = 200

// Search returns the files, settings and translations whose names hold the letters of
// query in that order, those that hold it whole first.
func Search(m *model.Theme, query string) (items []Item) {
	type candidate struct {
		Symbol
		kind   Kind
		detail string
	}
	var all []candidate
	m.LoadSchemas(m.Components())
	settings := slices.Clone(infer.ThemeSettings(m).InOrder())
	for _, f := range m.Files() {
		if f.Is.Name != "" {
			all = append(all, candidate{File(m, f), KindFile, f.Is.Folder})
		}
		if f.Kind == model.Section || f.Kind == model.Block {
			own := infer.SettingsOf(m, f)
			settings = append(append(settings, own.InOrder()...), own.OfBlocks().InOrder()...)
		}
	}
	for _, s := range settings {
		all = append(all, candidate{Setting(m, s), KindSetting, nameOf(s.File)})
	}
	for key := range model.Translations(m.DefaultLocale(false)) {
		all = append(all, candidate{translation{m, key, false}, KindTranslation, "locales"})
	}
	query = strings.ToLower(query)
	for _, exact := range []bool{true, false} {
		for _, c := range all {
			name := strings.ToLower(c.Name())
			if len(items) == maxResults || strings.Contains(name, query) != exact || !holdsLetters(name, query) {
				continue
			}
			// Placing a component's setting exactly would take running its schema again.
			var places []Location
			if s, ok := c.Symbol.(setting); ok && s.File.Owner != nil && name != query {
				places = []Location{whole(m, s.File.Owner.Files[component.Schema])}
			} else {
				places = c.Definitions()
			}
			if len(places) > 0 {
				items = append(items, Item{Name: c.Name(), Detail: c.detail, Kind: c.kind, Location: places[0]})
			}
		}
	}
	return items
}

func holdsLetters(name, letters string) (found bool) {
	for _, r := range letters {
		if _, name, found = strings.Cut(name, string(r)); !found {
			return false
		}
	}
	return true
}
