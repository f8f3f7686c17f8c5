package component

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/tree"
)

// A Folder is one folder of the sources, and what was found in it.
type Folder struct {
	// Path is in the Tree.
	Path string
	// Component is nil if the folder is none.
	Component *Component
	// Subfolders holds IDs.
	Subfolders []string
	NearMisses []NearMiss
	// Problems are what is wrong with its set of files.
	Problems []tree.Diagnostic

	id string
}

// ReadFolder lists the folder at a path below the source folder.
func ReadFolder(t *tree.Tree, src, id string, endings Endings) (*Folder, error) {
	f := &Folder{Path: path.Join(src, id), id: id}
	return f, f.read(t, endings)
}

func (f *Folder) read(t *tree.Tree, endings Endings) error {
	nodes, err := t.List(f.Path)
	switch {
	case errors.Is(err, tree.ErrLinkLoop):
		f.Problems = append(f.Problems, diag.Errorf(diag.LinkLoop, "the link leads back to itself or to a folder above it, which makes an endless loop").
			Fix("Remove the link, or point it at a folder that does not contain it.").In(source.Name(t, f.Path)))
		return nil
	case errors.Is(err, tree.ErrNotDir):
		return nil
	case err != nil:
		return err
	}

	var slots [slotCount][]tree.Node
	var others []tree.Node
	base := path.Base(f.Path)
	for _, n := range nodes {
		name := n.Name()
		ending, named := strings.CutPrefix(name, base)
		slot, isSlot := endings[ending]
		switch {
		case isLitter(name):
		case n.Dir:
			f.Subfolders = append(f.Subfolders, path.Join(f.id, name))
		case named && isSlot:
			slots[slot] = append(slots[slot], n)
		default:
			others = append(others, n)
		}
	}
	if kind, name, ok := Identify(f.id); ok && len(slots[Liquid]) > 0 {
		f.Component = &Component{ID: f.id, Dir: f.Path, Kind: kind, Name: name, output: kind.Folder() + "/" + name + ".liquid"}
		for slot, candidates := range slots {
			f.fill(t, Slot(slot), candidates)
		}
		if err := f.keepName(t); err != nil {
			return err
		}
		best := len(t.Layers())
		for _, n := range others { // sorted, so within a layer .ts wins over .js
			if isPropsName(n.Name()) && n.Layer <= best {
				f.Component.Props, best = n.Path, n.Layer
			}
		}
	}
	f.findNearMisses(t, endings, slots, others)
	return nil
}

// fill gives the slot to the first layer that has a file for it.
func (f *Folder) fill(t *tree.Tree, slot Slot, candidates []tree.Node) {
	if len(candidates) == 0 {
		return
	}
	slices.SortStableFunc(candidates, func(a, b tree.Node) int { return a.Layer - b.Layer })
	winner := candidates[0]
	f.Component.Files[slot] = winner.Path
	if len(candidates) > 1 && candidates[1].Layer == winner.Layer && slot != Test {
		f.Problems = append(f.Problems, diag.Errorf(diag.SlotClash, "both %s and %s would be the %s of %s", winner.Name(), candidates[1].Name(), slot, f.id).
			Fix("Keep one of them.").In(source.Name(t, winner.Path)))
	}
}

// isLitter recognises what editors, systems and package managers leave about.
func isLitter(name string) bool {
	return name[0] == '.' || name[0] == '#' || name == "node_modules" || name == "__MACOSX"
}
