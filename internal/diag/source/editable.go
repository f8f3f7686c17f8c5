package source

import (
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/charset"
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

// EditAny is [Edit] for a file that may be in a legacy code page. Its bytes are
// then taken for its text, which is enough to replace ASCII names in it. The error
// still says that it is no UTF-8.
func EditAny(t *tree.Tree, name string) (Editable, error) {
	e, err := Edit(t, name)
	if mistakes, _ := diag.Split(err); mistakes != nil && mistakes[0].Code == string(diag.Encoding) {
		raw, _ := t.Read(name) // it has just been read
		e = Editable{File: File{Path: name, Name: e.Name, Layer: e.Layer, Text: raw}}
	}
	return e, err
}
