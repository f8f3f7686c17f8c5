package lsp

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/lsp/complete"
	"github.com/smelt/smelt/internal/lsp/protocol"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// completionKinds holds the protocol's number for each kind.
var completionKinds = map[complete.Kind]int{
	complete.Keyword: 14, complete.Variable: 6, complete.Property: 10, complete.Filter: 3, complete.Parameter: 5, complete.File: 17, complete.Value: 12,
}

// placeholders matches the places to fill in, in an editor's snippet.
var placeholders = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\$\{\d:(\w+)\}|\$0`) })

func (v *view) completion(protocol.Params) ([]protocol.CompletionItem, error) {
	const snippetFormat, deprecatedTag = 2, 1
	list := complete.At(v.model, v.file, v.offset)
	items, replaced := make([]protocol.CompletionItem, len(list.Items)), v.rangeOf(list.Span)
	for i, offer := range list.Items {
		item := protocol.CompletionItem{Label: offer.Label, Kind: completionKinds[offer.Kind], Detail: offer.Detail, SortText: fmt.Sprintf("%05d", i),
			TextEdit: protocol.TextEdit{Range: replaced, NewText: cmp.Or(offer.Insert, offer.Label)}}
		if offer.Kind != complete.File || len(items) <= maxDocumented {
			item.Documentation = markdown(offer.About)
		}
		if offer.Through > 0 {
			item.TextEdit.Range = v.rangeOf(liquid.Span{Start: list.Start, End: offer.Through})
		}
		if offer.Deprecated {
			item.Tags = []int{deprecatedTag}
		}
		if strings.Contains(offer.Insert, "$0") {
			if item.InsertTextFormat = snippetFormat; !v.client.Capabilities.TextDocument.Completion.CompletionItem.SnippetSupport {
				item.InsertTextFormat, item.TextEdit.NewText = 0, placeholders().ReplaceAllString(offer.Insert, "$1")
			}
		}
		items[i] = item
	}
	return items, nil
}

// maxDocumented is the most files that are offered with their documentation, which takes
// reading each.
const maxDocumented = 500

func (v *view) signatureHelp(protocol.Params) (*protocol.SignatureHelp, error) {
	s := complete.SignatureAt(v.model, v.file, v.offset)
	if s == nil {
		return nil, nil
	}
	signature := protocol.Signature{Label: s.Label, Documentation: markdown(s.About)}
	for _, p := range s.Parameters {
		signature.Parameters = append(signature.Parameters, protocol.Signature{Label: p.Label, Documentation: markdown(p.About)})
	}
	if s.Active < 0 {
		s.Active = len(s.Parameters) // which is none
	}
	return &protocol.SignatureHelp{Signatures: []protocol.Signature{signature}, ActiveParameter: s.Active}, nil
}
