package tree

import (
	"errors"
	"io/fs"
	"strings"
)

// A Tree's methods fail with an [*fs.PathError] whose cause is one of these, an
// error of package fs such as [fs.ErrExist], or whatever the base returned.
var (
	ErrIsDir     = errors.New("is a folder")
	ErrNotDir    = errors.New("a file is where a folder is needed")
	ErrInherited = errors.New("belongs to a lower layer, and can only be overridden")
	ErrLink      = errors.New("is a link, and this change cannot be made through a link; put the real file or folder in its place")
	ErrLinkLoop  = errors.New("is a link that leads back to itself")
	ErrNotText   = errors.New("is not UTF-8 text")
	ErrTooLarge  = errors.New("is too large")
	// ErrChanged means that a file is no longer what a change was prepared
	// against: a [Recorder]'s original, or what the Tree read from disk.
	ErrChanged = errors.New("changed since it was read")
)

var (
	errOutside    = invalid("is not a path inside the tree")
	errRepository = invalid("holds a repository of its own, which a move would break; move it with `git mv`")
)

func errReserved(name string) error {
	if strings.EqualFold(name, ScratchDir) {
		return invalid("is reserved for scratch files")
	}
	return invalid("belongs to version control, and is never changed")
}

// invalid is an fs.ErrInvalid that gives its reason.
type invalid string

func (e invalid) Error() string      { return string(e) }
func (invalid) Is(target error) bool { return target == fs.ErrInvalid }

// fail names the operation in err, keeping the path if err already has one.
func fail(op, name string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		name, err = inner.Path, inner.Err
	}
	return &fs.PathError{Op: op, Path: name, Err: err}
}

// at returns the cause of err at a tree path, dropping any host path.
func at(name string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return &fs.PathError{Op: "read", Path: name, Err: err}
}
