package sinks

import (
	"errors"
	"io/fs"
	"path"
)

// A new folder is staged with its files in it, and placed by one rename. That halves
// the work per file, and lets the cores write to different folders.

const foldersDir = workDir + "/folders"

func (p *plan) findWholeFolders() {
	p.whole = make(map[string]string, len(p.made))
	for _, dir := range p.made {
		if p.whole[dir] = p.whole[path.Dir(dir)]; p.whole[dir] == "" {
			p.whole[dir] = dir
		}
	}
	for _, s := range p.steps {
		s.inNewFolder = s.after != nil && p.whole[path.Dir(s.path)] != ""
	}
}

// scratchFolder returns where a path in a new folder is staged.
func (p plan) scratchFolder(outermost, name string) string {
	return foldersDir + sum(outermost) + name[len(outermost):]
}

// scratch returns where a step's new content is staged.
func (p plan) scratch(i int) string {
	if s := p.steps[i]; s.inNewFolder {
		return p.scratchFolder(p.whole[path.Dir(s.path)], s.path)
	}
	return newFile(i)
}

func (d disk) stageFolders(p plan) error {
	for i := 0; i < len(p.made) && p.whole != nil; i++ {
		// It exists if the disk takes its name for another spelling.
		if err := d.Mkdir(p.scratchFolder(p.whole[p.made[i]], p.made[i]), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return naming(p.made[i], err)
		}
	}
	return nil
}

// placeFolders returns the outermost folders that it has put in place. The files of
// the others, such as one on another device or one that has appeared since, are
// left to be placed one by one.
func (d disk) placeFolders(p plan) map[string]bool {
	placed := map[string]bool{}
	for _, dir := range p.made {
		if p.whole[dir] == dir {
			placed[dir] = d.Rename(p.scratchFolder(dir, dir), dir) == nil
		}
	}
	return placed
}
