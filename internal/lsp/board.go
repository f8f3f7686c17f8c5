package lsp

import (
	"slices"
	"sync"

	"github.com/smelt/smelt/internal/lsp/protocol"
)

// A board knows which findings the editor shows. Several workspaces may have some for one
// file, as when it is in a layer of both.
type board struct {
	mu     sync.Mutex
	posted map[*workspace]map[string]protocol.PublishDiagnosticsParams
}

// post replaces a workspace's findings, which are by URI.
func (b *board) post(w *workspace, now map[string]protocol.PublishDiagnosticsParams) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.posted == nil {
		b.posted = map[*workspace]map[string]protocol.PublishDiagnosticsParams{}
	}
	before := b.posted[w]
	if b.posted[w] = now; now == nil {
		delete(b.posted, w)
	}
	// The document that was edited comes first, then the rest by name.
	var edited, others []string
	for uri, p := range now {
		if old, known := before[uri]; !known && p.Version != nil || old.Version != p.Version {
			edited = append(edited, uri)
		} else if !slices.Equal(old.Diagnostics, p.Diagnostics) {
			others = append(others, uri)
		}
	}
	for uri, old := range before {
		if _, still := now[uri]; !still && len(old.Diagnostics) > 0 {
			others = append(others, uri)
		}
	}
	slices.Sort(others)
	for _, uri := range append(edited, others...) {
		p := protocol.PublishDiagnosticsParams{URI: uri, Version: now[uri].Version, Diagnostics: append([]protocol.Diagnostic{}, now[uri].Diagnostics...)}
		for other, theirs := range b.posted {
			for _, d := range theirs[uri].Diagnostics {
				if other != w && !slices.Contains(p.Diagnostics, d) {
					p.Diagnostics = append(p.Diagnostics, d)
				}
			}
		}
		if w.server.ctx.Err() == nil {
			_ = w.server.rpc.Notify(w.server.ctx, "textDocument/publishDiagnostics", p) // it fails only once the editor has left
		}
	}
}
