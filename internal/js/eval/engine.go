package eval

import (
	_ "embed"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"
	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/js/jsvm"
)

// ForEngine has esbuild lower the syntax that goja lacks.
func ForEngine(options *api.BuildOptions) {
	options.Target = api.ES2022
	options.Supported = engineSupport()
}

func engineSupport() map[string]bool {
	return map[string]bool{
		"async-generator": false, "for-await": false, "dynamic-import": false, "import-meta": false,
		"regexp-match-indices": false, "hashbang": false,
	}
}

// parse never follows a source map comment, which would have goja read a file.
func parse(name, code string) (*ast.Program, error) {
	return parser.ParseFile(nil, name, code, 0, parser.WithDisableSourceMaps)
}

// Compile compiles JavaScript that [ForEngine] has lowered.
func Compile(name, code string) (*goja.Program, error) {
	parsed, err := parse(name, code)
	if err != nil {
		return nil, err
	}
	if !strings.Contains(code, "+") && !strings.Contains(code, "${") {
		return goja.CompileAST(parsed, false) // as in most schemas, there is nothing to guard
	}
	return jsvm.Compile(parsed)
}

//go:embed prelude.ts
var preludeSource string

var prelude = sync.OnceValues(func() (*goja.Program, error) {
	lowered := api.Transform(preludeSource, api.TransformOptions{Loader: api.LoaderTS, Format: api.FormatIIFE, Target: api.ES2022, Supported: engineSupport()})
	if len(lowered.Errors) > 0 {
		return nil, errors.New(lowered.Errors[0].Text)
	}
	return Compile("prelude", string(lowered.Code))
})

// Prepare adds to vm the standard functions that goja lacks, if code needs any.
func Prepare(vm *goja.Runtime, code ...string) error {
	names := []string{"structuredClone", "queueMicrotask", "fromAsync", "toLocaleString", "Symbol.dispose", "Symbol.asyncDispose"}
	if !slices.ContainsFunc(names, func(name string) bool {
		return slices.ContainsFunc(code, func(part string) bool { return strings.Contains(part, name) })
	}) {
		return nil
	}
	program, err := prelude()
	if err == nil {
		_, err = vm.RunProgram(program)
	}
	return err
}
