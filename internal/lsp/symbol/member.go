package symbol

import (
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/model"
)

// A member is a part of a file's JSON or schema. Finding where a component's is written
// takes running its schema again, so that is left until it is needed.
type member struct {
	file  *model.File
	value *jsonc.Value
}

// written returns the file in which the member starts, and the first tokens from there.
func (v member) written(m *model.Theme) (f source.File, tokens []jslex.Token) {
	f, start := v.file.File, v.file.JSONStart+v.value.KeyStart
	if v.file.Owner != nil {
		d := m.Place(v.file, v.value, diag.Problem{})
		name, _ := check.PathOf(m, d)
		module := m.Read(name)
		if module == nil || d.Line == 0 {
			return source.File{Name: d.File}, nil
		}
		f, start = module.File, diag.OffsetAt(module.Text, d.Line, d.Column)
	}
	for token := range jslex.Code(f.Text[start:]) {
		token.Start += start
		if tokens = append(tokens, token); len(tokens) == 4 {
			break
		}
	}
	return f, tokens
}

// key returns where the member's key stands, without quotes. If it is not spelled out,
// the Location is only near it.
func (v member) key(m *model.Theme) (_ Location, spelled bool) {
	f, tokens := v.written(m)
	if len(tokens) < 2 {
		return Location{File: f}, false
	}
	l := Location{f, content(tokens[0])}
	return l, l.Of(f.Text) == v.value.Key && tokens[1].Is(":")
}

// text returns where the member's string stands, without quotes. If it is computed, the
// Location is only near it.
func (v member) text(m *model.Theme) (_ Location, spelled bool) {
	f, tokens := v.written(m)
	if len(tokens) < 4 {
		return Location{File: f}, false
	} else if !tokens[1].Is(":") || !tokens[2].IsPlainString() || !tokens[3].Is(",") && !tokens[3].Is("}") && !tokens[3].Is("as") {
		return Location{f, content(tokens[0])}, false
	}
	return Location{f, content(tokens[2])}, true
}

// mayBeAt is false if the member is certainly not at an offset of a file. It is quick.
func (v member) mayBeAt(f *model.File, offset int, word string) bool {
	if v.file.Owner == nil {
		return Touches(liquid.Span{Start: v.value.KeyStart, End: v.value.End}, offset-v.file.JSONStart)
	}
	return strings.Contains(f.Text[max(0, offset-len(word)):min(len(f.Text), offset+len(word))], word)
}

func content(token jslex.Token) liquid.Span {
	if token.IsPlainString() && len(token.Text) > 1 {
		return liquid.Span{Start: token.Start + 1, End: token.Start + len(token.Text) - 1}
	}
	return liquid.Span{Start: token.Start, End: token.Start + len(token.Text)}
}

// dataOf returns a JSON file's value, or a template's schema.
func dataOf(m *model.Theme, f *model.File) *jsonc.Value {
	if f.IsLiquid() {
		return m.Schema(f).Value
	}
	return f.JSON
}
