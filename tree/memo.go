package tree

import "reflect"

type memoKey struct {
	result   reflect.Type
	dir, key string
}

// Memo returns what compute returns, and remembers it on t and t's later
// branches until something at or below dir changes. Rules that need the same
// analysis of a folder thus make it once, and still see each other's edits.
//
// Results are told apart by their type, dir and key. They are shared, so they
// must be safe for concurrent use, and must not keep hold of t. Errors are not
// remembered.
func Memo[T any](t *Tree, dir, key string, compute func() (T, error)) (T, error) {
	var result T
	dir, err := Clean(dir)
	if err != nil {
		return result, err
	}
	id := memoKey{reflect.TypeFor[T](), dir, key}
	t.mu.RLock()
	result, known := t.memos[id].(T)
	edits := t.edits
	t.mu.RUnlock()
	if known {
		return result, nil
	}

	result, err = compute()
	t.mu.Lock()
	defer t.mu.Unlock()
	if err == nil && t.edits == edits {
		if t.memos == nil {
			t.memos = map[memoKey]any{}
		}
		t.memos[id] = result
	}
	return result, err
}

// changed drops what was computed from the file or folder at name.
func (t *Tree) changed(name string) {
	t.edits++
	for id := range t.memos {
		if within(name, id.dir) || within(id.dir, name) {
			delete(t.memos, id)
		}
	}
}
