package terminal

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes asks a console to obey ANSI sequences, which it otherwise
// prints as text, and reports whether it will.
func enableEscapes(f *os.File) bool {
	const wanted = windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	console := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil && (mode&wanted == wanted || windows.SetConsoleMode(console, mode|wanted) == nil)
}
