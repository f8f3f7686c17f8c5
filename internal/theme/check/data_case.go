package check

import (
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// checkLetterCase finds the files that the model leaves out only because of capital letters.
func checkLetterCase(p *Pass) {
	dirs := append([]string{folder.Config, folder.Locales}, folder.WithLiquid()...)
	top, _ := p.Tree.List(p.ThemeDir) // other checks report what cannot be listed
	for _, n := range top {
		lower := strings.ToLower(n.Name())
		if n.Dir && (lower == folder.Assets || slices.Contains(dirs, lower)) && !slices.ContainsFunc(top, func(other tree.Node) bool { return other.Name() == lower }) {
			p.ReportFile(n.Path, "the folder is not read, because its name has capital letters").Hint("Rename it to %s.", lower)
		}
	}
	for ; len(dirs) > 0; dirs = dirs[1:] {
		nodes, _ := p.Tree.List(p.InTree(dirs[0]))
		for _, n := range nodes {
			ext := path.Ext(n.Path)
			switch lower := strings.ToLower(ext); {
			case n.Dir && dirs[0] == folder.Templates:
				dirs = append(dirs, dirs[0]+"/"+n.Name())
			case !n.Dir && lower != ext && model.KindOf(dirs[0]+"/"+strings.TrimSuffix(n.Name(), ext)+lower) != model.Other:
				p.ReportFile(n.Path, "the file is not read, because its extension has capital letters").Hint("Change %s to %s.", ext, lower)
			}
		}
	}
}
