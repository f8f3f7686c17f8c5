package angular

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"
	"github.com/evanw/esbuild/pkg/api"
)

// Many generators import the TypeScript compiler, and its 9 MB would take nearly all
// their time. So it stays out of the bundle, and is compiled when one first uses it.
// That is safe because loading it has no side effects. src/main.ts has the other half.

const compilerPrefix = "compiler:"

// leaveOutCompiler turns an import of the compiler into one of compilerPrefix and its path.
func (p *program) leaveOutCompiler(build api.PluginBuild) {
	build.OnResolve(api.OnResolveOptions{Filter: `(^|/)typescript(\.js)?$`}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		if _, again := args.PluginData.(asked); !again {
			found := build.Resolve(args.Path, api.ResolveOptions{ResolveDir: args.ResolveDir, Kind: args.Kind, PluginData: asked{}}).Path
			if name := strings.ToLower(filepath.ToSlash(found)); strings.HasSuffix(name, "/typescript/lib/typescript.js") {
				p.compilers.Store(found, true)
				return api.OnResolveResult{Path: compilerPrefix + found, External: true}, nil
			}
		}
		return api.OnResolveResult{}, nil
	})
}

// lastCompiler spares generators that call each other from each compiling it.
var lastCompiler struct {
	sync.Mutex
	text    string
	program *goja.Program
}

// Compiler returns the compiler's module as a function of module and require.
func (h *host) Compiler(specifier string) (goja.Value, error) {
	name := strings.TrimPrefix(specifier, compilerPrefix)
	if _, imported := h.program.compilers.Load(name); !imported {
		return nil, &os.PathError{Op: "require", Path: specifier, Err: os.ErrNotExist}
	}
	program, err := compileCompiler(name)
	if err != nil {
		return nil, err
	}
	return h.vm.RunProgram(program)
}

func compileCompiler(name string) (*goja.Program, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	lastCompiler.Lock()
	defer lastCompiler.Unlock()
	if text := "(function (module, require) { var exports = module.exports; " + string(data) + "\n})"; text != lastCompiler.text {
		parsed, err := goja.Parse("typescript.js", text, parser.WithDisableSourceMaps)
		if err != nil {
			return nil, err
		}
		program, err := goja.CompileAST(parsed, false)
		if err != nil {
			return nil, err
		}
		lastCompiler.text, lastCompiler.program = text, program
	}
	return lastCompiler.program, nil
}
