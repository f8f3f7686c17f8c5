package toolchain

import (
	"io"
	"net"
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
