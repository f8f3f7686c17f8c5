package move

import (
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/project"
)

func refuse(hint, format string, args ...any) error {
	return diag.Fail(diag.Errorf(diag.BadMove, format, args...).Fix("%s", hint).In(""))
}

// plan works out where each file goes, and refuses a move that cannot be right.
func (m *move) plan(workDir, from string) (err error) {
	if m.From, err = m.theme.Target(workDir, from); err != nil {
		return err
	}
	if _, inside := source.Under(m.To, m.From); m.To == m.From {
		return refuse("Name another place.", "%s is there already", m.From)
	} else if inside {
		return refuse("Choose a destination outside it.", "%s cannot move into itself", m.From)
	} else if !fs.ValidPath(m.To) || m.To == "." || !component.Quotable(m.To) || strings.Contains("/"+m.To, "/.") || strings.ContainsAny(m.To, "#`$") || strings.Contains(m.To, "node_modules") {
		return refuse("Write a path below "+m.theme.Src+"/, such as sections/home/banner, with letters, digits, - and _.", "a component cannot be at %q", m.To)
	}
	for _, c := range m.theme.Below(m.From) {
		id := m.moved(c.ID)
		if kind, _, _ := component.Identify(id); kind != c.Kind {
			return refuse("Keep it below a "+c.Kind.SourceFolder()+"/ folder, as in "+c.Kind.SourceFolder()+"/"+path.Base(id)+".", "%s is a %s, but at %s it would no longer be one", c.ID, c.Kind, id)
		}
		if other := m.theme.Component(id); other != nil && m.moved(other.ID) == other.ID {
			return refuse("Choose another name, or move that one first.", "%s exists already", source.Name(m.tree, other.Dir))
		}
	}

	// What a link leads to would keep its file names and its imports.
	if links, err := m.tree.Links(path.Join(m.theme.Src, m.From)); err != nil {
		return err
	} else if len(links) > 0 {
		return refuse("Put the real file or folder in its place, or move the component by hand.", "%s is a link", links[0].Path)
	}
	names, err := m.tree.Files(path.Join(m.theme.Src, m.From))
	if err != nil {
		return err
	}
	m.Files = map[string]string{}
	for _, name := range names {
		layers, err := m.tree.LayersOf(name)
		if err != nil {
			return err
		}
		if lowest := layers[len(layers)-1]; lowest > 0 {
			return refuse("Move it in that layer, or make a component of your own and render that.", "%s comes wholly or partly from the layer %s", m.From, m.tree.Layers()[lowest].Name)
		}
		m.Files[name] = m.place(name)
		// A file that is named after the new folder would fill a slot there.
		ending, named := strings.CutPrefix(path.Base(name), path.Base(m.To))
		if slot, isSlot := m.theme.Endings[ending]; named && isSlot && path.Dir(name) == path.Join(m.theme.Src, m.From) && path.Base(m.From) != path.Base(m.To) {
			return refuse("Rename that file first, or choose another name.", "%s would become the %s of %s", name, slot, m.To)
		}
	}
	nodes, _ := m.tree.List(path.Join(m.theme.Src, m.To)) // a file in the way fails the rename
	for _, n := range nodes {
		if !n.Dir && m.Files[n.Path] == "" {
			return refuse("Choose another name.", "%s exists already, with files in it", path.Dir(source.Name(m.tree, n.Path)))
		}
	}
	return nil
}

// destination returns the ID that TO names.
func destination(w *project.Project, m *model.Theme, to string) string {
	if filepath.IsAbs(to) {
		to = w.Relative(to)
	} else if rest, inside := source.Under(w.Relative(filepath.Join(w.WorkDir, to)), m.Src); inside {
		return rest
	}
	return idOf(m, to)
}

// idOf returns the ID for an alias, or for a path from the root or the source folder.
func idOf(m *model.Theme, name string) string {
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if rest, inside := source.Under(name, m.Src); inside {
		return rest
	}
	return strings.TrimPrefix(name, "@/")
}

// place returns where a path is afterwards. It may lack its extension, as in an
// import. What is named after a component that moves takes its new name.
func (m *move) place(name string) string {
	rest, moves := source.Under(name, path.Join(m.theme.Src, m.From))
	if !moves {
		return name
	}
	ending, named := strings.CutPrefix(rest, path.Base(m.From))
	if n, _ := m.tree.Lookup(name); named && !n.Dir && m.theme.Component(m.From) != nil && !strings.Contains(rest, "/") && (ending == "" || ending[0] == '.') {
		rest = path.Base(m.To) + ending
	}
	return path.Join(m.theme.Src, m.To, rest)
}
