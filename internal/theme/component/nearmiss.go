package component

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/suggest"
	"github.com/smelt/smelt/tree"
)

// A NearMiss is a file that looks meant for a component, and is not built.
type NearMiss struct {
	// Path is the file's path in the Tree.
	Path   string
	Reason string
}

// findNearMisses looks at the files of a folder that fill no slot.
func (f *Folder) findNearMisses(t *tree.Tree, endings Endings, slots [slotCount][]tree.Node, others []tree.Node) {
	base := path.Base(f.Path)
	_, _, placed := Identify(f.id)
	miss := func(n tree.Node, format string, args ...any) {
		f.NearMisses = append(f.NearMisses, NearMiss{n.Path, fmt.Sprintf(format, args...)})
	}
	const misplaced = "a component's folder belongs below sections/, blocks/ or components/"
	for slot, nodes := range slots {
		for _, n := range nodes {
			if !placed && Slot(slot) == Liquid {
				miss(n, misplaced)
			} else if placed && f.Component == nil {
				miss(n, "no layer has %s.liquid beside it", base)
			}
		}
	}

	for _, n := range others {
		name := n.Name()
		stem, ending, _ := strings.Cut(name, ".")
		if len(name) > len(base) && strings.EqualFold(name[:len(base)+1], base+".") {
			stem, ending = name[:len(base)], name[len(base)+1:]
		}
		slot, known := endings["."+strings.ToLower(ending)]
		wanted := base + "." + strings.ToLower(ending)
		switch {
		case placed && known && strings.EqualFold(stem, base):
			miss(n, "it differs from %s only in case", wanted)
			f.Problems = append(f.Problems, diag.Warningf(diag.CaseClash, "%s is not built: it differs from %s only in case", name, wanted).
				Fix("Give the folder and its files exactly the same name.").In(source.Name(t, n.Path)))
		case path.Ext(name) == ".liquid" && (f.Component != nil || !placed):
			miss(n, "each Liquid file needs a folder of its own name, below sections/, blocks/ or components/")
		case path.Ext(name) == ".liquid":
			miss(n, "it is not named after its folder; %s.liquid would be built", base)
		case f.Component == nil:
		case known && slot != Test && f.Component.Files[slot] == "" && suggest.Nearest(stem, slices.Values([]string{base})) != "":
			miss(n, "it is not named after its folder; %s would be built", wanted)
		case !known && stem == base:
			if near := suggest.Nearest("."+ending, maps.Keys(endings)); len(near) > len(".js") && f.Component.Files[endings[near]] == "" {
				miss(n, "Smelt needs a plugin to read .%s files; %s would be built", ending, base+near)
			}
		}
	}
}
