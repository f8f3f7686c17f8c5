package sources_test

import (
	"os"
	"os/signal"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sources"
)

// Samba and the NFS server hold such a lease for a client that has the file open.
func TestDirWaitsForALease(t *testing.T) {
	dir := t.TempDir()
	treetest.Must(t, os.WriteFile(filepath.Join(dir, "a"), []byte("leased"), 0o666))
	holder, err := os.Open(filepath.Join(dir, "a"))
	treetest.Must(t, err)
	asked := make(chan os.Signal, 1)
	signal.Notify(asked, unix.SIGIO)
	defer signal.Stop(asked)
	if _, err := unix.FcntlInt(holder.Fd(), unix.F_SETLEASE, unix.F_WRLCK); err != nil {
		t.Skip("no leases here:", err)
	}
	go func() {
		<-asked
		_ = holder.Close() // which ends the lease
	}()

	tr, err := sources.Dir(dir)(t.Context())
	treetest.Must(t, err)
	if content, err := tr.Read("a"); content != "leased" {
		t.Errorf("got %q, %v", content, err)
	}
}
