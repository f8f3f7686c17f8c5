package theme

import (
	"io"
	"path"

	"github.com/smelt/smelt/internal/bundle"
	"github.com/smelt/smelt/internal/component"
	"github.com/smelt/smelt/internal/jsvm"
)

// An Option configures the rules. Give every rule of a chain the same options;
// each takes what concerns it.
type Option func(*settings)

type settings struct {
	themeDir string
	bundling bundle.Options
	endings  component.Endings
	limits   jsvm.Limits
	log      io.Writer
	selected func(output string) bool
}

func newSettings(options []Option) settings {
	s := settings{
		themeDir: ".",
		endings:  component.DefaultEndings(),
		limits:   jsvm.DefaultLimits(),
		log:      io.Discard,
		selected: func(string) bool { return true },
	}
	for _, option := range options {
		option(&s)
	}
	return s
}

// WithDisk lets scripts and schemas import what the Tree does not hold: npm
// packages, and files around each layer's folder. Without it the rules read
// nothing but the Tree and its layers.
func WithDisk() Option {
	return func(s *settings) { s.bundling.Disk = true }
}

// WithLog sends what schemas print on the console to w.
func WithLog(w io.Writer) Option {
	return func(s *settings) {
		if w != nil {
			s.log = w
		}
	}
}

// WithThemeDir names the folder of the Tree that holds the theme. The default
// is the root.
func WithThemeDir(dir string) Option {
	return func(s *settings) { s.themeDir = path.Clean(dir) }
}

// Only limits the rules to the built files that selected accepts, given their
// paths in the Tree. Others are neither swept nor touched. It may be called from
// several goroutines. If Only is given twice, a file must pass both.
func Only(selected func(output string) bool) Option {
	return func(s *settings) {
		earlier := s.selected
		s.selected = func(output string) bool { return earlier(output) && selected(output) }
	}
}
