package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/smelt/smelt/internal/engine/treetest"
)

// unpack reads an archive of either format.
func unpack(t *testing.T, name string, archive []byte) fstest.MapFS {
	t.Helper()
	files := fstest.MapFS{}
	if strings.HasSuffix(name, ".zip") || strings.HasSuffix(name, ".vsix") {
		r, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
		treetest.Must(t, err)
		for _, f := range r.File {
			data, err := fs.ReadFile(r, f.Name)
			treetest.Must(t, err)
			files[f.Name] = &fstest.MapFile{Data: data, Mode: f.Mode(), ModTime: f.Modified}
		}
		return files
	}
	plain, err := gzip.NewReader(bytes.NewReader(archive))
	treetest.Must(t, err)
	for r := tar.NewReader(plain); ; {
		header, err := r.Next()
		if errors.Is(err, io.EOF) {
			return files
		}
		treetest.Must(t, err)
		data, err := io.ReadAll(r)
		treetest.Must(t, err)
		files[header.Name] = &fstest.MapFile{Data: data, Mode: header.FileInfo().Mode(), ModTime: header.ModTime}
	}
}

func TestPack(t *testing.T) {
	binaries := []binary{{platform: platform{"darwin", "arm64"}, version: "1.2.3"}, {platform: platform{"windows", "amd64"}, version: "1.2.3"}}
	editor := extension{manifest: []byte(`{"version": "0.0.0"}`)}
	files, err := pack(binaries, editor)
	treetest.Must(t, err)
	if again, _ := pack(binaries, editor); !reflect.DeepEqual(files, again) {
		t.Error("packing twice gives different files")
	}

	var listing, sums strings.Builder
	manifests := map[string]manifest{}
	for _, f := range files[:len(files)-1] {
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(f.content), f.name)
		fmt.Fprintln(&listing, f.name)
		inside := unpack(t, f.name, f.content)
		for _, name := range slices.Sorted(maps.Keys(inside)) {
			fmt.Fprintf(&listing, "  %o %s\n", inside[name].Mode, name)
			if !inside[name].ModTime.Equal(fixedTime()) {
				t.Errorf("%s is dated %v", name, inside[name].ModTime)
			}
		}
		if text := inside["package/package.json"]; text != nil {
			var m manifest
			treetest.Must(t, json.Unmarshal(text.Data, &m))
			manifests[m.Name] = m
		}
	}
	const want = `npm/smelt-1.2.3.tgz
  644 package/LICENSE
  755 package/bin/smelt.js
  644 package/config.d.ts
  644 package/config.js
  644 package/config.mjs
  644 package/package.json
  644 package/schema.d.ts
  644 package/schema.js
  644 package/schema.mjs
npm/smelt-darwin-arm64-1.2.3.tgz
  644 package/LICENSE
  644 package/THIRD-PARTY-NOTICES.txt
  644 package/package.json
  755 package/smelt
npm/smelt-win32-x64-1.2.3.tgz
  644 package/LICENSE
  644 package/THIRD-PARTY-NOTICES.txt
  644 package/package.json
  755 package/smelt.exe
smelt-1.2.3-darwin-arm64.tar.gz
  644 smelt-1.2.3-darwin-arm64/LICENSE
  644 smelt-1.2.3-darwin-arm64/THIRD-PARTY-NOTICES.txt
  755 smelt-1.2.3-darwin-arm64/smelt
smelt-1.2.3-windows-amd64.zip
  644 smelt-1.2.3-windows-amd64/LICENSE
  644 smelt-1.2.3-windows-amd64/THIRD-PARTY-NOTICES.txt
  755 smelt-1.2.3-windows-amd64/smelt.exe
smelt-1.2.3.vsix
  644 [Content_Types].xml
  644 extension.vsixmanifest
  644 extension/LICENSE.txt
  644 extension/THIRD-PARTY-NOTICES.txt
  644 extension/extension.js
  644 extension/package.json
`
	if listing.String() != want {
		t.Errorf("got:\n%swant:\n%s", &listing, want)
	}
	if last := files[len(files)-1]; last.name != "SHA256SUMS" || string(last.content) != sums.String() {
		t.Errorf("%s:\n%s", last.name, last.content)
	}
	if got := manifests["smelt"].OptionalDependencies; !maps.Equal(got, map[string]string{"smelt-darwin-arm64": "1.2.3", "smelt-win32-x64": "1.2.3"}) {
		t.Errorf("the launcher depends on %v", got)
	}
	if m := manifests["smelt-win32-x64"]; !slices.Equal(slices.Concat(m.OS, m.CPU), []string{"win32", "x64"}) {
		t.Errorf("the Windows package is for %v on %v", m.OS, m.CPU)
	}
}

