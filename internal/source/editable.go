package source

import (
	"strings"

	"github.com/smelt/smelt/internal/text"
	"github.com/smelt/smelt/tree"
)

// An Editable is a hand-written file that is to be written back in its own form.
// Unlike a plain File's, its Text keeps the line ends.
type Editable struct {
	File
	text.Encoding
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
	e.Text, e.Encoding, err = text.Unicode(raw)
	return e, err
}

// LineEnd returns the line end that the file uses.
func (e Editable) LineEnd() string {
	if strings.Contains(e.Text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}
