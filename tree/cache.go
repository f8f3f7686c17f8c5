package tree

import (
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/tidwall/btree"
)

// A cache holds what has been read from the layers, by path and layer. A copy takes time
// only for what was read since the last.
type cache[T any] struct {
	mu sync.Mutex
	// asked holds the entries that this cache has been asked for, and unsorted those of them
	// that are not in sorted. Only a copy needs that, and most caches have none.
	asked    map[cacheKey]*loading[T]
	unsorted []*loading[T]
	sorted   *btree.BTreeG[*loading[T]]
}

type cacheKey struct {
	path  string
	layer int
}

type loading[T any] struct {
	cacheKey
	once  sync.Once
	value T
	err   error
	// loaded is set once there is a value and no error.
	loaded atomic.Bool
}

// find returns an entry, or nil unless add is set.
func (c *cache[T]) find(name string, layer int, add bool) *loading[T] {
	key := cacheKey{name, layer}
	c.mu.Lock()
	defer c.mu.Unlock()
	l := c.asked[key]
	if l != nil {
		return l
	} else if c.sorted != nil {
		l, _ = c.sorted.Get(&loading[T]{cacheKey: key})
	}
	if add && l == nil {
		l = &loading[T]{cacheKey: key}
		c.unsorted = append(c.unsorted, l)
	}
	if l != nil {
		if c.asked == nil {
			c.asked = map[cacheKey]*loading[T]{}
		}
		c.asked[key] = l
	}
	return l
}

// get returns what load gives, and calls that only the first time.
func (c *cache[T]) get(name string, layer int, load func() (T, error)) (T, error) {
	l := c.find(name, layer, true)
	l.once.Do(func() {
		l.value, l.err = load()
		l.loaded.Store(l.err == nil)
	})
	return l.value, l.err
}

// has reports whether get has been called for a path.
func (c *cache[T]) has(name string, layer int) bool { return c.find(name, layer, false) != nil }

// peek returns what has been loaded without an error, if anything.
func (c *cache[T]) peek(name string, layer int) (value T, ok bool) {
	if l := c.find(name, layer, false); l != nil && l.loaded.Load() {
		return l.value, true
	}
	return value, false
}

// sortedCopy returns the entries that have been loaded without an error.
func (c *cache[T]) sortedCopy() *btree.BTreeG[*loading[T]] {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.sorted == nil {
		c.sorted = btree.NewBTreeGOptions(func(a, b *loading[T]) bool {
			order := strings.Compare(a.path, b.path)
			return order < 0 || order == 0 && a.layer < b.layer
		}, btree.Options{NoLocks: true})
	}
	c.unsorted = slices.DeleteFunc(c.unsorted, func(l *loading[T]) bool {
		loaded := l.loaded.Load()
		if loaded {
			c.sorted.Set(l)
		}
		return loaded
	})
	return c.sorted.Copy()
}

// copyTo gives next all that has been loaded without an error, except at the paths in only,
// and at and below those in whole.
func (c *cache[T]) copyTo(next *cache[T], only, whole map[string]bool) {
	next.sorted = c.sortedCopy()
	var gone []*loading[T]
	collect := func(from string, matches func(string, string) bool) {
		next.sorted.Ascend(&loading[T]{cacheKey: cacheKey{from, math.MinInt}}, func(l *loading[T]) bool {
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
		next.sorted.Delete(l)
	}
}
