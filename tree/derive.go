package tree

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/btree"
)

// Derive returns what compute makes of the Tree that it is given, and remembers that
// on t, on t's later branches and across [Tree.Reload], until something changes that
// compute has read. It may itself call Derive, though not in a cycle. Concurrent calls
// for one result run compute once.
//
// Results are told apart by their type and key. They are shared, so they must not be
// modified, and must not keep hold of a Tree. A failure is not remembered, and neither
// is a result that was derived from one.
func Derive[T any](t *Tree, key string, compute func(*Tree) (T, error)) (value T, err error) {
	key = resultKey[T](key)
	r, run := t.claim(key)
	if run == nil {
		t.reader.noteResult(r)
		value, _ = r.value.(T)
		return value, nil
	}
	r = &result{key: key, spoiled: true}
	inner := new(reader)
	defer func() { // also after a panic, or others would wait for ever
		inner.mu.Lock()
		defer inner.mu.Unlock()
		r.reads, r.spoiled = inner.reads, r.spoiled || inner.spoiled
		t.finish(run, r)
		t.reader.noteResult(r)
	}()
	value, err = compute(&Tree{state: t.state, reader: inner})
	r.value, r.spoiled = value, err != nil
	return value, err
}

// IsDerived reports whether [Derive] remembers a result, so that a caller can work out
// all that are missing in one batch.
func IsDerived[T any](t *Tree, key string) bool {
	t.mu.RLock()
	defer t.mu.RUnlock()
	_, known := t.derived.byKey.Get(resultKey[T](key))
	return known
}

// Memo is [Derive] for a result that holds until anything at or below dir changes.
// Results are told apart by their type, dir and key.
func Memo[T any](t *Tree, dir, key string, compute func() (T, error)) (result T, err error) {
	if dir, err = Clean(dir); err != nil {
		return result, err
	}
	return Derive(t, "\x00"+dir+"\x00"+key, func(t *Tree) (T, error) {
		t.reader.noteHidden(deepMark + dir)
		return compute()
	})
}

// A dependency is a path, or one of these marks before a folder or a result's key.
const (
	resultMark = "\x00"
	deepMark   = "\x01" // for all that is below the folder
)

var typeKeys sync.Map // of reflect.Type to string

func resultKey[T any](key string) string {
	kind := reflect.TypeFor[T]()
	start, known := typeKeys.Load(kind)
	if !known {
		start, _ = typeKeys.LoadOrStore(kind, fmt.Sprintf("%s%p ", resultMark, kind))
	}
	return start.(string) + key
}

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

func newDerivations() derivations {
	less := func(a, b edge) bool {
		order := strings.Compare(a.dependency, b.dependency)
		return order < 0 || order == 0 && a.key < b.key
	}
	return derivations{byKey: new(btree.Map[string, *result]), readers: btree.NewBTreeGOptions(less, btree.Options{NoLocks: true})}
}

func (d *derivations) clone() derivations {
	return derivations{byKey: d.byKey.Copy(), readers: d.readers.Copy()}
}

// claim returns a remembered result, or else the run with which the caller must compute it.
func (s *state) claim(key string) (*result, *run) {
	s.mu.RLock()
	r, known := s.derived.byKey.Get(key)
	s.mu.RUnlock()
	for d := &s.derived; !known; {
		s.mu.Lock()
		other := d.running[key]
		if r, known = d.byKey.Get(key); !known && other == nil {
			if len(d.running) == 0 {
				d.running, d.last = map[string]*run{}, new(staleness)
			}
			own := &run{since: d.last}
			own.done.Add(1)
			d.running[key] = own
			s.mu.Unlock()
			return nil, own
		}
		s.mu.Unlock()
		if !known {
			other.done.Wait()
		}
	}
	return r, nil
}

// finish remembers a result, unless something that it read has changed meanwhile.
func (s *state) finish(own *run, r *result) {
	defer own.done.Done()
	s.mu.Lock()
	defer s.mu.Unlock()
	d := &s.derived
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
	for e := now; e != since && (d.byKey.Len() > 0 || len(d.running) > 0); e = e.previous {
		name := strings.TrimSuffix(e.path, "/")
		d.changed(name, e.relists)
		for e.relists && name != "." {
			name = parent(name)
			d.drop(name, false)
		}
	}
}
