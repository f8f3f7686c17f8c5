package tree

import (
	"cmp"
	"strings"
	"sync"

	"github.com/tidwall/btree"
)

// A readerIndex finds the results that have read something. Results go by their hashes.
//
// Sorting what they have read is a tenth of a build, and most runs never change any of it.
// So until one does, on any branch, results only wait in a list.
type readerIndex struct {
	sorted  *btree.BTreeG[edge]
	waiting *waitingResult
	// early is nil once the results are sorted.
	early *earlyReads
}

// An edge leads from a dependency, or if that is "" from a result, to a result that has read it.
type edge struct {
	dependency     string
	result, reader uint64
}

type waitingResult struct {
	*result
	earlier *waitingResult
}

// earlyReads is what the waiting results of all branches have read.
type earlyReads struct {
	mu sync.Mutex
	// names holds each dependency, and each start of one that ends in a slash. It is nil once
	// one of them has changed.
	names map[string]bool
}

func newReaderIndex() readerIndex {
	less := func(a, b edge) bool {
		return cmp.Or(strings.Compare(a.dependency, b.dependency), cmp.Compare(a.result, b.result), cmp.Compare(a.reader, b.reader)) < 0
	}
	return readerIndex{sorted: btree.NewBTreeGOptions(less, btree.Options{NoLocks: true}), early: &earlyReads{names: map[string]bool{}}}
}

func (r *result) edges(yield func(edge) bool) {
	for name := range r.dependencies {
		if name != "" && !yield(edge{dependency: name, reader: r.hash}) {
			return
		}
	}
	for _, other := range r.results {
		if !yield(edge{result: other.hash, reader: r.hash}) {
			return
		}
	}
}

// waitOrSort returns true if may, given the reads so far, lets the results wait on. Otherwise
// it sorts them.
func (x *readerIndex) waitOrSort(may func(names map[string]bool) bool) bool {
	if x.early == nil {
		return false
	}
	x.early.mu.Lock()
	waits := x.early.names != nil && may(x.early.names)
	if !waits {
		x.early.names = nil
	}
	x.early.mu.Unlock()
	if !waits {
		for x.early = nil; x.waiting != nil; x.waiting = x.waiting.earlier {
			x.add(x.waiting.result)
		}
	}
	return waits
}

func (x *readerIndex) clone() readerIndex {
	x.waitOrSort(func(map[string]bool) bool { return true }) // or else each new branch would sort them again
	return readerIndex{x.sorted.Copy(), x.waiting, x.early}
}

func (x *readerIndex) add(r *result) {
	waits := x.waitOrSort(func(names map[string]bool) bool {
		for name := range r.dependencies {
			for name != "" && !names[name] {
				names[name] = true
				name = name[:strings.LastIndexByte(name[:len(name)-1], '/')+1]
			}
		}
		return true
	})
	if waits {
		x.waiting = &waitingResult{r, x.waiting}
		return
	}
	for e := range r.edges {
		x.sorted.Set(e)
	}
}

// of returns the results that have read a dependency, or with below any that starts with it.
func (x *readerIndex) of(dependency string, below bool) []uint64 {
	if x.waitOrSort(func(names map[string]bool) bool {
		return !names[dependency] && (!below || strings.HasSuffix(dependency, "/"))
	}) {
		return nil
	}
	return x.readersFrom(edge{dependency: dependency}, func(e edge) bool {
		return e.dependency == dependency || below && strings.HasPrefix(e.dependency, dependency)
	})
}

// remove takes out a result that [readerIndex.of] has led to, and returns those that have read it.
func (x *readerIndex) remove(r *result) []uint64 {
	for e := range r.edges {
		x.sorted.Delete(e)
	}
	return x.readersFrom(edge{result: r.hash}, func(e edge) bool { return e.dependency == "" && e.result == r.hash })
}

func (x *readerIndex) readersFrom(first edge, matches func(edge) bool) (readers []uint64) {
	x.sorted.Ascend(first, func(e edge) bool {
		if !matches(e) {
			return false
		}
		readers = append(readers, e.reader)
		return true
	})
	return readers
}
