package toolchain

import (
	"context"
	"path/filepath"

	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/rules/theme"
)

// A session is what every command works with.
type session struct {
	ctx context.Context
	console.Console
	// dir is the working folder.
	dir     string
	options []theme.Option
}

// useConfig notes the value of -c.
func (s *session) useConfig(file string) { s.Root = filepath.Dir(file) }

// workDir returns the working folder as an absolute path.
func (s *session) workDir() string {
	dir, _ := filepath.Abs(s.dir) // the flag's parser has found it
	return dir
}
