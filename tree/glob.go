package tree

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Glob returns the sorted paths of the files that match pattern, in which `*`
// stays within a name, `**` crosses folders, and `?`, `[a-z]` and `{a,b}` work
// as in a shell. It lists only folders that may hold a match.
//
// A file that matches by several paths is returned once, by its own if that
// matches. Wildcards skip what [Tree.Walk] skips; a name that is spelled out is
// always found.
func (t *Tree) Glob(pattern string) ([]string, error) {
	pattern = strings.TrimPrefix(strings.TrimLeft(pattern, "/"), "./")
	if !doublestar.ValidatePattern(pattern) {
		return nil, fail("glob", pattern, doublestar.ErrBadPattern)
	}
	w, err := t.newWalker(".")
	if err != nil {
		return nil, fail("glob", pattern, err)
	}
	g := globber{walker: w, seen: map[string]bool{}}
	var patterns []string
	for _, alternative := range expandFolders(pattern) {
		patterns = withPattern(patterns, alternative)
	}
	// Links wait their turn, so that a file's own path comes first.
	g.queue = []globStep{{Node{Path: ".", Dir: true}, patterns, w.above}}
	for i := 0; i < len(g.queue) && err == nil; i++ {
		err = g.visit(g.queue[i])
	}
	slices.Sort(g.matches)
	return g.matches, fail("glob", pattern, err)
}

type globber struct {
	*walker
	queue   []globStep
	seen    map[string]bool // by real path, and for a folder the patterns
	matches []string
}

// A globStep is a file that matches, or a folder with what is left of the patterns.
type globStep struct {
	Node
	patterns []string
	outer    scope
}

func (g *globber) visit(step globStep) error {
	key := cmp.Or(step.Real, step.Path)
	if step.Dir {
		key += "\x00" + strings.Join(step.patterns, "\x00")
	} else if step.Layer > 0 {
		key = step.Path
	}
	if g.seen[key] {
		return nil
	}
	if g.seen[key] = true; !step.Dir {
		g.matches = append(g.matches, step.Path)
		return nil
	}
	nodes, inner, err := g.enter(step.Path, step.outer)
	for _, pattern := range step.patterns {
		if first, _, _ := strings.Cut(pattern, "/"); isReserved(first) {
			if n, found, _ := g.find(prefix(step.Path) + first); found {
				nodes = append(nodes, n)
			}
		}
	}
	for i := 0; err == nil && i < len(nodes); i++ {
		n := nodes[i]
		named := isReserved(n.Path) || inner.skips(g.view, n) || n.Link && !g.follows(n, inner)
		if rest, matches := advance(step.patterns, n, named); matches && n.Link {
			g.queue = append(g.queue, globStep{n, rest, inner})
		} else if matches {
			err = g.visit(globStep{n, rest, inner})
		}
	}
	return err
}

// advance returns what is left of the patterns inside the folder n, and whether any
// matches n. With onlyByName, wildcards do not.
func advance(patterns []string, n Node, onlyByName bool) (rest []string, matches bool) {
	_, name := split(n.Path)
	for _, pattern := range patterns {
		first, after, more := strings.Cut(pattern, "/")
		switch {
		case onlyByName && first != name:
		case first == "**" && n.Dir:
			rest = withPattern(rest, pattern)
		case more != n.Dir || !doublestar.MatchUnvalidated(first, name):
		case n.Dir:
			rest = withPattern(rest, after)
		default:
			return nil, true
		}
	}
	slices.Sort(rest)
	return slices.Compact(rest), len(rest) > 0
}

// withPattern adds a pattern, and what it is if its leading ** stands for no folder.
func withPattern(patterns []string, pattern string) []string {
	for more := true; more; pattern, more = strings.CutPrefix(pattern, "**/") {
		patterns = append(patterns, pattern)
	}
	return patterns
}

// expandFolders spells out the braces whose alternatives may cross folders, so that
// a valid pattern can be matched name by name.
func expandFolders(pattern string) (patterns []string) {
	var cuts []int // the outermost brace, and its commas
	depth := 0
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case c == '[':
			i += max(strings.IndexByte(pattern[i:], ']'), 0)
		case c == '{':
			if depth++; depth == 1 {
				cuts = []int{i}
			}
		case c == ',' && depth == 1:
			cuts = append(cuts, i)
		case c == '}' && depth > 0:
			if depth--; depth > 0 || !strings.Contains(pattern[cuts[0]:i], "/") && !strings.Contains(pattern[cuts[0]:i], "**") {
				continue
			}
			for n, end := range append(cuts[1:], i) {
				patterns = append(patterns, expandFolders(pattern[:cuts[0]]+pattern[cuts[n]+1:end]+pattern[i+1:])...)
			}
			return patterns
		}
	}
	return []string{pattern}
}
