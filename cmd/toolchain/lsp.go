package toolchain

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/lsp"
	"github.com/smelt/smelt/internal/sys/heap"
)

type lspCommand struct {
	Stdio bool `hidden:"" help:"Changes nothing; some editors pass it."`
}

func (*lspCommand) Help() string {
	return `Your editor runs this command, and talks to it over stdin and stdout with the Language Server Protocol.
See docs/editors.md to set up your editor.`
}

func (*lspCommand) Run(s *session) error {
	if heap.DropBallast() {
		keepHeapSmall()
	}
	err := lsp.Serve(s.ctx, os.Stdin, s.Stdout, lsp.Options{Version: version(), Rules: s.options})
	if err != nil {
		fmt.Fprintln(s.Stderr, err)
		return console.ErrReported
	}
	return nil
}

// keepHeapSmall collects garbage seldom while the heap is below what a large theme needs,
// and often above that. It sets the pace again after each collection.
func keepHeapSmall() {
	const roomy, slowest, fastest = 54 << 20, 400, 25
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := roomy*100/max(int(live[0].Value.Uint64()), 1) - 100
	debug.SetGCPercent(min(max(percent, fastest), slowest))
	runtime.AddCleanup(new([4]*byte), func(struct{}) { keepHeapSmall() }, struct{}{})
}