func TestPackageVersion(t *testing.T) {
	for module, want := range map[string]string{
		"v1.2.3":                             "1.2.3",
		"v1.2.3+dirty":                       "1.2.3-dirty",
		"v0.0.0-20260102030405-0123456789ab": "0.0.0-20260102030405-0123456789ab",
		"(devel)":                            "0.0.0-devel",
	} {
		if got := packageVersion(module); got != want {
			t.Errorf("%s gives %s, want %s", module, got, want)
		}
	}
}

func TestSelectPlatforms(t *testing.T) {
	for names, want := range map[string]string{
		"": "[darwin/amd64 darwin/arm64 linux/amd64 linux/arm64 windows/amd64 windows/arm64]",
		"windows/arm64 linux/amd64 windows/arm64": "[linux/amd64 windows/arm64]",
	} {
		if got, err := selectPlatforms(strings.Fields(names)); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q gives %v, %v", names, got, err)
		}
	}
	if _, err := selectPlatforms([]string{"linux"}); err == nil || !strings.Contains(err.Error(), "linux/amd64") {
		t.Errorf("got %v, want the choices", err)
	}
}

func TestAnEarlierReleaseIsNotMixedIn(t *testing.T) {
	dir := t.TempDir()
	treetest.Must(t, os.WriteFile(filepath.Join(dir, "SHA256SUMS"), nil, 0o644))
	if err := (command{Out: dir}).release(t.Context(), io.Discard); err == nil || !strings.Contains(err.Error(), "is not empty") {
		t.Errorf("got %v", err)
	}
}

func TestNotices(t *testing.T) {
	dir, sources := t.TempDir(), fstest.MapFS{}
	shipped := []string{"go/LICENSE", "go/PATENTS", "a/COPYING", "a/linked/LICENSE_OTHER", "a/linked/deep/NOTICE.txt"}
	for _, name := range append(shipped, "a/license.go", "a/unused/LICENSE", "bare/PATENTS", "bare/sub/LICENSE") {
		sources[name] = &fstest.MapFile{Data: []byte("text of " + name + "\n")}
	}
	treetest.Must(t, os.CopyFS(dir, sources))
	modules := map[string]module{
		standardLibrary:    {filepath.Join(dir, "go"), nil},
		"example.com/a":    {filepath.Join(dir, "a"), []string{filepath.Join(dir, "a/linked/deep")}},
		"example.com/bare": {filepath.Join(dir, "bare"), []string{filepath.Join(dir, "bare/sub")}},
	}
	linking := func(name string) *debug.BuildInfo {
		return &debug.BuildInfo{GoVersion: "go1.0", Deps: []*debug.Module{{Path: name, Version: "v1.0.0"}}}
	}

	text, err := notices(linking("example.com/a"), modules)
	treetest.Must(t, err)
	var got []string
	for line := range strings.Lines(string(text)) {
		if name, ok := strings.CutPrefix(line, "text of "); ok {
			got = append(got, strings.TrimSpace(name))
		}
	}
	if !slices.Equal(got, shipped) || !bytes.Contains(text, []byte("\nexample.com/a v1.0.0: linked/LICENSE_OTHER\n")) {
		t.Errorf("got:\n%s", text)
	}
	for name, want := range map[string]string{"example.com/bare": "example.com/bare v1.0.0 has no licence file", "example.com/lost": "example.com/lost is linked"} {
		if _, err := notices(linking(name), modules); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
