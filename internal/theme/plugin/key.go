package plugin

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/internal/js/npm"
	"github.com/smelt/smelt/tree"
)

// run is Run, by way of the cache if the plugin has one.
func (p Plugin) run(ctx context.Context, t *tree.Tree, file, content string) (string, error) {
	if p.Cache == nil {
		return p.Run(ctx, file, content)
	}
	inputs, err := tree.Derive(t, "plugin inputs' hash "+p.Extension, func(t *tree.Tree) (string, error) {
		return p.hashInputs(t), Set{p}.DependOnInputs(t, true, []string{p.Extension})
	})
	if err != nil {
		return "", err
	}
	key := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", p.Command.Args, p.Command.tools(), inputs, content)))
	if out, ok := p.Cache.get(file, key); ok {
		return out, nil
	}
	out, err := p.Run(ctx, file, content)
	// An input that was saved meanwhile would put this output under the wrong key.
	if err == nil && p.hashInputs(t) == inputs {
		p.Cache.put(file, key, out)
	}
	return out, err
}

// hashInputs hashes the files that match the plugin's inputs, in every layer. It reads
// the disk and not the Tree, as the command does.
func (p Plugin) hashInputs(t *tree.Tree) string {
	sum, layers := sha256.New(), t.Layers()
	for _, pattern := range p.Inputs {
		start, rest := doublestar.SplitPattern(path.Clean(pattern))
		dirs := []string{p.Command.onDisk(start)}
		if root, err := filepath.EvalSymlinks(p.Command.Dir); err == nil && !filepath.IsAbs(start) {
			dirs[0] = filepath.Join(root, start)
		}
		for _, layer := range layers[1:] {
			if below, err := filepath.Rel(layers[0].Src, start); err == nil && filepath.IsLocal(below) && layer.Dir != "" {
				dirs = append(dirs, filepath.Join(layer.Dir, layer.Src, below))
			}
		}
		for _, dir := range dirs {
			names, _ := doublestar.Glob(os.DirFS(dir), rest, doublestar.WithFilesOnly())
			for _, name := range slices.Sorted(slices.Values(names)) {
				name = filepath.Join(dir, name)
				if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
					data, _ := os.ReadFile(name)
					sum.Write(fmt.Appendf(nil, "%q %x\n", name, sha256.Sum256(data)))
				}
			}
		}
	}
	return string(sum.Sum(nil))
}

// tools returns what changes when the command is updated: the size and time of its
// program, of the files that its arguments name, and of the package managers' lock files.
func (c Command) tools() (stamps []string) {
	program, _ := exec.LookPath(npm.Program(c.Dir, c.Args[0]))
	for _, name := range append([]string{program, "package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"}, c.Args...) {
		if info, err := os.Stat(c.onDisk(name)); err == nil && !info.IsDir() {
			stamps = append(stamps, fmt.Sprint(name, info.Size(), info.ModTime().UnixNano()))
		}
	}
	return stamps
}
