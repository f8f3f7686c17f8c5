package jsonc

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/jslex"
)

// ParseLoosely reads what it can of a text that is being typed, and returns nil if that is
// nothing. Commas may be missing, and so may closing quotes and brackets. A key without a
// value is a Null with an empty range. Escapes are left as they are written.
func ParseLoosely(text string) *Value {
	top := &Value{Kind: Array}
	open, afterColon := []*Value{top}, false
	for token := range jslex.Code(text) {
		parent, end := open[len(open)-1], token.Start+len(token.Text)
		v := &Value{KeyStart: token.Start, Start: token.Start, End: end}
		switch {
		case token.Is("}") || token.Is("]"):
			if len(open) > 1 {
				parent.End, open = end, open[:len(open)-1]
			}
			fallthrough
		case token.Is(",") || token.Is(":"):
			afterColon = token.Is(":")
			continue
		case token.Is("{"):
			v.Kind, v.End = Object, len(text)
		case token.Is("["):
			v.Kind, v.End = Array, len(text)
		case token.Kind == jslex.String:
			v.Kind, v.Text = String, strings.TrimSuffix(token.Text[1:], token.Text[:1])
		}
		switch last := len(parent.Items) - 1; {
		case parent.Kind == Object && afterColon && last >= 0:
			v.Key, v.KeyStart, parent.Items[last] = parent.Items[last].Key, parent.Items[last].KeyStart, v
		case parent.Kind == Object && v.Kind == String:
			parent.Items = append(parent.Items, &Value{Key: v.Text, KeyStart: v.Start, Start: end, End: end})
		default:
			parent.Items = append(parent.Items, v)
		}
		if afterColon = false; (v.Kind == Object || v.Kind == Array) && len(open) <= MaxDepth {
			open = append(open, v)
		}
	}
	if len(top.Items) == 0 {
		return nil
	}
	return top.Items[0]
}
