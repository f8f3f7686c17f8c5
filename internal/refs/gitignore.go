package refs

import (
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/tree"
)

// GitIgnores returns a test of whether the project's .gitignore files list a file
// or folder itself. The test does not ask about the folders above it.
func GitIgnores(t *tree.Tree) func(tree.Node) bool {
	lines := map[string][]string{}
	return func(n tree.Node) bool {
		for dir := n.Path; dir != "."; {
			dir = path.Dir(dir)
			if lines[dir] == nil {
				file, _ := source.Read(t, path.Join(dir, ".gitignore")) // what cannot be read lists nothing
				lines[dir] = strings.Split(file.Text, "\n")
			}
			name, _ := source.Under(n.Path, dir)
			for _, line := range slices.Backward(lines[dir]) {
				pattern, negated := strings.CutPrefix(strings.TrimRight(line, " "), "!")
				pattern, onlyDirs := strings.CutSuffix(pattern, "/")
				if !strings.Contains(pattern, "/") {
					pattern = "**/" + pattern
				} else if strings.HasSuffix(pattern, "/**") {
					pattern += "/*" // what is inside, and not the folder
				}
				if ok, _ := doublestar.Match(strings.TrimPrefix(pattern, "/"), name); ok && (n.Dir || !onlyDirs) && !strings.HasPrefix(line, "#") {
					return !negated
				}
			}
		}
		return false
	}
}
