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
	for _, folder := range []string{"blocks", "layout", "sections", "snippets", "templates"} {
		dir := path.Join(themeDir, folder)
		err := t.Walk(dir, func(n tree.Node) error {
			if n.Dir && folder != "templates" {
				return fs.SkipDir
			}
			name := n.Name()
			ext := path.Ext(name)
			wanted := ext == ".liquid" || ext == ".json" && (folder == "sections" || folder == "templates")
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
