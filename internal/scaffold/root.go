package scaffold

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/scaffold/typings"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/project"
)

// CheckRoot refuses a folder that is a part of a theme or of its sources, where
// the generators would start a second project inside the first.
func CheckRoot(w *project.Project) error {
	exists := func(names ...string) bool {
		_, err := os.Stat(filepath.Join(names...))
		return err == nil
	}
	if exists(w.Root, w.Stack[0].Src) || exists(w.Root, w.ThemeDir, "layout") {
		return nil
	}
	parts := append(folder.All(), "src")
	for dir, up := w.Root, ".."; filepath.Dir(dir) != dir; dir, up = filepath.Dir(dir), up+"/.." {
		if exists(dir, typings.FileName) || slices.Contains(parts, filepath.Base(dir)) && exists(filepath.Dir(dir), "layout/theme.liquid") {
			return diag.Fail(diag.Errorf(diag.NoSources, "this folder is inside a theme, but is not the theme's root").
				Fix("Run Smelt in the theme's folder, or pass that folder with -C %s.", up).In(""))
		}
	}
	return nil
}
