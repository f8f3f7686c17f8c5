package bundle

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/tree"
)

// The namespaces that tell esbuild's modules apart. They show in the comments of
// a bundle and in source maps.
const (
	treeSpace    = "smelt"
	stubSpace    = "entry"
	builtinSpace = "builtin"
	diskSpace    = "file"
	scopedSpace  = "scoped"
)

// outDir is where esbuild thinks that it writes. Source maps are relative to it.
const outDir = "out"

// onDisk stands in the module graph for all files outside the Tree, between
// which esbuild follows the imports itself.
const onDisk = ""

// A batch is one call of esbuild, and what was learnt during it.
type batch struct {
	*Bundler
	target Target
	build  api.PluginBuild
	config *tsconfig
	again

	mu        sync.Mutex
	imports   map[string][]Import // by importer
	probed    map[string][]string // by importer: where else a change or a new file would matter
	diskFiles []string
	external  map[string]bool   // importers of an external name
	loaded    map[string]bool   // files of the Tree
	renamed   map[string]string // what esbuild prints for a file of the Tree, and what it should
	searched  map[string]bool   // folders on disk, for a package.json
	mistakes  []tree.Diagnostic
	err       error
}

// again is what an earlier call has shown that an entry needs.
type again struct {
	twins map[string]string
	// longNames is set for the sake of CSS modules.
	longNames bool
}

func newBatch(b *Bundler, config *tsconfig, target Target, needs again) *batch {
	return &batch{
		Bundler: b, config: config, target: target, again: needs,
		imports: map[string][]Import{}, probed: map[string][]string{}, searched: map[string]bool{}, loaded: map[string]bool{}, renamed: map[string]string{},
		external: map[string]bool{},
	}
}

// workDir is the folder to which the paths that esbuild prints are relative.
func (b *Bundler) workDir() string { return cmp.Or(b.layers[0].Dir, os.TempDir()) }

func (b *batch) buildOptions(entries []string, indexes []int) api.BuildOptions {
	options := api.BuildOptions{
		Bundle:        true,
		AbsWorkingDir: b.workDir(),
		Outdir:        outDir,
		Metafile:      b.target.Measure,
		LogLevel:      api.LogLevelSilent,
		TsconfigRaw:   b.config.raw(b.target.Strict),
		Plugins:       []api.Plugin{{Name: "smelt", Setup: b.setup}},
	}
	if b.options.Disk && b.layers[0].Dir != "" {
		// A lower layer may count on a package that the theme installs.
		options.NodePaths = []string{filepath.Join(b.layers[0].Dir, "node_modules")}
	}
	for _, i := range indexes {
		options.EntryPointsAdvanced = append(options.EntryPointsAdvanced, api.EntryPoint{InputPath: treeSpace + ":" + entries[i], OutputPath: strconv.Itoa(i)})
	}
	b.target.Adjust(&options)
	return options
}

func (b *batch) setup(build api.PluginBuild) {
	b.build = build
	build.OnResolve(api.OnResolveOptions{Filter: "^"}, b.resolve)
	build.OnLoad(api.OnLoadOptions{Filter: "^"}, b.load)
}

// printed returns what esbuild calls a file on disk.
func (b *Bundler) printed(host string) string {
	if name, err := filepath.Rel(b.roots()[0], host); err == nil {
		host = name
	}
	return filepath.ToSlash(host)
}

// fail keeps an error for after the call, since esbuild would turn it into text.
func (b *batch) fail(err error) []api.Message {
	mistakes, other := diag.Split(err)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.mistakes, b.err = append(b.mistakes, mistakes...), cmp.Or(b.err, other)
	return []api.Message{{Text: err.Error(), Detail: reported{}}}
}

// trace returns the imports and inputs of an entry, and the files it reaches.
func (b *batch) trace(entry string) (r Result, files map[string]bool) {
	files = map[string]bool{entry: true}
	for queue := []string{entry}; len(queue) > 0; queue = queue[1:] {
		file := queue[0]
		if file == onDisk {
			r.Inputs = append(r.Inputs, b.diskFiles...)
		} else {
			r.Inputs = append(r.Inputs, file)
		}
		r.Inputs, r.UsesExternal = append(r.Inputs, b.probed[file]...), r.UsesExternal || b.external[file]
		for _, edge := range b.imports[file] {
			if file != onDisk {
				r.Imports = append(r.Imports, edge)
			}
			if edge.To != onDisk {
				r.Reached = append(r.Reached, edge.To)
			}
			if !files[edge.To] {
				files[edge.To], queue = true, append(queue, edge.To)
			}
		}
	}
	return r, files
}
