package sinks_test

import (
	"encoding/binary"
	"errors"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// A watcher such as chokidar drops the events that follow a file's first one closely.
func TestASaveIsOneEvent(t *testing.T) {
	dir := t.TempDir()
	tr := tree.New(model{"d/a": "old"}.Fill(t, treetest.Disk(dir)))
	must(t, tr.Write("d/a", "new"))
	fd, err := unix.InotifyInit1(unix.IN_NONBLOCK)
	must(t, err)
	defer func() { must(t, unix.Close(fd)) }()
	_, err = unix.InotifyAddWatch(fd, filepath.Join(dir, "d/a"), unix.IN_ATTRIB|unix.IN_MODIFY|unix.IN_DELETE_SELF)
	must(t, err)
	folder, err := unix.InotifyAddWatch(fd, filepath.Join(dir, "d"), unix.IN_ATTRIB|unix.IN_MODIFY|unix.IN_CREATE|unix.IN_MOVE)
	must(t, errors.Join(err, sinks.NewFileSystemSink(dir).Commit(t.Context(), tr)))

	var first unix.InotifyEvent
	events := make([]byte, 4096)
	_, err = unix.Read(fd, events)
	must(t, err)
	_, err = binary.Decode(events, binary.NativeEndian, &first)
	if err != nil || int(first.Wd) != folder || first.Mask != unix.IN_MOVED_TO {
		t.Errorf("the first event is %+v, want the rename: %v", first, err)
	}
}
