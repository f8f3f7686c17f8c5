package sources

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/spf13/afero"
)

// diskFS is a folder on disk, with a shorter way for what a Tree asks most.
type diskFS struct {
	*afero.BasePathFs
	dir string
}

func newDiskFS(dir string) diskFS {
	base, _ := afero.NewBasePathFs(afero.NewOsFs(), dir).(*afero.BasePathFs)
	return diskFS{base, dir + string(filepath.Separator)}
}

// Open sets O_NONBLOCK, which means next to nothing to a regular file, and saves the four
// system calls with which package os would set and clear it.
func (d diskFS) Open(name string) (afero.File, error) {
	if !filepath.IsLocal(name) {
		return d.BasePathFs.Open(name)
	}
	f, err := os.OpenFile(d.dir+name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if errors.Is(err, syscall.EAGAIN) {
		return d.BasePathFs.Open(name) // which waits for a file server to give up its lease
	} else if err != nil {
		return nil, err
	}
	return f, nil
}

func (d diskFS) Stat(name string) (fs.FileInfo, error) {
	if !filepath.IsLocal(name) {
		return d.BasePathFs.Stat(name)
	}
	return os.Stat(d.dir + name)
}
