package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/scaffold/typings"
)

//go:embed launcher.ts
var launcherSource string

// A manifest is a package.json. It has no place for scripts: nothing runs at
// install time.
type manifest struct {
	Name        string `json:"name"`
	Version     string `json:"version"`
	Description string `json:"description"`
	License     string `json:"license"`

	OS  []string `json:"os,omitempty"`
	CPU []string `json:"cpu,omitempty"`
	// PreferUnplugged keeps Yarn from leaving the binary inside a zip file.
	PreferUnplugged bool `json:"preferUnplugged,omitempty"`

	Bin                  map[string]string     `json:"bin,omitempty"`
	Exports              map[string]entryPoint `json:"exports,omitempty"`
	Engines              map[string]string     `json:"engines,omitempty"`
	OptionalDependencies map[string]string     `json:"optionalDependencies,omitempty"`
}

// An entryPoint lists a module's files. The first condition that holds wins.
type entryPoint struct {
	Types   string `json:"types,omitempty"`
	Import  string `json:"import,omitempty"`
	Default string `json:"default"`
}

// tarball packs the files as `npm pack` would.
func (m manifest) tarball(files []file) (file, error) {
	m.License = "MIT"
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(m); err != nil {
		return file{}, err
	}
	content, err := tarGz("package", append([]file{{name: "package.json", content: []byte(text.String())}}, files...))
	return file{name: "npm/" + m.Name + "-" + m.Version + ".tgz", content: content}, err
}

func platformPackage(b binary) (file, error) {
	os, cpu := b.inNode()
	return manifest{
		Name: b.npmName(), Version: b.version, Description: "The Smelt binary for " + b.String(),
		OS: []string{os}, CPU: []string{cpu}, PreferUnplugged: true,
	}.tarball(b.files())
}

// launcherPackage has the smelt command, and the modules that schemas and
// configs import, for the editors and test runners that read those files.
func launcherPackage(binaries []binary) (file, error) {
	m := manifest{
		Name: "smelt", Version: binaries[0].version, Description: "Compiles components into a Shopify theme",
		Bin:                  map[string]string{"smelt": "bin/smelt.js"},
		Exports:              map[string]entryPoint{"./package.json": {Default: "./package.json"}},
		Engines:              map[string]string{"node": ">=" + oldestNode},
		OptionalDependencies: map[string]string{},
	}
	for _, b := range binaries {
		m.OptionalDependencies[b.npmName()] = b.version
	}
	launcher, err := toJavaScript(launcherSource, api.FormatCommonJS)
	if err != nil {
		return file{}, err
	}
	files := []file{{name: m.Bin["smelt"], content: launcher, executable: true}, {name: "LICENSE", content: binaries[0].licence}}
	for _, name := range []string{"config", "schema"} {
		module, err := helperModule(name)
		if err != nil {
			return file{}, err
		}
		files = append(files, module...)
		m.Exports["./"+name] = entryPoint{"./" + name + ".d.ts", "./" + name + ".mjs", "./" + name + ".js"}
	}
	return m.tarball(files)
}

// helperModule returns the declarations and the code of "smelt/NAME".
func helperModule(name string) ([]file, error) {
	specifier := "smelt/" + name
	types, err := moduleTypes(typings.Text(), specifier)
	if err != nil {
		return nil, err
	}
	files := []file{{name: name + ".d.ts", content: []byte(types)}}
	source := "const same = (value) => value;\n" + eval.Builtins("same")[specifier]
	for _, form := range []struct {
		extension string
		format    api.Format
	}{{".mjs", api.FormatESModule}, {".js", api.FormatCommonJS}} {
		code, err := toJavaScript(source, form.format)
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: name + form.extension, content: code})
	}
	return files, nil
}

// moduleTypes cuts one module out of ambient declarations, with the comment
// above it, and makes it an ordinary one. A second ambient declaration would
// clash with the theme's smelt-env.d.ts; an ordinary one gives way to it.
func moduleTypes(ambient, specifier string) (string, error) {
	before, rest, found := strings.Cut(ambient, fmt.Sprintf("declare module %q {\n", specifier))
	body, _, closed := strings.Cut(rest, "\n}\n")
	if !found || !closed {
		return "", fmt.Errorf("the declarations have no module %q", specifier)
	}
	paragraphs := strings.Split(before, "\n\n")
	return paragraphs[len(paragraphs)-1] + strings.ReplaceAll("\n"+body, "\n  ", "\n")[1:] + "\n", nil
}

const oldestNode = "18"

func toJavaScript(typeScript string, format api.Format) ([]byte, error) {
	result := api.Transform(typeScript, api.TransformOptions{
		Loader: api.LoaderTS, Format: format, Platform: api.PlatformNode,
		Engines: []api.Engine{{Name: api.EngineNode, Version: oldestNode}},
	})
	return result.Code, esbuildError(result.Errors)
}

func esbuildError(messages []api.Message) error {
	if len(messages) == 0 {
		return nil
	}
	return fmt.Errorf("esbuild: %s", strings.Join(api.FormatMessages(messages, api.FormatMessagesOptions{}), ""))
}
