package bundle

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
)

// A twin is a file of the Tree that esbuild has found on disk by itself: through a
// computed import(), or the `exports`, `imports` or `browser` of a package.json. That
// does harm if the Tree's file is in the bundle too, or has other content. The entry is
// then bundled again, with the path on disk standing for the Tree's file everywhere.

// inTree returns the path at which the Tree shows a file on disk, or "".
func (b *Bundler) inTree(host string) string {
	for i, root := range b.roots() {
		name, err := filepath.Rel(root, host)
		name = filepath.ToSlash(name)
		if root == "" || err != nil || !filepath.IsLocal(name) || slices.Contains(strings.Split(name, "/"), "node_modules") {
			continue
		}
		if rest, shared := source.Under(name, b.layers[i].Src); shared {
			return path.Join(b.src, rest)
		} else if i == 0 && !slices.ContainsFunc(b.roots()[1:], func(lower string) bool { return lower != root && within(lower, root) && within(host, lower) }) {
			return name
		}
	}
	return ""
}

func within(name, dir string) bool { return strings.HasPrefix(name, dir+string(filepath.Separator)) }

// findTwins returns the paths on disk by those in the Tree, if any twin does harm.
func (b *batch) findTwins() map[string]string {
	twins, harm := map[string]string{}, false
	for _, host := range slices.Sorted(slices.Values(b.diskFiles)) {
		name := b.inTree(host)
		if name == "" {
			continue
		}
		if entry, err := b.tree.Get(name); err == nil {
			saved, _ := os.ReadFile(host)
			twins[name], harm = host, harm || b.loaded[name] || entry.Content != string(saved)
		}
	}
	if !harm {
		return nil
	}
	return twins
}

// fileOf returns the file of the Tree that one of esbuild's modules stands for.
func (b *batch) fileOf(namespace, name string) (string, bool) {
	if namespace == diskSpace && b.twins != nil {
		inTree := b.inTree(name)
		return inTree, b.twins[inTree] == name
	}
	return treeFile(namespace, name)
}
