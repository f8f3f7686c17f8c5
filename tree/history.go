package tree

import (
	"slices"
	"sync"
	"weak"
)

// A fork is a state at which a Tree was branched. A merge needs it only while Trees
// on two of its sides are alive.
type fork struct {
	view view

	mu    sync.Mutex
	sides []weak.Pointer[side]
}

// A side is one Tree's way on from a fork, which its later branches share.
type side struct{ fork *fork }

// A history lists the sides that a Tree has taken, the last first.
type history struct {
	side     *side
	previous *history
	// length counts the entries, and pruneAt is the length at which to drop dead ones.
	length, pruneAt int
}

// minHistory keeps a short history from being pruned at every branch.
const minHistory = 16

func (f *fork) newSide() *side {
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.sides) == cap(f.sides) {
		f.dropDeadSides()
		f.sides = slices.Grow(f.sides, len(f.sides))
	}
	s := &side{f}
	f.sides = append(f.sides, weak.Make(s))
	return s
}

func (f *fork) dropDeadSides() {
	f.sides = slices.DeleteFunc(f.sides, func(s weak.Pointer[side]) bool { return s.Value() == nil })
}

func (f *fork) isShared() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.dropDeadSides()
	return len(f.sides) > 1
}

func (h *history) with(s *side) *history {
	if h == nil {
		return &history{s, nil, 1, minHistory}
	}
	return &history{s, h, h.length + 1, h.pruneAt}
}

// branch returns the histories of a Tree at v and of a new branch of it.
func (h *history) branch(v view) (own, branch *history) {
	// Branching an unchanged Tree again and again must not grow its history.
	if h == nil || h.side.fork.view.staged.log != v.staged.log {
		h = h.pruned().with((&fork{view: v.clone()}).newSide())
	}
	return h, h.previous.with(h.side.fork.newSide())
}

// pruned drops the forks that no merge can start from, with the old contents that they
// hold. It looks only each time that the history has grown by a quarter.
func (h *history) pruned() (kept *history) {
	if h == nil || h.length < h.pruneAt {
		return h
	}
	var sides []*side
	for ; h != nil; h = h.previous {
		if h.side.fork.isShared() {
			sides = append(sides, h.side)
		}
	}
	for _, s := range slices.Backward(sides) {
		kept = kept.with(s)
		kept.pruneAt = len(sides) + len(sides)/4 + minHistory
	}
	return kept
}

// lastShared returns the latest fork from which both histories derive, or nil.
func lastShared(a, b *history) *fork {
	passed := map[*fork]bool{}
	for ; a != nil; a = a.previous {
		passed[a.side.fork] = true
	}
	for ; b != nil; b = b.previous {
		if passed[b.side.fork] {
			return b.side.fork
		}
	}
	return nil
}
