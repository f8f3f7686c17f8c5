package angular

import (
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/jsonc"
)

func (*host) StrictJSON(name, text string) (string, error) {
	root, err := source.File{Name: strings.TrimPrefix(name, "/"), Text: text}.JSON(diag.Exception)
	return root.Compact(), err
}

func (*host) UpdateJSON(text, wanted string) (string, error) {
	want, err := jsonc.Parse(wanted)
	for err == nil {
		var have *jsonc.Value
		if have, err = jsonc.Parse(text); err == nil {
			before := text
			if text = editOnce(text, have, want); text == before {
				break
			}
		}
	}
	return text, err
}

// editOnce removes the first difference between have, which is part of text, and want.
func editOnce(text string, have, want *jsonc.Value) string {
	switch {
	case have.Kind != want.Kind:
	case have.Kind == jsonc.Object && len(have.Items) > 0 && len(want.Items) > 0:
		return editObject(text, have, want)
	case have.Kind >= jsonc.Array && len(have.Items) == len(want.Items):
		for i, item := range have.Items {
			if edited := editOnce(text, item, want.Items[i]); edited != text {
				return edited
			}
		}
		return text
	case have.Kind < jsonc.Array && sameScalar(have, want):
		return text
	}
	line := text[strings.LastIndexByte(text[:have.Start], '\n')+1:]
	indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return text[:have.Start] + strings.ReplaceAll(want.Indented(), "\n", charset.LineEnd(text)+indent) + text[have.End:]
}

func editObject(text string, have, want *jsonc.Value) string {
	for _, member := range want.Items {
		if old := have.Get(member.Key); old == nil {
			return jsonc.AddMember(text, have, member.Key, member)
		} else if edited := editOnce(text, old, member); edited != text {
			return edited
		}
	}
	for i, member := range have.Items {
		switch {
		case want.Get(member.Key) != nil:
		case i == 0: // a wanted one follows
			return text[:member.KeyStart] + text[have.Items[1].KeyStart:]
		default:
			return text[:have.Items[i-1].End] + text[member.End:]
		}
	}
	return text
}

func sameScalar(a, b *jsonc.Value) bool {
	x, isNumber := a.Float()
	y, _ := b.Float()
	return a.Text == b.Text || isNumber && x == y
}
