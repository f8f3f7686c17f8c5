package bundle

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
)

func (b *batch) load(args api.OnLoadArgs) (api.OnLoadResult, error) {
	switch args.Namespace {
	case stubSpace:
		return api.OnLoadResult{Contents: new(b.target.Stub(jsonc.Quote(args.Path)))}, nil
	case builtinSpace:
		return api.OnLoadResult{Contents: new(b.target.Builtins[args.Path]), Loader: loaderFor(args.Path)}, nil
	case diskSpace:
		var result api.OnLoadResult
		if err := b.checkOnDisk(args.Path); err != nil {
			result.Errors = b.fail(err)
		}
		b.mu.Lock()
		defer b.mu.Unlock()
		b.diskFiles = append(b.diskFiles, args.Path)
		b.noteManifest(filepath.Dir(args.Path))
		return result, nil
	case treeSpace:
		file, extension, err := b.read(args.Path)
		if err != nil {
			return api.OnLoadResult{Errors: b.fail(err)}, nil
		}
		b.noteGlobs(file)
		return api.OnLoadResult{Contents: &file.Text, Loader: loaderFor(extension), ResolveDir: b.resolveDir(file), PluginData: file.Layer}, nil
	}
	return api.OnLoadResult{}, nil
}

// read returns the text that is bundled for a file of the Tree, and the extension
// of that kind of text.
func (b *batch) read(name string) (file source.File, extension string, err error) {
	if file, err = source.Read(b.tree, name); err == nil {
		err = file.Conflicts()
	}
	if err != nil {
		return file, "", err
	}
	if code, replaced := b.target.Replace[name]; replaced {
		file.Text = code
	}
	plugin, ok := b.options.Plugins[path.Ext(name)]
	if !ok {
		return file, path.Ext(name), CheckNesting(file, path.Ext(name))
	}
	extension = map[bool]string{true: ".css", false: ".ts"}[plugin.CSS]
	if file.Text, err = plugin.Run(file); err == nil {
		err = CheckNesting(file, extension)
	}
	return file, extension, err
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
