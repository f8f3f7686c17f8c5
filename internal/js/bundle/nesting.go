package bundle

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/escape"
	"github.com/smelt/smelt/internal/syntax/jslex"
)

// esbuild and goja recurse once for each level of nesting, and a stack overflow in
// Go ends the process. So what is nested far beyond real files never reaches them.
const (
	maxDepth = 2000
	maxChain = 50000
)

// CheckNesting fails with a diagnostic if the file is nested too deeply to parse. The
// extension says what kind of text it has.
func CheckNesting(file source.File, extension string) error {
	at := -1
	switch loaderFor(extension) {
	case api.LoaderNone, api.LoaderText:
	case api.LoaderCSS:
		at = escape.TooDeep(file.Text, maxDepth)
	case api.LoaderJSX, api.LoaderTSX: // a tag's slash would start a regular expression
		at = jslex.TooDeep(strings.NewReplacer("</", "< ", "/>", " >").Replace(file.Text), maxDepth, maxChain)
	default:
		at = jslex.TooDeep(file.Text, maxDepth, maxChain)
	}
	if at < 0 {
		return nil
	}
	return diag.Fail(file.At(at, diag.Errorf(diag.SourceLimit, "the file is nested too deeply").
		Fix("Split this part up. Smelt reads brackets %d deep, and %d tokens in one expression or chain of statements.", maxDepth, maxChain)))
}

// checkOnDisk checks a file that esbuild reads itself, and remembers one that passes.
func (b *Bundler) checkOnDisk(host string) error {
	if _, passed := b.checked.Load(host); passed {
		return nil
	}
	data, _ := os.ReadFile(host) // esbuild reports what it cannot read
	file := source.File{Name: b.printed(host), Text: charset.LF(string(data))}
	err := CheckNesting(file, filepath.Ext(host))
	if err == nil && loaderFor(host) == api.LoaderCSS {
		err = file.Conflicts()
	}
	if err == nil {
		b.checked.Store(host, true)
	}
	return err
}
