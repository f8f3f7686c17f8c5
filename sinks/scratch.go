package sinks

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/smelt/smelt/tree"
)

const (
	ignoreFile = tree.ScratchDir + "/.gitignore"
	lockFile   = tree.ScratchDir + "/lock"
	keptDir    = tree.ScratchDir + "/kept"
	// workDir exists only while a commit is under way, or after one was killed.
	workDir = tree.ScratchDir + "/commit"
)

func (d disk) hasLeftovers() (bool, error) {
	if info, err := d.stat(tree.ScratchDir); info == nil || !info.IsDir() {
		return false, err
	}
	info, err := d.stat(workDir)
	return info != nil, err
}

// makeScratch makes the scratch folder, and has it ignore itself in git.
func (d disk) makeScratch() error {
	info, err := d.stat(tree.ScratchDir)
	switch {
	case err != nil:
		return err
	case info == nil:
		if err := d.Mkdir(tree.ScratchDir, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
			return err
		}
	case !info.IsDir():
		return refuse(tree.ScratchDir, obstacle(info))
	}
	if info, err := d.stat(ignoreFile); err != nil || info != nil && info.Size() > 0 {
		return err
	}
	f, err := d.OpenFile(ignoreFile, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = f.WriteString("*\n")
	return errors.Join(err, f.Close())
}

// lock waits for other processes. The system drops the lock if this one dies.
func (d disk) lock(ctx context.Context, dir string) (unlock func(), err error) {
	if info, err := d.stat(lockFile); err != nil {
		return nil, err
	} else if info != nil && !info.Mode().IsRegular() {
		return nil, refuse(lockFile, obstacle(info))
	}
	lock := flock.New(filepath.Join(dir, lockFile), flock.SetPermissions(0o666))
	if _, err := lock.TryLockContext(ctx, 5*time.Millisecond); err != nil {
		return nil, err
	}
	return func() { _ = lock.Close() }, nil
}
