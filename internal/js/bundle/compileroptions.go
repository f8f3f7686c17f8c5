package bundle

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// withOwnOptions compiles a file ahead of the bundle if its own tsconfig gives other
// code than the entry's, since one call of esbuild takes one tsconfig.
func (b *batch) withOwnOptions(file api.OnLoadResult, own *tsconfig) api.OnLoadResult {
	typed := slices.Contains([]api.Loader{api.LoaderTS, api.LoaderTSX, api.LoaderJSX}, file.Loader)
	if !typed || own.name == "" || own == b.config || own.raw(false) == b.config.raw(false) {
		return file
	}
	compile := func(config *tsconfig) api.TransformResult {
		return api.Transform(*file.Contents, api.TransformOptions{Loader: file.Loader, TsconfigRaw: config.raw(false)})
	}
	if wanted := compile(own); len(wanted.Errors) == 0 && !bytes.Equal(wanted.Code, compile(b.config).Code) {
		file.Contents, file.Loader = new(string(wanted.Code)), api.LoaderJS
	}
	return file
}

// loadLinked applies the tsconfig of a package that is linked rather than installed.
// Like esbuild, it ignores those in node_modules.
func (b *batch) loadLinked(host string) (api.OnLoadResult, error) {
	if loader := loaderFor(host); loader != api.LoaderTS && loader != api.LoaderTSX && loader != api.LoaderJSX ||
		slices.Contains(strings.Split(filepath.ToSlash(host), "/"), "node_modules") {
		return api.OnLoadResult{}, nil
	}
	l := tsconfigLoader{Bundler: b.Bundler, linked: true, config: &tsconfig{emit: jsonc.Value{Kind: jsonc.Object}}}
	for dir := filepath.Dir(host); dir != filepath.Dir(dir) && !within(b.roots()[0], dir); dir = filepath.Dir(dir) {
		found, err := l.load(b.printed(filepath.Join(dir, "tsconfig.json")), nil)
		if err != nil {
			return api.OnLoadResult{}, err
		} else if found {
			break
		}
	}
	b.mu.Lock()
	b.probed[onDisk] = append(b.probed[onDisk], l.config.inputs...)
	b.mu.Unlock()
	data, err := os.ReadFile(host)
	return b.withOwnOptions(api.OnLoadResult{Contents: new(string(data)), Loader: loaderFor(host)}, l.config), err
}

// findTSConfig has esbuild find the tsconfig in a package, from a folder on disk.
func findTSConfig(dir, specifier string) (host string) {
	setup := func(build api.PluginBuild) {
		build.OnStart(func() (api.OnStartResult, error) {
			for _, name := range []string{specifier, specifier + ".json", specifier + "/tsconfig.json"} {
				if found := build.Resolve(name, api.ResolveOptions{ResolveDir: dir, Kind: api.ResolveJSRequireCall}); filepath.Ext(found.Path) == ".json" {
					host = found.Path
					break
				}
			}
			return api.OnStartResult{}, nil
		})
	}
	api.Build(api.BuildOptions{
		Platform: api.PlatformNode, MainFields: []string{"tsconfig"}, ResolveExtensions: []string{".none"}, // so that no index.json is taken
		AbsWorkingDir: dir, TsconfigRaw: "{}", LogLevel: api.LogLevelSilent, Plugins: []api.Plugin{{Name: "tsconfig", Setup: setup}},
	})
	return host
}
