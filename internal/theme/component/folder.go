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

// A folder is one folder of the sources, and what was found in it.
type folder struct {
	path, id   string
	component  *Component
	subfolders []*folder
	nearMisses []NearMiss
	problems   []tree.Diagnostic
}

func (f *folder) read(t *tree.Tree, endings Endings) error {
	nodes, err := t.List(f.path)
	switch {
	case errors.Is(err, tree.ErrLinkLoop):
		f.problems = append(f.problems, diag.Errorf(diag.LinkLoop, "the link leads back to itself or to a folder above it, which makes an endless loop").
			Fix("Remove the link, or point it at a folder that does not contain it.").In(source.Name(t, f.path)))
		return nil
	case errors.Is(err, tree.ErrNotDir):
		return nil
	case err != nil:
		return err
	}

	var slots [slotCount][]tree.Node
	var others []tree.Node
	base := path.Base(f.path)
	for _, n := range nodes {
		name := n.Name()
		ending, named := strings.CutPrefix(name, base)
		slot, isSlot := endings[ending]
		switch {
		case isLitter(name):
		case n.Dir:
			f.subfolders = append(f.subfolders, &folder{path: n.Path, id: path.Join(f.id, name)})
		case named && isSlot:
			slots[slot] = append(slots[slot], n)
		default:
			others = append(others, n)
		}
	}
	if kind, name, ok := Identify(f.id); ok && len(slots[Liquid]) > 0 {
		f.component = &Component{ID: f.id, Dir: f.path, Kind: kind, Name: name, output: kind.Folder() + "/" + name + ".liquid"}
		for slot, candidates := range slots {
			f.fill(t, Slot(slot), candidates)
		}
	}
	f.findNearMisses(t, endings, slots, others)
	return nil
}

// fill gives the slot to the first layer that has a file for it.
func (f *folder) fill(t *tree.Tree, slot Slot, candidates []tree.Node) {
	if len(candidates) == 0 {
		return
	}
	slices.SortStableFunc(candidates, func(a, b tree.Node) int { return a.Layer - b.Layer })
	winner := candidates[0]
	f.component.Files[slot] = winner.Path
	if len(candidates) > 1 && candidates[1].Layer == winner.Layer && slot != Test {
		f.problems = append(f.problems, diag.Errorf(diag.SlotClash, "both %s and %s would be the %s of %s", winner.Name(), candidates[1].Name(), slot, f.id).
			Fix("Keep one of them.").In(source.Name(t, winner.Path)))
	}
}

// isLitter recognises what editors, systems and package managers leave about.
func isLitter(name string) bool {
	return name[0] == '.' || name[0] == '#' || name == "node_modules" || name == "__MACOSX"
}
