package check

import (
	"cmp"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// Silence returns the edit that switches a diagnostic off with a comment, and keeps what
// the file renders. It is nil if no comment can: in a file that is no template or is
// inherited, and for what fails a build.
func Silence(m *model.Theme, d tree.Diagnostic) *tree.Fix {
	f := liquidOf(m, d)
	if f == nil || f.Layer > 0 || f.Err != nil || failsBuild(m, ByCode(d.Code), d) {
		return nil
	}
	fix, name := new(tree.Fix), cmp.Or(d.ThemeCheck, d.Code)
	insert := func(at int, text string) {
		line, column := diag.Position(f.Text, at)
		fix.Edits = append(fix.Edits, tree.TextEdit{Line: line, Column: column, EndLine: line, EndColumn: column, Text: text})
	}
	// before puts a comment in front of an offset, on a line of its own if that starts there.
	before := func(at int, command string, inLiquidTag bool) {
		indent, rest := f.Text[strings.LastIndexByte(f.Text[:at], '\n')+1:at], f.Text[at:]
		if strings.TrimSpace(indent) != "" {
			indent = ""
		}
		switch {
		case inLiquidTag:
			insert(at, "# "+command+" "+name+"\n"+indent)
		case strings.HasPrefix(rest, "{%-") || strings.HasPrefix(rest, "{{-"):
			insert(at, "{%- # "+command+" "+name+" -%}\n"+indent)
		case strings.TrimLeft(rest, " \t\n") != rest:
			insert(at, "{% # "+command+" "+name+" %}")
		default:
			insert(at, "{% # "+command+" "+name+" -%}\n"+indent)
		}
	}
	offset := diag.OffsetAt(f.Text, d.Line, d.Column)
	if offset == 0 && d.EndLine <= 1 && d.EndColumn <= 1 { // it is about the whole file
		before(0, disableComment, false)
		return fix
	}
	var inner liquid.Tagged
	for tag := range f.Liquid.Tags() {
		if raw, ok := tag.(*liquid.Raw); ok && raw.Start <= offset && offset < raw.End && !raw.Open.Line {
			before(raw.Start, disableComment, false)
			opener, closer := "{% # ", " %}"
			if raw.Close.TrimRight {
				closer = " -%}"
			}
			insert(raw.End, opener+enableComment+" "+name+closer)
			return fix
		}
		at := tag.Head().Span
		if doc, ok := tag.(*liquid.Doc); ok {
			at = doc.Span
		}
		if at.Start <= offset && offset < at.End {
			inner = tag
		}
	}
	if inner != nil {
		if offset = inner.Head().Start; inner.Head().Line {
			before(offset, nextLineComment, true)
			return fix
		}
	}
	// The start of the line is the better place, unless that lies within a tag.
	start := strings.LastIndexByte(f.Text[:offset], '\n') + 1
	start = offset - len(strings.TrimLeft(f.Text[start:offset], " \t"))
	for tag := range f.Liquid.Tags() {
		at := tag.Head().Span
		if _, isBlock := tag.(liquid.Container); !isBlock && tag.Head().Name != "else" && tag.Head().Name != "elsif" && tag.Head().Name != "when" {
			at = tag.Bounds()
		}
		if at.Start < start && start < at.End {
			start = offset
		}
	}
	before(start, nextLineComment, false)
	return fix
}
