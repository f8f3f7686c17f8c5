package move

import (
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/tree"
)

// rewriteImports keeps the imports of the project's scripts and stylesheets pointing
// at the same files. It runs before they move.
func (m *move) rewriteImports() error {
	return m.tree.Walk(".", func(n tree.Node) error {
		if n.Dir && (n.Name()[0] == '.' || n.Name() == "node_modules" || n.Path == m.theme.InTree(folder.Assets)) || n.Dir && n.Link {
			return fs.SkipDir
		} else if n.Dir || n.Real != "" || n.Layer > 0 || !bundle.HasImports(n.Path) {
			return nil
		}
		file, err := source.Read(m.tree, n.Path)
		if _, other := diag.Split(err); err != nil {
			return other // what is no text imports nothing
		}
		var edits []liquid.Edit
		for _, i := range bundle.Specifiers(n.Path, file.Text) {
			if specifier := m.respell(n.Path, i.Name); specifier != i.Name {
				edits = append(edits, liquid.Edit{Span: i.Span, Text: specifier})
			}
		}
		return m.edit(n.Path, edits)
	})
}

func (m *move) respell(importer, specifier string) string {
	slash := specifier[len(strings.TrimRight(specifier, "/")):]
	if rest, aliased := strings.CutPrefix(specifier, "@/"); aliased {
		name := path.Join(m.theme.Src, rest)
		if id, _ := source.Under(m.place(name), m.theme.Src); m.place(name) != name {
			return "@/" + id + slash
		}
		return specifier
	}
	name := path.Join(path.Dir(importer), specifier)
	first, _, _ := strings.Cut(specifier, "/")
	dotted := first == "." || first == ".."
	// In CSS, a bare name is first a relative one.
	if exists, _ := m.tree.Exists(name); !dotted && (!exists || !strings.HasSuffix(importer, "ss")) {
		return specifier
	}
	dir, target := path.Dir(m.place(importer)), m.place(name)
	relative, err := filepath.Rel(dir, target)
	if err != nil || path.Join(dir, specifier) == target {
		return specifier
	}
	if relative = filepath.ToSlash(relative); dotted && !strings.HasPrefix(relative+"/", "../") && relative != "." {
		relative = "./" + relative
	}
	return relative + slash
}
