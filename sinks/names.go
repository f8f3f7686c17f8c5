package sinks

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"syscall"

	"github.com/smelt/smelt/tree"
)

// shortName is a length in bytes that every disk allows, with room for a suffix.
const shortName = 128

// checkLength asks the disk whether it takes each element of name, since limits
// differ and the element's own folder may not exist yet.
func (c *checker) checkLength(name string) error {
	for element := range strings.SplitSeq(name, "/") {
		if len(element) <= shortName {
			continue
		}
		if _, err := c.Lstat(tree.ScratchDir + "/" + element); errors.Is(err, syscall.ENAMETOOLONG) {
			return refuse(name, syscall.ENAMETOOLONG)
		}
	}
	return nil
}

// checkSpelling refuses a write that seems done only because the disk takes its
// path for that of a file about to be deleted, which would lose the file. Letter
// case is dealt with before; some disks also equate Unicode forms.
func (c *checker) checkSpelling(deletes, writes []*step) error {
	going := map[string]string{} // by content
	for _, s := range deletes {
		if !s.done {
			going[s.before.Content] = s.path
		}
	}
	listed, read := map[string]bool{}, map[string]bool{}
	for _, s := range writes {
		other := going[s.after.Content]
		if other == "" || s.info == nil {
			continue
		}
		for name := s.path; name != "."; name = path.Dir(name) {
			if dir := path.Dir(name); !read[dir] {
				names, err := c.names(dir)
				if err != nil {
					return err
				}
				for _, name := range names {
					listed[path.Join(dir, name)] = true
				}
				read[dir] = true
			}
			if !listed[name] {
				return refuse(s.path, fmt.Errorf("%w under another spelling; move %s to a temporary name first", fs.ErrExist, other))
			}
		}
	}
	return nil
}
