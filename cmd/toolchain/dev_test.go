package toolchain

import (
	"bufio"
	"context"
	"io"
	"net"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/theme/config"
)

func TestABusyPortIsTriedAgainWhenTheConfigIsSaved(t *testing.T) {
	busy, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address, _ := busy.Addr().(*net.TCPAddr)
	first := &config.Config{Server: &config.Server{Port: address.Port}}
	c, s := new(devCommand), &session{Console: console.Console{Stderr: io.Discard}}
	if c.serve(s, first) == nil {
		t.Fatal("it serves on a busy port")
	}
	if err := c.serve(s, first); err != nil {
		t.Errorf("a save of a source repeats the error: %v", err)
	}
	if err := busy.Close(); err != nil {
		t.Fatal(err)
	}
	if err := c.serve(s, new(*first)); err != nil || c.server == nil {
		t.Fatalf("it does not serve on the freed port: %v", err)
	}
	if err := c.server.Close(); err != nil {
		t.Error(err)
	}
}

func TestAPortWithoutAServerIsPointedOut(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "src/components/a/a.liquid", "a")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stderr := io.Pipe()
	go func() {
		Run(ctx, []string{"-C", dir, "dev", "--port", "0"}, io.Discard, stderr)
		_ = stderr.Close()
	}()
	said := false
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if said = said || strings.HasPrefix(lines.Text(), "--port has no effect"); strings.HasPrefix(lines.Text(), "Watching") {
			stop()
		}
	}
	if !said {
		t.Error("the flag is ignored in silence")
	}
}
