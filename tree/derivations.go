package tree

import (
	"hash/maphash"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/btree"
)

// A resultKey tells results apart. Its hash is much quicker to look up than its name.
type resultKey struct {
	kind reflect.Type
	name string
	hash uint64
}

var seed = maphash.MakeSeed()

func keyOf[T any](name string) resultKey {
	kind := reflect.TypeFor[T]()
	return resultKey{kind, name, maphash.Comparable(seed, kind) ^ maphash.String(seed, name)}
}

// A result is one remembered value. It is never modified once others can see it.
type result struct {
	resultKey
	value any
	reads
	// spoiled is set if it failed, or was overtaken by an edit, and so is not remembered.
	spoiled bool
}

// deepMark before a folder makes a dependency on all that is below it. Any other is a path.
const deepMark = "\x01"

// dependencies yields those that are not other results.
func (r *result) dependencies(yield func(string) bool) {
	for _, names := range [][]string{r.paths, r.hidden} {
		for _, name := range names {
			if !yield(name) {
				return
			}
		}
	}
}

// derivations holds a Tree's results, and which of them read what.
type derivations struct {
	mu      sync.Mutex
	byHash  *btree.Map[uint64, *result]
	readers readerIndex
	running map[resultKey]*run
	// last is the end of the list of changes that the running computations follow.
	last *staleness
}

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
	return &derivations{byHash: new(btree.Map[uint64, *result]), readers: newReaderIndex()}
}

func (d *derivations) clone() *derivations {
	d.mu.Lock()
	defer d.mu.Unlock()
	return &derivations{byHash: d.byHash.Copy(), readers: d.readers.clone()}
}

// get returns a remembered result, or nil. It is called with the lock held.
func (d *derivations) get(key resultKey) *result {
	if r, known := d.byHash.Get(key.hash); known && r.resultKey == key {
		return r
	}
	return nil
}

// claim returns a remembered result, or else the run with which the caller must compute it.
func (d *derivations) claim(key resultKey) (*result, *run) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for {
		if r := d.get(key); r != nil {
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
		d.running, d.last = map[resultKey]*run{}, new(staleness)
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
	delete(d.running, r.resultKey)
	if own.since.next != nil {
		read := slices.Sorted(r.dependencies)
		for change := own.since.next; change != nil && !r.spoiled; change = change.next {
			i, found := slices.BinarySearch(read, change.dependency)
			r.spoiled = found || change.below && i < len(read) && strings.HasPrefix(read[i], change.dependency)
		}
	}
	for _, other := range r.results { // which may have been dropped, or derived on a branch
		r.spoiled = r.spoiled || d.get(other.resultKey) != other
	}
	if _, taken := d.byHash.Get(r.hash); taken { // by another key with that hash
		r.spoiled = true
	}
	if !r.spoiled {
		d.byHash.Set(r.hash, r)
		d.readers.add(r)
	}
}

// drop forgets what was derived from a dependency, or with below from any that starts with it.
// Like changed, it is called with the lock held, or before others can see d.
func (d *derivations) drop(dependency string, below bool) {
	if len(d.running) > 0 {
		d.last.next = &staleness{dependency: dependency, below: below}
		d.last = d.last.next
	}
	for queue := d.readers.of(dependency, below); len(queue) > 0; queue = queue[1:] {
		if r, known := d.byHash.Delete(queue[0]); known {
			queue = append(queue, d.readers.remove(r)...)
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
	for e := now; e != since && (d.byHash.Len() > 0 || len(d.running) > 0); e = e.previous {
		name := strings.TrimSuffix(e.path, "/")
		d.changed(name, e.relists)
		for e.relists && name != "." {
			name = parent(name)
			d.drop(name, false)
		}
	}
}
