package refs

import (
	"errors"
	"io/fs"
	"path"

	"github.com/smelt/smelt/internal/component"
	"github.com/smelt/smelt/tree"
)

// HandWritten returns the paths, within the theme, of the Liquid and JSON files
// that can name others and that no build made.
func HandWritten(t *tree.Tree, themeDir string) (names []string, err error) {
	const settingsData = "config/settings_data.json"
	if found, err := t.Exists(path.Join(themeDir, settingsData)); err != nil {
		return nil, err
	} else if found {
		names = append(names, settingsData)
	}
	listings, err := listingFolders(t, themeDir)
	if err != nil {
		return nil, err
	}
	for _, folder := range append([]string{"blocks", "layout", "sections", "snippets", "templates"}, listings...) {
		dir, kind := path.Join(themeDir, folder), path.Base(folder)
		err := t.Walk(dir, func(n tree.Node) error {
			if n.Dir && kind != "templates" {
				return fs.SkipDir
			}
			name := n.Name()
			ext := path.Ext(name)
			wanted := ext == ".liquid" || ext == ".json" && (kind == "sections" || kind == "templates")
			if wanted && !n.Dir && name[0] != '.' && !component.IsBuilt(name) {
				names = append(names, folder+n.Path[len(dir):])
			}
			return nil
		})
		if err != nil && !errors.Is(err, tree.ErrNotDir) {
			return nil, err
		}
	}
	return names, nil
}
