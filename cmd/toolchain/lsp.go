package toolchain

import (
	"fmt"
	"os"
	"runtime/debug"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/lsp"
	"github.com/smelt/smelt/internal/sys/heap"
)

type lspCommand struct {
	Stdio bool `hidden:"" help:"Changes nothing; some editors pass it."`
}

func (*lspCommand) Help() string {
	return `An editor starts it, and speaks the Language Server Protocol on its standard input and output.
docs/editors.md has the few lines that each editor needs.`
}

func (*lspCommand) Run(s *session) error {
	if heap.DropBallast() {
		debug.SetGCPercent(25)
	}
	err := lsp.Serve(s.ctx, os.Stdin, s.Stdout, lsp.Options{Version: version(), Rules: s.options})
	if err != nil {
		fmt.Fprintln(s.Stderr, err)
		return console.ErrReported
	}
	return nil
}
