package tree

import (
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/btree"
)

// A result is one remembered value. It is never modified once others can see it.
type result struct {
	key   string
	value any
	reads
	// spoiled is set if it failed, or was overtaken by an edit, and so is not remembered.
	spoiled bool
}

func (r *result) dependencies(yield func(string) bool) {
	for _, names := range [][]string{r.paths, r.hidden} {
		for _, name := range names {
			if !yield(name) {
				return
			}
		}
	}
	for _, other := range r.results {
		if !yield(other.key) {
			return
		}
	}
}

// derivations holds a Tree's results, and which of them read what.
type derivations struct {
	mu      sync.Mutex
	byKey   *btree.Map[string, *result]
	readers *btree.BTreeG[edge]
	running map[string]*run
	// last is the end of the list of changes that the running computations follow.
	last *staleness
}

type edge struct{ dependency, key string }

// A run is a computation under way.
type run struct {
	done  sync.WaitGroup
	since *staleness
}

// A staleness is one dependency that has changed, or with below all that start with it.
type staleness struct {
	dependency string
	below      bool
	next       *staleness
}

func newDerivations() *derivations {
	less := func(a, b edge) bool {
		order := strings.Compare(a.dependency, b.dependency)
		return order < 0 || order == 0 && a.key < b.key
	}
	return &derivations{byKey: new(btree.Map[string, *result]), readers: btree.NewBTreeGOptions(less, btree.Options{NoLocks: true})}
}

func (d *derivations) clone() *derivations {
	d.mu.Lock()
	defer d.mu.Unlock()
	return &derivations{byKey: d.byKey.Copy(), readers: d.readers.Copy()}
}

// claim returns a remembered result, or else the run with which the caller must compute it.
func (d *derivations) claim(key string) (*result, *run) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for {
		if r, known := d.byKey.Get(key); known {
			return r, nil
		}
		other := d.running[key]
		if other == nil {
			break
		}
		d.mu.Unlock()
		other.done.Wait()
		d.mu.Lock()
	}
	if d.running == nil {
		d.running, d.last = map[string]*run{}, new(staleness)
	}
	own := &run{since: d.last}
	own.done.Add(1)
	d.running[key] = own
	return nil, own
}

// finish remembers a result, unless something that it read has changed meanwhile.
func (d *derivations) finish(own *run, r *result) {
	defer own.done.Done()
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.running, r.key)
	if own.since.next != nil {
		read := slices.Sorted(r.dependencies)
		for change := own.since.next; change != nil && !r.spoiled; change = change.next {
			i, found := slices.BinarySearch(read, change.dependency)
			r.spoiled = found || change.below && i < len(read) && strings.HasPrefix(read[i], change.dependency)
		}
	}
	for _, other := range r.results { // which may have been derived on a branch
		if kept, _ := d.byKey.Get(other.key); kept != other {
			r.spoiled = true
		}
	}
	if !r.spoiled {
		d.byKey.Set(r.key, r)
		for dependency := range r.dependencies {
			d.readers.Set(edge{dependency, r.key})
		}
	}
}

// drop forgets what was derived from a dependency, or with below from any that starts with it.
// Like changed, it is called with the lock held, or before others can see d.
func (d *derivations) drop(dependency string, below bool) {
	if len(d.running) > 0 {
		d.last.next = &staleness{dependency: dependency, below: below}
		d.last = d.last.next
	}
	var keys []string
	d.readers.Ascend(edge{dependency: dependency}, func(e edge) bool {
		matches := e.dependency == dependency || below && strings.HasPrefix(e.dependency, dependency)
		if matches {
			keys = append(keys, e.key)
		}
		return matches
	})
	for _, key := range keys {
		if r, known := d.byKey.Delete(key); known {
			for read := range r.dependencies {
				d.readers.Delete(edge{read, key})
			}
			d.drop(key, false)
		}
	}
}

// changed forgets what was derived from the file or folder at name. With whole, that
// covers all that is below it.
func (d *derivations) changed(name string, whole bool) {
	if d.drop(name, false); whole {
		d.drop(prefix(name), true)
		d.drop(deepMark+prefix(name), true)
	}
	for d.drop(deepMark+name, false); name != "."; d.drop(deepMark+name, false) {
		name = parent(name)
	}
}

// staged forgets what was derived from the paths that have been staged since an entry
// of the log.
func (d *derivations) staged(now, since *logEntry) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for e := now; e != since && (d.byKey.Len() > 0 || len(d.running) > 0); e = e.previous {
		name := strings.TrimSuffix(e.path, "/")
		d.changed(name, e.relists)
		for e.relists && name != "." {
			name = parent(name)
			d.drop(name, false)
		}
	}
}
