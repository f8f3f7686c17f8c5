package main

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// An extension is the one for VS Code: its package.json, its code as one file, and the
// licences of the packages in that.
type extension struct{ manifest, code, notices []byte }

// bundleExtension installs the locked packages in a temporary folder, so that what the clone
// has installed makes no difference.
func bundleExtension(ctx context.Context) (e extension, _ error) {
	clone, err := runGo(ctx, host(), "list", "-m", "-f", "{{.Dir}}")
	if err != nil {
		return e, err
	}
	dir, err := os.MkdirTemp("", "smelt-release-")
	if err != nil {
		return e, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only a temporary folder
	sources := filepath.Join(strings.TrimSpace(string(clone)), "internal/lsp/vscode")
	for _, name := range []string{"package.json", "package-lock.json", "extension.ts", "binary.ts"} {
		content, err := os.ReadFile(filepath.Join(sources, name))
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), content, 0o666)
		}
		if err != nil {
			return e, err
		}
	}
	npm := exec.CommandContext(ctx, "npm", "ci", "--omit=dev", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund")
	npm.Dir = dir
	if out, err := npm.CombinedOutput(); err != nil {
		return e, fmt.Errorf("npm ci: %w; --no-extension makes a release without npm\n%s", err, out)
	}
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: dir, EntryPoints: []string{"extension.ts"}, Bundle: true, External: []string{"vscode"}, TsconfigRaw: "{}",
		Format: api.FormatCommonJS, Platform: api.PlatformNode, Engines: []api.Engine{{Name: api.EngineNode, Version: oldestNode}},
	})
	if err := esbuildError(result.Errors); err != nil {
		return e, err
	}
	e.code = result.OutputFiles[0].Contents
	if e.manifest, err = os.ReadFile(filepath.Join(dir, "package.json")); err != nil {
		return e, err
	}
	e.notices, err = packageNotices(dir)
	return e, err
}

// packageNotices returns the licence texts of the packages that are installed in dir for use at run time.
func packageNotices(dir string) ([]byte, error) {
	var lock struct {
		Packages map[string]struct {
			Version string
			Dev     bool
		}
	}
	text, err := os.ReadFile(filepath.Join(dir, "package-lock.json"))
	if err == nil {
		err = json.Unmarshal(text, &lock)
	}
	if err != nil {
		return nil, err
	}
	var deps []*debug.Module
	modules := map[string]module{}
	for _, place := range slices.Sorted(maps.Keys(lock.Packages)) {
		if name, ok := strings.CutPrefix(place, "node_modules/"); ok && !lock.Packages[place].Dev {
			deps = append(deps, &debug.Module{Path: name, Version: lock.Packages[place].Version})
			modules[name] = module{root: filepath.Join(dir, place)}
		}
	}
	return licences(deps, modules)
}

const vsixManifest = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="%s" Version="%s" Publisher="%s"/>
    <DisplayName>%s</DisplayName>
    <Description xml:space="preserve">%s</Description>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="%s"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="workspace"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
  </Assets>
</PackageManifest>
`

const vsixContentTypes = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`

// vsix packs the extension as `vsce package` would, with the version and licence of a binary.
func (e extension) vsix(b binary) (file, error) {
	text, err := jsonc.SetAt(string(e.manifest), []string{"version"}, jsonc.NewString(b.version))
	if err != nil {
		return file{}, fmt.Errorf("the extension's package.json: %w", err)
	}
	m := jsonc.ParseLoosely(text)
	field := func(name string) string { return html.EscapeString(m.Get(name).Str()) }
	content, err := zipped("", []file{
		{name: "extension.vsixmanifest", content: fmt.Appendf(nil, vsixManifest, field("name"), field("version"), field("publisher"),
			field("displayName"), field("description"), html.EscapeString(m.Get("engines").Get("vscode").Str()))},
		{name: "[Content_Types].xml", content: []byte(vsixContentTypes)},
		{name: "extension/package.json", content: []byte(text)},
		{name: "extension/extension.js", content: e.code},
		{name: "extension/LICENSE.txt", content: b.licence},
		{name: "extension/THIRD-PARTY-NOTICES.txt", content: e.notices},
	})
	return file{name: "smelt-" + b.version + ".vsix", content: content}, err
}
