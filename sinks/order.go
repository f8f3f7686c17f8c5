package sinks

import (
	"cmp"
	"context"
	"slices"

	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/tree"
)

// order decides when each step is taken. A file is written after those that it
// needs, and deleted before them. needs may be nil.
func (p *plan) order(ctx context.Context, needs func(tree.Entry) []string) error {
	index := make(map[string]int, len(p.steps))
	for i, s := range p.steps {
		index[s.path] = i
	}
	needed := make([][]string, len(p.steps))
	if needs != nil && len(p.steps) > 1 {
		err := parallel.Each(ctx, p.steps, func(i int, s *step) error {
			if !s.inNewFolder { // which is placed in one step, before the rest
				e := *cmp.Or(s.after, s.before)
				e.Path = s.path
				needed[i] = needs(e)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}

	// A step's depth is 1 more than that of the deepest that it needs. In a cycle,
	// the step that is met again counts with what it has so far.
	depths := make([]int, len(p.steps))
	var depth func(i int) int
	depth = func(i int) int {
		if depths[i] == 0 {
			depths[i] = 1
			for _, name := range needed[i] {
				if other, ok := index[name]; ok && other != i && (p.steps[other].after == nil) == (p.steps[i].after == nil) {
					depths[i] = max(depth(other)+1, depths[i])
				}
			}
		}
		return depths[i]
	}
	for i, s := range p.steps {
		if s.after == nil {
			p.deletes = append(p.deletes, i)
			continue
		}
		for len(p.writes) < depth(i) {
			p.writes = append(p.writes, nil)
		}
		p.writes[depth(i)-1] = append(p.writes[depth(i)-1], i)
	}
	slices.SortStableFunc(p.deletes, func(a, b int) int { return depth(b) - depth(a) })
	return nil
}
