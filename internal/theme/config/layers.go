package config

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/npm"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/suggest"
)

// Baseline is the name of the lowest layer.
const Baseline = "baseline"

// A Layer is one layer with its settings.
type Layer struct {
	// Name is a package's name, or a folder's path from the project's root.
	Name string
	// Dir is absolute, or "" for the embedded baseline.
	Dir string
	// Src and TSConfig are relative to Dir. TSConfig is "" unless it is set.
	Src, TSConfig string
	Settings
	// Values are the settings, for showing.
	Values []Value
}

// A node is a layer while the order is worked out.
type node struct {
	Layer
	realDir   string
	spellings []string // by which `before`, `after` and `!` can name it
	config    *file
	wishes    []wish  // of the layers that list it
	over      []*node // the layers that it must precede
	lists     []wish  // what its own config lists
	// drops holds those that stood on every way to it so far.
	drops []entry
}

// An entry is one item of a `layers` list.
type entry struct {
	file  *file
	value *jsonc.Value // nil for a flag
	from  string
	// path is where the layer is, or with drop the name of one to leave out.
	path string
	drop bool
}

// A wish is an entry for a layer, and how strong its settings are.
type wish struct {
	entry
	// level is the index of the consumer's scope that it is in, or -1.
	level int
}

func (e entry) refuse(p diag.Problem) {
	if e.value == nil {
		e.file.Diagnostics = append(e.file.Diagnostics, p.In(""))
	} else {
		e.file.report(e.file.place(e.value, p))
	}
}

func (f *file) entries(s scope) (all []entry) {
	for _, value := range s.values.Get("layers").Children() {
		e := entry{file: f, value: value, from: s.from + ", for this layer"}
		e.path, e.drop = strings.CutPrefix(cmp.Or(value.Str(), value.Get("path").Str(), value.Get("name").Str()), "!")
		all = append(all, e)
	}
	return all
}

// An arranger loads the layers, each once, in the order of first mention.
type arranger struct {
	*loader
	nodes    []*node
	dropped  []*node
	baseline *node
}

func (l *loader) arrange(project Layer, own *file, withBaseline bool) {
	a := arranger{loader: l, baseline: &node{Layer: Layer{Name: Baseline, Src: "src"}, spellings: []string{Baseline, "@augeo/smelt"}}}
	installed := filepath.Join(l.Root, "node_modules", "@augeo", "smelt")
	if withBaseline {
		l.Inputs = append(l.Inputs, installed)
	}
	if isDir(filepath.Join(installed, "src")) {
		a.baseline.Dir = installed
	}
	root := &node{Layer: project, realDir: realPath(l.Root), config: own}
	a.nodes = []*node{root}

	var wishes []wish
	for _, dir := range l.flags.Layers {
		wishes = append(wishes, wish{entry{file: &file{loader: l, dir: l.WorkDir}, path: dir}, -1})
	}
	scopes := own.scopes(l.flags.Env)
	for level, s := range scopes {
		for _, e := range own.entries(s) {
			wishes = append(wishes, wish{e, level})
		}
	}
	a.follow(root, wishes, nil)
	if l.failed() {
		return
	}
	a.checkDrops(wishes)
	ordered := a.order()
	if withBaseline && !slices.ContainsFunc(wishes, func(w wish) bool { return w.drop && a.baseline.is(w.entry, w.path) }) {
		ordered = append(ordered, a.baseline)
	}
	for _, n := range ordered {
		n.settle(a.cascade(n, scopes))
		l.Layers = append(l.Layers, n.Layer)
	}
}

// checkDrops warns of a `!name` that misspells a layer, which thus stays in. One
// that is near no name may be for a layer that nothing pulls in at present.
func (a *arranger) checkDrops(wishes []wish) {
	known := slices.Concat(a.baseline.spellings, a.spellings())
	for _, w := range wishes {
		if !w.drop || slices.ContainsFunc(a.dropped, func(n *node) bool { return n.is(w.entry, w.path) }) {
			continue
		}
		if near := suggest.Nearest(w.path, slices.Values(known)); near != "" && !slices.Contains(known, w.path) {
			w.refuse(diag.Warningf(diag.Config, "%q does not match any layer to exclude", "!"+w.path).Fix("Did you mean %q?", "!"+near))
		}
	}
}

// spellings returns every name of the lower layers, the baseline aside.
func (a *arranger) spellings() (names []string) {
	for _, n := range a.nodes[1:] {
		names = append(names, n.spellings...)
	}
	return names
}

// cascade returns the scopes that decide a layer's settings, weakest first.
func (a *arranger) cascade(n *node, consumer []scope) (scopes []scope) {
	if n.config != nil && n != a.nodes[0] {
		scopes = n.config.scopes(a.flags.Env)
	}
	for level := -1; level < len(consumer); level++ {
		if level >= 0 {
			scopes = append(scopes, consumer[level])
		}
		for _, w := range n.wishes {
			if w.level == level {
				scopes = append(scopes, scope{w.value, w.from})
			}
		}
	}
	return append(scopes, flagScope(a.flags.Minify, "--minify", true, "minifyScripts", "minifyStylesheets"))
}

