package config

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/suggest"
)

// order returns the layers, strongest first. A layer precedes those that it
// lists. `before` and `after` add to that order, and otherwise the first mentioned wins.
func (a *arranger) order() (ordered []*node) {
	for _, n := range a.nodes {
		for _, w := range n.wishes {
			n.over = append(n.over, a.named(w.entry, "before")...)
			for _, other := range a.named(w.entry, "after") {
				other.over = append(other.over, n)
			}
		}
	}
	if loop := a.findLoop(); loop != nil {
		var names []string
		for _, n := range loop {
			names = append(names, n.Name)
		}
		last := loop[len(loop)-1]
		last.wishes[len(last.wishes)-1].refuse(diag.Errorf(diag.LayerCycle, "the layers form a cycle: %s", strings.Join(names, " -> ")).
			Fix("Each of these layers is set to override the next. Remove one `layers` entry, `before` or `after`."))
		return nil
	}
	for waiting := slices.Clone(a.nodes); len(waiting) > 0; {
		next := slices.IndexFunc(waiting, func(n *node) bool {
			return !slices.ContainsFunc(waiting, func(other *node) bool { return slices.Contains(other.over, n) })
		})
		ordered = append(ordered, waiting[next])
		waiting = slices.Delete(waiting, next, next+1)
	}
	return ordered
}

// named returns the layers that an entry's `before` or `after` names.
func (a *arranger) named(e entry, key string) (nodes []*node) {
	for name := range e.value.Get(key).All() {
		if !name.Is(jsonc.String) {
			continue
		}
		if i := slices.IndexFunc(a.nodes[1:], func(n *node) bool { return n.is(e, name.Text) }); i >= 0 {
			nodes = append(nodes, a.nodes[1+i])
			continue
		}
		// A layer may say where it goes if another is there. The project knows.
		if e.file != a.nodes[0].config || key == "before" && a.baseline.is(e, name.Text) {
			continue
		}
		near, _ := suggest.Closest(name.Text, slices.Values(a.spellings()))
		e.file.refuse(e.value.Get(key), "The nearest is "+jsonc.Quote(near)+". The baseline is always last.", "`%s` names %q, which is not among the layers", key, name.Text)
	}
	return nodes
}

// findLoop returns a path that ends where it starts, or nil.
func (a *arranger) findLoop() []*node {
	done := map[*node]bool{}
	var visit func(path []*node) []*node
	visit = func(path []*node) []*node {
		n := path[len(path)-1]
		if first := slices.Index(path, n); first < len(path)-1 {
			return path[first:]
		}
		for _, next := range n.over {
			if !done[next] {
				if loop := visit(append(path, next)); loop != nil {
					return loop
				}
			}
		}
		done[n] = true
		return nil
	}
	return visit([]*node{a.nodes[0]})
}
