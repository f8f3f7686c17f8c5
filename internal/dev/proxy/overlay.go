package proxy

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"net/http"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/tree"
)

// ownPrefix starts the paths that are not forwarded.
const ownPrefix = "/__smelt/"

//go:embed overlay.ts
var overlaySource string

var overlayScript = sync.OnceValue(func() []byte {
	return api.Transform(overlaySource, api.TransformOptions{Loader: api.LoaderTS, Format: api.FormatIIFE}).Code
})

// An Overlay holds what open pages show. The zero value shows nothing.
type Overlay struct {
	mu      sync.Mutex
	shown   []tree.Diagnostic
	changed chan struct{}
}

// Show lays the diagnostics over every page; none clears it.
func (o *Overlay) Show(diagnostics []tree.Diagnostic) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.shown = diagnostics; o.changed != nil {
		close(o.changed)
		o.changed = nil
	}
}

func (o *Overlay) current() ([]tree.Diagnostic, <-chan struct{}) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.changed == nil {
		o.changed = make(chan struct{})
	}
	return append([]tree.Diagnostic{}, o.shown...), o.changed
}

func (o *Overlay) serve(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	switch r.URL.Path {
	case ownPrefix + "overlay.js":
		w.Header().Set("Content-Type", "text/javascript")
		_, _ = w.Write(overlayScript()) // the page has gone
	case ownPrefix + "events":
		w.Header().Set("Content-Type", eventStream)
		for r.Context().Err() == nil {
			shown, changed := o.current()
			data, _ := json.Marshal(shown) // strings and numbers only
			fmt.Fprintf(w, "retry: 500\ndata: %s\n\n", data)
			_ = http.NewResponseController(w).Flush() // a failure ends the context
			select {
			case <-changed:
			case <-r.Context().Done():
			}
		}
	default:
		http.NotFound(w, r)
	}
}
