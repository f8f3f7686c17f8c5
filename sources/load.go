package sources

import (
	"context"
	"fmt"
	"io/fs"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/parallel"
	"github.com/smelt/smelt/tree"
)

// FS loads every file of fsys, such as an embed.FS, as a create on an empty
// Tree. Modes are kept, except that a file's owner may always read and write
// it: embedded files are all read-only.
func FS(fsys fs.FS) tree.Source {
	open := func(context.Context) (*tree.Tree, error) {
		// A Tree takes a missing root for an empty one.
		_, err := fs.Stat(fsys, ".")
		return tree.New(afero.FromIOFS{FS: fsys}), err
	}
	return load(open, func(mode fs.FileMode) fs.FileMode {
		if mode == 0 {
			return 0
		}
		return mode | 0o600
	})
}

// URL loads every file below a folder as a create on an empty Tree, with its
// mode. The location is a path or a file: URL.
func URL(location string) tree.Source {
	open := func(ctx context.Context) (*tree.Tree, error) {
		dir, err := localPath(location)
		if err != nil {
			return nil, err
		}
		return Dir(dir)(ctx)
	}
	return load(open, func(mode fs.FileMode) fs.FileMode { return mode })
}

func localPath(location string) (string, error) {
	if !strings.HasPrefix(strings.ToLower(location), "file:") && !strings.Contains(location, "://") {
		return location, nil
	}
	u, err := url.Parse(location)
	if err != nil {
		return "", err
	}
	if u.Scheme != "file" || u.Host != "" && u.Host != "localhost" {
		return "", fmt.Errorf("load %s: %w: only paths and file: URLs on this machine can be loaded", location, fs.ErrInvalid)
	}
	if u.Opaque != "" {
		return url.PathUnescape(u.Opaque)
	}
	if onDrive := strings.TrimPrefix(u.Path, "/"); filepath.VolumeName(onDrive) != "" {
		return onDrive, nil
	}
	return u.Path, nil
}

func load(source tree.Source, adjust func(fs.FileMode) fs.FileMode) tree.Source {
	return func(ctx context.Context) (*tree.Tree, error) {
		from, err := source(ctx)
		if err != nil {
			return nil, err
		}
		names, err := from.Files(".")
		if err != nil {
			return nil, err
		}
		t := tree.New(nil)
		err = parallel.Each(ctx, names, func(_ int, name string) error {
			entry, err := from.Get(name)
			if err != nil {
				return err
			}
			entry.Mode = adjust(entry.Mode)
			return t.Put(entry)
		})
		if err != nil {
			return nil, err
		}
		return t, nil
	}
}
