package toolchain

import (
	"fmt"
	"os"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/lsp"
)

type lspCommand struct {
	Stdio bool `hidden:"" help:"Changes nothing; some editors pass it."`
}

func (*lspCommand) Help() string {
	return `Your editor runs this command, and talks to it over stdin and stdout with the Language Server Protocol.
See docs/editors.md to set up your editor.`
}

func (*lspCommand) Run(s *session) error {
	err := lsp.Serve(s.ctx, os.Stdin, s.Stdout, lsp.Options{Version: version(), Rules: s.options})
	if err != nil {
		fmt.Fprintln(s.Stderr, err)
		return console.ErrReported
	}
	return nil
}
