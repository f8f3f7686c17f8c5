package model

import (
	"errors"
	"path"
	"strings"

	"github.com/smelt/smelt/tree"
)

// listingFolders returns the folders, within the theme, in which a Theme Store
// package has the templates and section groups of each of its presets.
func listingFolders(t *tree.Tree, themeDir string) (folders []string, err error) {
	presets, err := t.List(path.Join(themeDir, "listings"))
	if errors.Is(err, tree.ErrNotDir) {
		return nil, nil
	}
	for _, preset := range presets {
		if preset.Dir && preset.Name()[0] != '.' {
			folders = append(folders, "listings/"+preset.Name()+"/sections", "listings/"+preset.Name()+"/templates")
		}
	}
	return folders, err
}

// overridden returns the path of the theme's file that a listing's file replaces.
// Any other path is returned as it is.
func overridden(name string) string {
	if parts := strings.SplitN(name, "/", 3); len(parts) == 3 && parts[0] == "listings" {
		return parts[2]
	}
	return name
}
