package dev

import (
	"hash/maphash"
	"path"
	"path/filepath"
	"strings"

	"github.com/tidwall/btree"

	"github.com/smelt/smelt/tree"
)

// A graph knows what each built file was made from, and which are out of date.
type graph struct {
	seed    maphash.Seed
	outputs btree.Map[string, *builtFile]
	inputs  btree.Map[string, *input]
	// known holds the keys of outputs, since every rule asks about each.
	known, dirty map[string]bool
	// metadata hashes the file of that name as the last build left it.
	metadata uint64
}

type builtFile struct {
	inputs  []string
	content uint64
}

// An input is a path in the Tree, or a slash-separated absolute one.
type input struct {
	// print changes when what the input stands for does. It is not known for a
	// path outside the Tree.
	print uint64
	users map[string]bool
}

func newGraph() *graph {
	return &graph{seed: maphash.MakeSeed(), known: map[string]bool{}, dirty: map[string]bool{}}
}

// stale selects the built files to make or sweep. It may run concurrently with
// itself, but not with the other methods.
func (g *graph) stale(name string) bool {
	return !g.known[name] || g.dirty[name]
}

func isOnDisk(name string) bool { return filepath.IsAbs(filepath.FromSlash(name)) }

// content hashes the file at name, and is 0 if there is none.
func (g *graph) content(t *tree.Tree, name string) uint64 {
	text, err := t.Read(name)
	if err != nil {
		return 0
	}
	return maphash.String(g.seed, text)
}

// fingerprint hashes what a build can learn from an input.
func (g *graph) fingerprint(t *tree.Tree, name string) uint64 {
	n, err := t.Lookup(name)
	if err != nil {
		return 0
	}
	var h maphash.Hash
	h.SetSeed(g.seed)
	if n.Dir {
		children, _ := t.List(name) // one that cannot be listed differs from one that can
		for _, child := range children {
			if base := child.Name(); base[0] != '.' && !strings.HasSuffix(base, "~") {
				maphash.WriteComparable(&h, child)
			}
		}
		return h.Sum64()
	}
	text, err := t.Read(name)
	maphash.WriteComparable(&h, n)
	h.WriteString(text)
	return h.Sum64() ^ maphash.Comparable(g.seed, err == nil)
}

// below calls visit for the entries at and below name.
func below[V any](m *btree.Map[string, V], name string, visit func(string, V)) {
	if v, ok := m.Get(name); ok {
		visit(name, v)
	}
	m.Ascend(name+"/", func(key string, v V) bool {
		inside := strings.HasPrefix(key, name+"/")
		if inside {
			visit(key, v)
		}
		return inside
	})
}

// touch marks what a change at name has made stale, now that t shows it.
func (g *graph) touch(t *tree.Tree, name string) {
	check := func(name string, in *input) {
		if isOnDisk(name) {
			g.spoil(in, nil)
		} else if now := g.fingerprint(t, name); now != in.print {
			in.print = now
			g.spoil(in, nil)
		}
	}
	below(&g.inputs, name, check)
	for dir := name; dir != path.Dir(dir); {
		dir = path.Dir(dir)
		if in, ok := g.inputs.Get(dir); ok && (!isOnDisk(dir) || dir == path.Dir(name) && !isScratch(name)) {
			check(dir, in)
		}
	}
	below(&g.outputs, name, func(name string, out *builtFile) {
		if g.content(t, name) != out.content {
			g.dirty[name] = true
		}
	})
}

// spoil marks an input's users, except some, and reports whether any was clean.
func (g *graph) spoil(in *input, except map[string]bool) (more bool) {
	for user := range in.users {
		if !except[user] && !g.dirty[user] {
			g.dirty[user], more = true, true
		}
	}
	return more
}

func (g *graph) spoilAll() {
	for _, name := range g.outputs.Keys() {
		g.dirty[name] = true
	}
}

// learn takes the inputs from a Tree that the rules have run on. Its outputs stay
// dirty until they are written. It reports whether further outputs must be made,
// because an input that they share has changed: one output can be another's input.
func (g *graph) learn(t *tree.Tree) (more bool) {
	made, seen := map[string]bool{}, map[string]bool{}
	for name := range t.Outputs() {
		made[name] = true
	}
	refresh := func(name string) {
		if in, ok := g.inputs.Get(name); ok && !seen[name] && !isOnDisk(name) {
			seen[name] = true
			if now := g.fingerprint(t, name); now != in.print {
				in.print = now
				more = g.spoil(in, made) || more
			}
		}
	}
	for name := range made {
		g.unlink(name)
		out := &builtFile{inputs: t.Inputs(name), content: g.content(t, name)}
		for i, dependency := range out.inputs {
			dependency = strings.Clone(filepath.ToSlash(dependency)) // it may be a slice of a whole file
			in, ok := g.inputs.Get(dependency)
			if !ok {
				in = &input{users: map[string]bool{}}
				g.inputs.Set(dependency, in)
			}
			out.inputs[i], in.users[name] = dependency, true
		}
		g.outputs.Set(name, out)
		g.known[name], g.dirty[name] = true, true
	}
	for name := range made {
		out, _ := g.outputs.Get(name)
		for _, dependency := range out.inputs {
			refresh(dependency)
		}
	}
	for _, a := range t.Actions() {
		refresh(a.Path)
	}
	return more
}

// written notes that t's outputs are on disk, and the other dirty ones gone.
func (g *graph) written(t *tree.Tree) {
	for name := range g.dirty {
		if !t.HasInputs(name) {
			g.unlink(name)
			g.outputs.Delete(name)
			delete(g.known, name)
		}
	}
	g.dirty = map[string]bool{}
}

func (g *graph) unlink(name string) {
	out, known := g.outputs.Get(name)
	if !known {
		return
	}
	for _, dependency := range out.inputs {
		if in, ok := g.inputs.Get(dependency); ok {
			if delete(in.users, name); len(in.users) == 0 {
				g.inputs.Delete(dependency)
			}
		}
	}
}
