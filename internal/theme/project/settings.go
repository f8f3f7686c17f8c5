package project

import (
	"io"

	"github.com/smelt/smelt/internal/theme/model"
)

// Settings are what the options of the theme rules set, which document them.
type Settings struct {
	model.Options
	Log io.Writer
	// Selected is nil if every built file is.
	Selected             func(output string) bool
	Strict, NoValidation bool
	// Incremental has a check remember what building each component reports.
	Incremental       bool
	Metadata, WorkDir string
	Targets           []string
	Processing        func(layer int) Processing
}

// Processing has the fields of theme.Processing.
type Processing struct {
	MinifyScripts, MinifyStylesheets bool
	BundleStylesheets                bool
	Browsers                         []string
	DontProcess                      bool
	StrictScripts                    bool
}
