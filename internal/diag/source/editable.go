package source

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/tree"
)

// An Editable is a hand-written file that is to be written back in its own form.
// Unlike a plain File's, its Text keeps the line ends.
type Editable struct {
	File
	charset.Encoding
}

// Edit is [Read] for a file that will be changed.
func Edit(t *tree.Tree, name string) (Editable, error) {
	file, err := Read(t, name)
	if err != nil {
		return Editable{File: file}, err
	}
	raw, err := t.Read(name)
	if err != nil {
		return Editable{File: file}, err
	}
	e := Editable{File: file}
	e.Text, e.Encoding, err = charset.Unicode(raw)
	return e, err
}

// ReadAny is [Read] for a file that may be in a legacy code page. Its bytes are then
// taken for its text, which is enough to replace ASCII names in it. The error still
// says that it is no UTF-8.
func ReadAny(t *tree.Tree, name string) (File, error) {
	f, err := Read(t, name)
	if mistakes, _ := diag.Split(err); mistakes != nil && mistakes[0].Code == string(diag.Encoding) {
		raw, _ := t.Read(name) // it has just been read
		f.Text = charset.LF(raw)
	}
	return f, err
}

// Apply makes edits to a file, whose offsets are those of the Text that [ReadAny]
// returns. The file keeps its encoding and each of its line ends.
func Apply(t *tree.Tree, name string, edits []liquid.Edit) error {
	raw, err := t.Read(name)
	if err != nil || len(edits) == 0 {
		return err
	}
	text, encoding, err := charset.Unicode(raw)
	if err != nil {
		text, encoding = raw, charset.Encoding{}
	}
	var pairs []int // where each CRLF is, once it is an LF
	for i := 1; i < len(text); i++ {
		if text[i] == '\n' && text[i-1] == '\r' {
			pairs = append(pairs, i-1-len(pairs))
		}
	}
	inFile := func(offset int) int {
		before, _ := slices.BinarySearch(pairs, offset)
		return offset + before
	}
	lineEnd, mapped := charset.LineEnd(text), make([]liquid.Edit, len(edits))
	for i, e := range edits {
		mapped[i] = liquid.Edit{Span: liquid.Span{Start: inFile(e.Start), End: inFile(e.End)}, Text: strings.ReplaceAll(e.Text, "\n", lineEnd)}
	}
	return t.Overwrite(name, encoding.Encode(liquid.Apply(text, mapped)))
}
