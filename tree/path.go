package tree

import (
	"io/fs"
	"path"
	"strings"
)

// ScratchDir is the folder at a Tree's root in which sinks keep their own
// files. Like version control's folders, it is never listed or written to.
const ScratchDir = ".smelt"

// isReserved reports whether a path's last element is the scratch folder or belongs
// to version control. In a submodule or a worktree, .git is a file.
func isReserved(name string) bool {
	_, name = split(name)
	if name == "" || name[0] != '.' && name[len(name)-1] != '1' {
		return false
	}
	switch strings.ToLower(name) {
	case ScratchDir, ".git", ".hg", ".svn", ".bzr", ".jj", "git~1": // the last is Windows' short name for .git
		return true
	}
	return false
}

// reservedPart returns the first reserved element of a path, or "".
func reservedPart(name string) string {
	for element := range strings.SplitSeq(name, "/") {
		if isReserved(element) {
			return element
		}
	}
	return ""
}

// Clean returns name in the form that a Tree uses: relative to the root, with
// single forward slashes and no "." or ".." elements. The root is ".". A
// leading slash means the root, and backslashes count as slashes. A name that
// climbs above the root or holds a NUL byte fails with [fs.ErrInvalid].
//
// Every method of Tree cleans the names it is given, except the name of an
// existing file that really contains a backslash.
func Clean(name string) (string, error) {
	clean := path.Clean(strings.TrimLeft(strings.ReplaceAll(name, `\`, "/"), "/"))
	if within(clean, "..") || strings.ContainsRune(clean, 0) {
		return "", &fs.PathError{Op: "clean", Path: name, Err: errOutside}
	}
	return clean, nil
}

func (v view) clean(name string) (string, error) {
	if strings.Contains(name, `\`) && isClean(name) {
		if _, err := v.lookup(name); err == nil {
			return name, nil
		}
	}
	return Clean(name)
}

// isClean is fs.ValidPath, except that a name on disk need not be UTF-8.
func isClean(name string) bool { return fs.ValidPath(strings.ToValidUTF8(name, "?")) }

// within reports whether name is dir or lies below it.
func within(name, dir string) bool {
	rest, ok := strings.CutPrefix(name, dir)
	return dir == "." || ok && (rest == "" || rest[0] == '/')
}

func split(name string) (dir, base string) {
	if i := strings.LastIndexByte(name, '/'); i >= 0 {
		return name[:i], name[i+1:]
	}
	return ".", name
}

func parent(name string) string {
	dir, _ := split(name)
	return dir
}

// prefix returns what the paths below dir start with.
func prefix(dir string) string {
	if dir == "." {
		return ""
	}
	return dir + "/"
}
