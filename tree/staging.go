package tree

import (
	"slices"

	"github.com/tidwall/btree"
)

// staging holds a view's slots by path. It logs the paths that it changes, so
// that comparing two views costs as much as their difference, not their size.
type staging struct {
	btree.Map[string, *slot]
	log *logEntry
	// hasLinks is set once a link has been staged, which makes lookups follow them.
	hasLinks bool
}

type logEntry struct {
	path string
	// relists is set if a file or link came or went, which changes its folder's listing.
	relists  bool
	previous *logEntry
}

// set stages s at name, or with nil unstages what is there.
func (m *staging) set(name string, s *slot) {
	relists := true
	if s == nil {
		m.Delete(name)
	} else {
		before := s.was
		if earlier, replaced := m.Set(name, s); replaced {
			before = earlier.file
		}
		relists = before == nil || s.file == nil || before.isLink() || s.file.isLink()
		m.hasLinks = m.hasLinks || s.file.isLink()
	}
	m.log = &logEntry{name, relists, m.log}
}

func (m *staging) clone() *staging { return &staging{*m.Copy(), m.log, m.hasLinks} }

// since returns, sorted, the paths at which m may differ from old, from which
// it derives.
func (m *staging) since(old *staging) []string {
	if old.Len() == 0 {
		return m.Keys()
	}
	var names []string
	for e := m.log; e != old.log; e = e.previous {
		names = append(names, e.path)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
