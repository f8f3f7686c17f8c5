package bundle

import (
	"bytes"
	"cmp"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/tree"
)

// The namespaces that tell esbuild's modules apart. They show in the comments of
// a bundle and in source maps.
const (
	treeSpace    = "smelt"
	stubSpace    = "entry"
	builtinSpace = "builtin"
	diskSpace    = "file"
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

	mu        sync.Mutex
	imports   map[string][]Import // by importer
	probed    map[string][]string // by importer: where else a change or a new file would matter
	diskFiles []string
	searched  map[string]bool // folders on disk, for a package.json
	mistakes  []tree.Diagnostic
	err       error
}

func newBatch(b *Bundler, target Target) *batch {
	return &batch{Bundler: b, target: target, imports: map[string][]Import{}, probed: map[string][]string{}, searched: map[string]bool{}}
}

// workDir is the folder to which the paths that esbuild prints are relative.
func (b *Bundler) workDir() string { return cmp.Or(b.layers[0].Dir, os.TempDir()) }

func (b *batch) buildOptions(config *tsconfig, entries []string, indexes []int) api.BuildOptions {
	options := api.BuildOptions{
		Bundle:        true,
		AbsWorkingDir: b.workDir(),
		Outdir:        outDir,
		LogLevel:      api.LogLevelSilent,
		TsconfigRaw:   config.raw(),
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

// fail keeps an error for after the call, since esbuild would turn it into text.
func (b *batch) fail(err error) []api.Message {
	mistakes, other := diag.Split(err)
	b.mu.Lock()
	defer b.mu.Unlock()
	b.mistakes, b.err = append(b.mistakes, mistakes...), cmp.Or(b.err, other)
	return []api.Message{{Text: err.Error(), Detail: reported{}}}
}

func (b *batch) load(args api.OnLoadArgs) (api.OnLoadResult, error) {
	switch args.Namespace {
	case stubSpace:
		return api.OnLoadResult{Contents: new(b.target.Stub(jsonc.Quote(args.Path)))}, nil
	case builtinSpace:
		return api.OnLoadResult{Contents: new(b.target.Builtins[args.Path])}, nil
	case diskSpace:
		b.mu.Lock()
		defer b.mu.Unlock()
		b.diskFiles = append(b.diskFiles, args.Path)
		b.noteManifest(filepath.Dir(args.Path))
		return api.OnLoadResult{}, nil
	case treeSpace:
		file, err := source.Read(b.tree, args.Path)
		if code, replaced := b.target.Replace[args.Path]; replaced {
			file.Text = code
		}
		loader := loaderFor(args.Path)
		if plugin, ok := b.options.Plugins[path.Ext(args.Path)]; ok && err == nil {
			loader = map[bool]api.Loader{true: api.LoaderCSS, false: api.LoaderTS}[plugin.CSS]
			file.Text, err = plugin.Run(file)
		}
		if err != nil {
			return api.OnLoadResult{Errors: b.fail(err)}, nil
		}
		b.noteGlobs(file)
		return api.OnLoadResult{Contents: &file.Text, Loader: loader, ResolveDir: b.resolveDir(file), PluginData: file.Layer}, nil
	}
	return api.OnLoadResult{}, nil
}

// noteManifest finds the package.json that has a say in how the files of a folder
// on disk are found and read.
func (b *batch) noteManifest(dir string) {
	for ; !b.searched[dir]; dir = filepath.Dir(dir) {
		b.searched[dir] = true
		if _, err := os.Stat(filepath.Join(dir, manifest)); err == nil {
			b.probed[onDisk] = append(b.probed[onDisk], filepath.Join(dir, manifest))
			return
		}
	}
}

// resolveDir returns the real folder from which a file finds npm packages.
func (b *batch) resolveDir(file source.File) string {
	if !b.options.Disk || b.layers[file.Layer].Dir == "" {
		return ""
	}
	dir, _ := b.realDir(b.layers[file.Layer].Dir, path.Dir(source.InLayer(b.layers, file.Layer, file.Path)))
	return dir
}

// realDir resolves the links in a folder below root. A staged file's folder may not
// be on disk yet, and then gives the nearest that is.
func (b *Bundler) realDir(root, dir string) (resolved string, exact bool) {
	key := [2]string{root, dir}
	if known, ok := b.realDirs.Load(key); ok {
		resolved, _ = known.(string)
		return resolved, true
	}
	above, next := "", root
	if dir != "." {
		if above, exact = b.realDir(root, path.Dir(dir)); !exact {
			return above, false
		}
		next = filepath.Join(above, path.Base(dir))
	}
	if info, err := os.Lstat(next); dir == "." || err != nil || info.Mode().Type() != fs.ModeDir {
		if next, err = filepath.EvalSymlinks(next); err != nil {
			return above, false
		}
	}
	b.realDirs.Store(key, next)
	return next, true
}

// Understands reports whether files with the extension need no plugin.
func Understands(extension string) bool { return loaderFor(extension) != api.LoaderNone }

// loaderFor returns api.LoaderNone for a file that cannot be imported.
func loaderFor(name string) api.Loader {
	switch path.Ext(name) {
	case ".ts", ".mts", ".cts":
		return api.LoaderTS
	case ".tsx":
		return api.LoaderTSX
	case ".js", ".mjs", ".cjs":
		return api.LoaderJS
	case ".jsx":
		return api.LoaderJSX
	case ".json":
		return api.LoaderJSON
	case ".css":
		return api.LoaderCSS
	case ".txt":
		return api.LoaderText
	}
	return api.LoaderNone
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
		r.Inputs = append(r.Inputs, b.probed[file]...)
		for _, edge := range b.imports[file] {
			if file != onDisk {
				r.Imports = append(r.Imports, edge)
			}
			if !files[edge.To] {
				files[edge.To], queue = true, append(queue, edge.To)
			}
		}
	}
	return r, files
}

// outputs returns the built files by name. esbuild prints the path of each file
// from disk; those are cut down to what is the same on every machine.
func (b *batch) outputs(built api.BuildResult) map[string]string {
	stable := map[string]string{}
	root, _ := filepath.EvalSymlinks(b.workDir())
	for _, file := range b.diskFiles {
		printed, err := filepath.Rel(root, file)
		if err != nil {
			printed = file
		}
		if printed = filepath.ToSlash(printed); stableName(printed) != printed {
			stable[printed] = stableName(printed)
		}
	}
	// A file that its package turns off for browsers is named, but never loaded.
	const disabled = "(disabled):"
	for _, file := range built.OutputFiles {
		for _, rest := range bytes.Split(file.Contents, []byte("// "+disabled))[1:] {
			printed, _, _ := bytes.Cut(rest, []byte("\n"))
			stable[disabled+string(printed)] = disabled + stableName(string(printed))
		}
	}
	var pairs []string
	for _, printed := range slices.Backward(slices.Sorted(maps.Keys(stable))) {
		short := stable[printed]
		pairs = append(pairs, "// "+printed+"\n", "// "+short+"\n", "/* "+printed+" */", "/* "+short+" */",
			asciiQuote(printed)+"(", asciiQuote(short)+"(")
	}
	shorten := strings.NewReplacer(pairs...)

	outputs := make(map[string]string, len(built.OutputFiles))
	for _, file := range built.OutputFiles {
		content := string(file.Contents)
		if len(pairs) > 0 && filepath.Ext(file.Path) != ".map" {
			content = shorten.Replace(content)
		}
		outputs[filepath.Base(file.Path)] = content
	}
	return outputs
}

// stableName cuts a printed path down to what does not depend on where packages
// and layers are kept.
func stableName(printed string) string {
	if i := strings.LastIndex(printed, "/node_modules/"); i >= 0 {
		return printed[i+1:]
	} else if !filepath.IsLocal(printed) {
		return "external/" + path.Base(printed)
	}
	return printed
}

// asciiQuote quotes a path as esbuild does.
func asciiQuote(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r > '~' }) {
		return jsonc.Quote(name)
	}
	code := api.Transform("("+jsonc.Quote(name)+")()", api.TransformOptions{}).Code
	return strings.TrimSuffix(string(code), "();\n")
}
