package tree

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"unsafe"

	"github.com/spf13/afero"
)

func (b *base) stat(layer int, name string) (fs.FileInfo, error) {
	if known, ok := b.files.peek(name, layer); ok {
		return known.info(name), nil
	}
	info, err := b.layers[layer].FS.Stat(b.inLayer(layer, name))
	if err != nil {
		return nil, at(name, err)
	}
	return info, nil
}

func (b *base) read(layer int, name string) (*file, error) {
	return b.files.get(name, layer, func() (*file, error) {
		if b.mount != nil {
			return b.mount.file(name, func(name string) (*file, error) { return b.mount.view.base.read(layer, name) })
		}
		return b.withOpen(layer, name, func(f afero.File, info fs.FileInfo) (*file, error) { return readFile(name, f, info) })
	})
}

// readAtMost is read, except that it leaves a file of more than size bytes unread. That
// refusal is not remembered, since others may take the file.
func (b *base) readAtMost(layer int, name string, size int64) (*file, error) {
	if size == anySize || b.files.has(name, layer) {
		return b.read(layer, name)
	} else if b.mount != nil {
		return b.mount.file(name, func(name string) (*file, error) { return b.mount.view.base.readAtMost(layer, name, size) })
	}
	return b.withOpen(layer, name, func(f afero.File, info fs.FileInfo) (*file, error) {
		if info.Size() > size {
			return nil, at(name, ErrTooLarge)
		}
		return b.files.get(name, layer, func() (*file, error) { return readFile(name, f, info) })
	})
}

func (b *base) withOpen(layer int, name string, read func(afero.File, fs.FileInfo) (*file, error)) (*file, error) {
	f, err := b.layers[layer].FS.Open(b.inLayer(layer, name))
	if err != nil {
		return nil, at(name, err)
	}
	defer f.Close() //nolint:errcheck // only read
	info, err := f.Stat()
	if err != nil {
		return nil, at(name, err)
	}
	return read(f, info)
}

func readFile(name string, f afero.File, info fs.FileInfo) (_ *file, err error) {
	// The spare byte lets the read that finds the end succeed without growing.
	data := make([]byte, 0, max(info.Size(), 0)+1)
	for err == nil {
		var n int
		data = slices.Grow(data, 1)
		n, err = f.Read(data[len(data):cap(data)])
		// Getting exactly the size, with room for more, shows the end as well.
		if data = data[:len(data)+n]; err == nil && n > 0 && int64(len(data)) == info.Size() {
			err = io.EOF
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, at(name, err)
	}
	// Nothing else refers to data, so it can become the string without a copy.
	return &file{unsafe.String(unsafe.SliceData(data), len(data)), info.Mode().Perm(), identity{path: name}}, nil
}
