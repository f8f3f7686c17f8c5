package lsp

import (
	"context"
	"io/fs"
	"strings"

	"github.com/smelt/smelt/internal/lsp/protocol"
	"github.com/smelt/smelt/internal/theme/baseline"
	"github.com/smelt/smelt/internal/theme/config"
)

// embedded starts the URI of a file of the baseline, which has no place on disk.
const embedded = "smelt:///" + config.Baseline + "/"

// inBaseline returns the path in the baseline that a URI names. Editors may drop its empty host.
func inBaseline(uri string) (string, bool) {
	return strings.CutPrefix(strings.Replace(uri, "smelt:/"+config.Baseline, "smelt:///"+config.Baseline, 1), embedded)
}

// content returns the text of a file of the baseline.
func (*server) content(_ context.Context, p protocol.WorkspaceParams) (protocol.Content, error) {
	name, _ := inBaseline(p.URI)
	text, err := fs.ReadFile(baseline.FS(), name)
	return protocol.Content{Text: string(text)}, err
}
