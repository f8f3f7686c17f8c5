package tree

import (
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/btree"
)

// A cache holds what has been read from the layers, by path and layer. A copy takes constant time.
type cache[T any] struct {
	mu      sync.Mutex
	entries *btree.BTreeG[*loading[T]]
	// unsettled holds the entries that are loading, or have failed.
	unsettled map[*loading[T]]bool
}

type loading[T any] struct {
	path  string
	layer int
	once  sync.Once
	value T
	err   error
}

// find returns an entry, or nil. It is called with the lock held.
func (c *cache[T]) find(name string, layer int) *loading[T] {
	if c.entries == nil {
		c.unsettled, c.entries = map[*loading[T]]bool{}, btree.NewBTreeGOptions(func(a, b *loading[T]) bool {
			order := strings.Compare(a.path, b.path)
			return order < 0 || order == 0 && a.layer < b.layer
		}, btree.Options{NoLocks: true})
	}
	l, _ := c.entries.Get(&loading[T]{path: name, layer: layer})
	return l
}

// get returns what load gives, and calls that only the first time.
func (c *cache[T]) get(name string, layer int, load func() (T, error)) (T, error) {
	c.mu.Lock()
	l := c.find(name, layer)
	if l == nil {
		l = &loading[T]{path: name, layer: layer}
		c.entries.Set(l)
		c.unsettled[l] = true
	}
	c.mu.Unlock()
	l.once.Do(func() {
		if l.value, l.err = load(); l.err == nil {
			c.mu.Lock()
			defer c.mu.Unlock()
			delete(c.unsettled, l)
		}
	})
	return l.value, l.err
}

// peek returns what has been loaded without an error, if anything.
func (c *cache[T]) peek(name string, layer int) (value T, ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if l := c.find(name, layer); l != nil && !c.unsettled[l] {
		return l.value, true
	}
	return value, false
}

// copyTo gives next all that has been loaded without an error, except at the paths in only,
// and at and below those in whole.
func (c *cache[T]) copyTo(next *cache[T], only, whole map[string]bool) {
	c.mu.Lock()
	c.find(".", 0)
	next.entries, next.unsettled = c.entries.Copy(), map[*loading[T]]bool{}
	gone := slices.Collect(maps.Keys(c.unsettled))
	c.mu.Unlock()
	collect := func(from string, matches func(string, string) bool) {
		next.entries.Ascend(&loading[T]{path: from, layer: math.MinInt}, func(l *loading[T]) bool {
			if matches(l.path, from) {
				gone = append(gone, l)
			}
			return matches(l.path, from)
		})
	}
	equal := func(a, b string) bool { return a == b }
	for name := range only {
		collect(name, equal)
	}
	for name := range whole {
		collect(name, equal)
		collect(prefix(name), strings.HasPrefix)
	}
	for _, l := range gone {
		next.entries.Delete(l)
	}
}
