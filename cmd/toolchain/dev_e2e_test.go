//go:build e2e

package toolchain

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

func TestOverlayInABrowser(t *testing.T) {
	useChromium(t)
	var shop *httptest.Server
	shop = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if "http://"+r.Host != shop.URL { // as the Shopify CLI does
			http.Error(w, "foreign host", http.StatusBadRequest)
			return
		}
		fmt.Fprint(w, "<!doctype html><h1>The shop</h1>")
	}))
	defer shop.Close()

	theme := workshop(t)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stderr := io.Pipe()
	code := make(chan int, 1)
	go func() {
		code <- Run(ctx, []string{"-C", theme, "dev", "--proxy", shop.URL, "--port", "0"}, io.Discard, stderr)
		_ = stderr.Close()
	}()
	address, serving := "", false
	for lines := bufio.NewScanner(printed); !serving && lines.Scan(); {
		address, serving = strings.CutPrefix(lines.Text(), "Serving the preview at ")
	}
	go io.Copy(io.Discard, printed) //nolint:errcheck // only keeps the command from blocking

	driver, _ := filepath.Abs("../../.ci/node/overlay.ts")
	if out := node(t, theme, driver, address, "src/sections/hero/hero.liquid"); !strings.Contains(out, "cleared") {
		t.Error(out)
	}
	if stop(); <-code != console.ExitOK {
		t.Error("stopping is a failure")
	}
}
