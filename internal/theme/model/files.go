package model

import (
	"errors"
	"io/fs"
	"path"

	"github.com/smelt/smelt/internal/theme/component"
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
		// Unlike Tree.Walk, this finds a linked file under each of its names, as Shopify does.
		err := fs.WalkDir(t.FS(), dir, func(file string, entry fs.DirEntry, err error) error {
			if err != nil || file == dir {
				return err
			} else if entry.IsDir() && kind != "templates" {
				return fs.SkipDir
			}
			name := entry.Name()
			ext := path.Ext(name)
			wanted := ext == ".liquid" || ext == ".json" && (kind == "sections" || kind == "templates")
			if wanted && !entry.IsDir() && name[0] != '.' && !component.IsBuilt(name) {
				names = append(names, folder+file[len(dir):])
			}
			return nil
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return names, nil
}
