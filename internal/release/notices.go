package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
)

// standardLibrary stands where a module's path would.
const standardLibrary = "Go"

// A module is a folder of sources, with the folders of its linked packages.
type module struct {
	root     string
	packages []string
}

// notices returns the licence texts of Go and of each module that info lists.
func notices(info *debug.BuildInfo, modules map[string]module) ([]byte, error) {
	return licences(slices.Concat([]*debug.Module{{Path: standardLibrary, Version: info.GoVersion}}, info.Deps), modules)
}

// licences returns the licence texts of deps, whose sources are in modules.
func licences(deps []*debug.Module, modules map[string]module) ([]byte, error) {
	text := []byte("Smelt contains the software below, under these terms.\n")
	for _, dep := range deps {
		m, found := modules[dep.Path]
		if !found {
			return nil, fmt.Errorf("%s is linked, but `go list` does not show its sources", dep.Path)
		}
		names, err := m.legalFiles()
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(names, func(name string) bool { return path.Dir(name) == "." && isLicence(name) }) {
			return nil, fmt.Errorf("%s %s has no licence file in %s, so it cannot be shipped", dep.Path, dep.Version, m.root)
		}
		for _, name := range names {
			content, err := os.ReadFile(filepath.Join(m.root, name))
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "\n%[1]s\n%s %s: %s\n%[1]s\n\n%[5]s\n", strings.Repeat("=", 78), dep.Path, dep.Version, name, bytes.TrimRight(content, "\r\n"))
		}
	}
	return text, nil
}

// legalFiles lists the licences and notices in and above the linked packages,
// since code that a module took from elsewhere has its terms beside it.
func (m module) legalFiles() ([]string, error) {
	dirs := map[string]bool{".": true}
	for _, pkg := range m.packages {
		dir, err := filepath.Rel(m.root, pkg)
		if err != nil {
			return nil, err
		}
		for dir = filepath.ToSlash(dir); dir != "."; dir = path.Dir(dir) {
			dirs[dir] = true
		}
	}
	var names []string
	for _, dir := range slices.Sorted(maps.Keys(dirs)) {
		entries, err := fs.ReadDir(os.DirFS(m.root), dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if name := entry.Name(); !entry.IsDir() && (isLicence(name) || isText(name, "NOTICE", "PATENTS")) {
				names = append(names, path.Join(dir, name))
			}
		}
	}
	return names, nil
}

func isLicence(name string) bool { return isText(name, "LICENSE", "LICENCE", "COPYING") }

// isText reports whether a file that is not Go source has one of the words in its name.
func isText(name string, words ...string) bool {
	return path.Ext(name) != ".go" && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(strings.ToUpper(name), word) })
}
