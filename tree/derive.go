package tree

// Derive returns what compute makes of the Tree that it is given, and remembers that
// on t, on t's later branches and across [Tree.Reload], until something changes that
// compute has read. It may itself call Derive, though not in a cycle. Concurrent calls
// for one result run compute once.
//
// Results are told apart by their type and key. They are shared, so they must not be
// modified, and must not keep hold of a Tree. A failure is not remembered, and neither
// is a result that was derived from one.
func Derive[T any](t *Tree, key string, compute func(*Tree) (T, error)) (value T, err error) {
	id := keyOf[T](key)
	r, run := t.derived.claim(id)
	if run == nil {
		t.reader.noteResult(r)
		value, _ = r.value.(T)
		return value, nil
	}
	r = &result{resultKey: id, spoiled: true}
	inner := new(reader)
	defer func() { // also after a panic, or others would wait for ever
		inner.mu.Lock()
		defer inner.mu.Unlock()
		r.reads = inner.reads
		t.derived.finish(run, r)
		t.reader.noteResult(r)
	}()
	value, err = compute(&Tree{state: t.state, reader: inner})
	r.value, r.spoiled = value, err != nil
	return value, err
}

// IsDerived reports whether [Derive] remembers a result, so that a caller can work out
// all that are missing in one batch.
func IsDerived[T any](t *Tree, key string) bool {
	t.derived.mu.Lock()
	defer t.derived.mu.Unlock()
	return t.derived.get(keyOf[T](key)) != nil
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
