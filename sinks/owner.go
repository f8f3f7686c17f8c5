package sinks

import (
	"cmp"
	"io/fs"
	"path"
)

// An owner is a user and a group. An id of -1 leaves that part as it is.
type owner struct{ user, group int }

var anyOwner = owner{-1, -1}

// giveTo sets the owner of a staged file, as far as the process may. One that may
// not give a file away can still hand it to any of its groups.
func (d disk) giveTo(name string, o owner) {
	if o == anyOwner || o == d.staging {
		return
	}
	if d.Lchown(name, o.user, o.group) != nil {
		_ = d.Lchown(name, -1, o.group)
	}
}

// ownerFor returns whose a step's new content is to be: its predecessor's, or else
// that of a file created in its folder, which a staged file is not.
func (c *checker) ownerFor(s *step, byPath map[string]*step) owner {
	if earlier := byPath[cmp.Or(s.from, s.path)]; earlier.info != nil {
		return ownerOf(earlier.info)
	}
	if above := c.nearestFolder(s.path); isSetgid(above) {
		return owner{-1, ownerOf(above).group}
	}
	return anyOwner
}

// nearestFolder returns the innermost folder above name that exists.
func (c *checker) nearestFolder(name string) fs.FileInfo {
	for name = path.Dir(name); name != "." && c.dirs[name] == nil; {
		name = path.Dir(name)
	}
	return c.dirs[name]
}

// isSetgid reports whether what is made in a folder gets the folder's group.
func isSetgid(dir fs.FileInfo) bool { return dir != nil && dir.Mode()&fs.ModeSetgid != 0 }