// follow loads the layers that a layer lists. A drop holds for all that the
// layer pulls in, however deep, unless there is also a way there without that drop.
func (a *arranger) follow(from *node, wishes []wish, drops []entry) {
	for _, w := range wishes {
		if w.drop {
			drops = append(slices.Clip(drops), w.entry)
		}
	}
	for _, w := range wishes {
		if w.drop {
			continue
		}
		n := w.locate()
		if n.Dir == "" && a.baseline.is(w.entry, w.path) {
			a.baseline.wishes = append(a.baseline.wishes, w)
			continue
		}
		if slices.ContainsFunc(drops, func(drop entry) bool { return n.is(drop, drop.path) }) {
			a.dropped = append(a.dropped, n)
			continue
		}
		if n.Dir == "" {
			w.refuse(diag.Errorf(diag.BadLayer, "there is no layer %q: it is neither a folder nor an installed package", w.path).
				Fix("A folder's path is relative to %s; a package must be installed in node_modules.", a.describe(w.entry)))
			continue
		}
		known := slices.IndexFunc(a.nodes, func(other *node) bool { return other.realDir == n.realDir })
		if known >= 0 {
			a.nodes[known].spellings = append(a.nodes[known].spellings, n.spellings...)
			n = a.nodes[known]
		}
		if !slices.Contains(n.wishes, w) {
			n.wishes, from.over = append(n.wishes, w), append(from.over, n)
		}
		if known < 0 {
			a.nodes, n.drops = append(a.nodes, n), drops
			n.lists = a.open(n, w.entry)
			a.follow(n, n.lists, drops)
		} else if common := sharedDrops(n.drops, drops); len(common) < len(n.drops) {
			n.drops = common
			a.follow(n, n.lists, common)
		}
	}
}

// sharedDrops returns those of the earlier drops that the later ones make too.
func sharedDrops(earlier, later []entry) []entry {
	return slices.DeleteFunc(slices.Clone(earlier), func(drop entry) bool {
		return !slices.ContainsFunc(later, func(other entry) bool {
			n := other.locate()
			return other == drop || n.is(drop, drop.path)
		})
	})
}

func (a *arranger) describe(e entry) string {
	if e.value == nil {
		return "the working folder"
	}
	return "the config file"
}

// open reads a layer's own config, and returns the layers that it lists.
func (a *arranger) open(n *node, via entry) (wishes []wish) {
	n.config = a.read(n.Dir, "")
	scopes := n.config.scopes(a.flags.Env)
	n.Src = n.config.inside(strongest(scopes, "srcDir", jsonc.NewString("src")).Value)
	n.TSConfig = strongest(scopes, "tsconfig", nil).Value.Str()
	for _, s := range scopes {
		for _, e := range n.config.entries(s) {
			wishes = append(wishes, wish{e, -1})
		}
	}
	for _, plugin := range strongest(scopes, "plugins", nil).Value.Children() {
		if !a.hasPlugin(extension(plugin)) {
			n.config.refuse(plugin, "If you trust the command, add a plugin for "+extension(plugin)+" files to your own config.",
				"the layer %s names a plugin, but only the project's own config may name a command", n.Name)
		}
	}
	if !isDir(filepath.Join(n.Dir, n.Src)) && len(wishes) == 0 {
		a.Inputs = append(a.Inputs, filepath.Join(n.Dir, n.Src))
		via.refuse(diag.Errorf(diag.BadLayer, "the layer %s has no %s/ folder", via.path, n.Src).Fix("Name the folder that holds the layer's %s/.", n.Src))
	}
	return wishes
}

// locate finds an entry's layer. If there is none, the node has no Dir.
func (e entry) locate() *node {
	n := &node{spellings: []string{e.path}}
	pkg, sub, _ := strings.Cut(e.path, ":")
	if dir := absolute(e.file.dir, e.path); isDir(dir) {
		n.Name, n.Dir = e.file.Relative(dir), dir
		n.spellings = append(n.spellings, filepath.Base(dir))
	} else if e.file.Inputs = append(e.file.Inputs, dir); filepath.IsLocal(pkg) && pkg[0] != '.' && (sub == "" || filepath.IsLocal(sub)) {
		found := npm.Find(e.file.dir, pkg)
		if dir := filepath.Join(found, sub); found != "" && isDir(dir) {
			n.Name, n.Dir = e.path, dir
		} else if dir := filepath.Join(found, "layers", sub); found != "" && isDir(dir) {
			n.Name, n.Dir = e.path, dir
		}
	}
	if name := e.value.Get("name").Str(); name != "" && e.value.Get("path") != nil {
		n.Name, n.spellings = name, append(n.spellings, name)
	}
	if n.Name == Baseline {
		n.Name = "./" + Baseline // the plain name marks the built-in layer
	}
	if n.Dir != "" {
		n.realDir = realPath(n.Dir)
	}
	return n
}

// is reports whether a name, written in an entry's config, means this layer.
func (n *node) is(in entry, name string) bool {
	if n.realDir != "" && realPath(absolute(in.file.dir, name)) == n.realDir {
		return true
	}
	return !strings.HasPrefix(name, ".") && slices.Contains(n.spellings, name)
}

func isDir(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

func realPath(name string) string {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}
