package main

import (
	"context"
	"io"
	"path/filepath"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/sys/terminal"
)

// A session is what every command works with.
type session struct {
	ctx            context.Context
	stdout, stderr io.Writer
	// dir is the working folder, and root the project's folder as seen from there.
	dir, root string
}

// useConfig notes the value of -c.
func (s *session) useConfig(file string) { s.root = filepath.Dir(file) }

// display returns a path in the project as a person at the prompt would type it.
func (s *session) display(name string) string {
	if name != "" && !filepath.IsAbs(name) {
		name = filepath.ToSlash(filepath.Join(s.root, name))
	}
	return diag.Printable(name)
}

// showProgress shows that work is under way, until something is printed or stop
// is called.
func (s *session) showProgress(label string) (stop func()) {
	progress, stdout, stderr := terminal.StartProgress(s.stderr, label), s.stdout, s.stderr
	s.stdout, s.stderr = progress.Clearing(stdout), progress.Clearing(stderr)
	return func() {
		progress.Stop()
		s.stdout, s.stderr = stdout, stderr
	}
}

// workDir returns the working folder as an absolute path.
func (s *session) workDir() string {
	dir, _ := filepath.Abs(s.dir) // the flag's parser has found it
	return dir
}
