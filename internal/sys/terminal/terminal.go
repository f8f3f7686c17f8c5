// Package terminal colours output and shows progress, where a person is reading.
package terminal

import (
	"io"
	"os"

	"golang.org/x/term"
)

// Is reports whether w is a terminal.
func Is(w io.Writer) bool { return asTerminal(w) != nil }

func asTerminal(w io.Writer) *os.File {
	if c, ok := w.(clearing); ok {
		w = c.Writer
	}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return f
	}
	return nil
}

// takesEscapes reports whether w is a terminal that obeys ANSI sequences.
func takesEscapes(w io.Writer) bool {
	f := asTerminal(w)
	return f != nil && os.Getenv("TERM") != "dumb" && enableEscapes(f)
}

// A Painter colours text if it is true, and leaves it as it is otherwise.
type Painter bool

// PainterFor colours only on a terminal, and not under NO_COLOR.
func PainterFor(w io.Writer) Painter {
	return Painter(os.Getenv("NO_COLOR") == "" && takesEscapes(w))
}

// A Style is the parameter of an ANSI colour sequence.
type Style string

// The styles in use.
const (
	Plain  Style = ""
	Bold   Style = "1"
	Dim    Style = "2"
	Red    Style = "31"
	Green  Style = "32"
	Yellow Style = "33"
	Cyan   Style = "36"
)

// Paint returns text in the style.
func (p Painter) Paint(style Style, text string) string {
	if !p || style == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}
