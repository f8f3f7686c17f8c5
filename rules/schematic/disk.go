package schematic

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/npm"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/tree"
)

// Disk is a Host of the collections around a folder, whose factories are
// TypeScript or JavaScript. A name is the path of a collection.json or of its
// folder, or an installed npm package whose package.json has "schematics".
type Disk string

// Collection reads a collection.json. Schemas and factories are read when they are used.
func (d Disk) Collection(_ context.Context, name string, from *Collection) (*Collection, error) {
	dir, err := filepath.Abs(string(d))
	if err != nil {
		return nil, err
	}
	starts := []string{dir}
	if from != nil && from.Dir != "" {
		starts = []string{from.Dir, dir}
	}
	for _, start := range starts {
		places := []string{filepath.Join(start, name)}
		if filepath.IsAbs(name) {
			places = []string{name}
		} else if !strings.HasPrefix(name, ".") {
			places = []string{npm.Find(start, name), places[0]}
		}
		for _, place := range places {
			if file, err := collectionFile(place); err != nil {
				return nil, err
			} else if file != "" {
				return readCollection(file)
			}
		}
	}
	return nil, fmt.Errorf(`%w %q: it is no collection.json, no folder with one, and no installed package with "schematics" in its package.json`, ErrNoCollection, name)
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// collectionFile returns the real path of the collection.json at place, or "".
func collectionFile(place string) (string, error) {
	if place == "" {
		return "", nil
	}
	candidates := []string{place, filepath.Join(place, "collection.json")}
	if manifest := filepath.Join(place, "package.json"); isFile(manifest) {
		_, root, err := readJSON(manifest)
		if err != nil {
			return "", err
		}
		candidates = append([]string{filepath.Join(place, root.Get("schematics").Str())}, candidates...)
	}
	for _, name := range candidates {
		if isFile(name) {
			return filepath.EvalSymlinks(name)
		}
	}
	return "", nil
}

func readJSON(name string) (source.File, *jsonc.Value, error) {
	file := source.File{Name: name}
	data, err := os.ReadFile(name)
	if err == nil {
		file.Text, err = source.Decode(name, string(data))
	}
	if err != nil {
		return file, nil, err
	}
	root, err := file.JSON(diag.BadCollection)
	return file, root, err
}

// A collectionReader gathers all the mistakes of one collection.json.
type collectionReader struct {
	file     source.File
	mistakes []tree.Diagnostic
}

func (r *collectionReader) refuse(at *jsonc.Value, hint, format string, args ...any) {
	r.mistakes = append(r.mistakes, r.file.At(at.KeyStart, diag.Errorf(diag.BadCollection, format, args...).Fix("%s", hint)))
}

// names reads a name or a list of them.
func (r *collectionReader) names(v *jsonc.Value) (names []string) {
	items := v.Children()
	if v != nil && !v.Is(jsonc.Array) {
		items = []*jsonc.Value{v}
	}
	for _, item := range items {
		if item.Str() == "" {
			r.refuse(item, "Write a name in quotes, or a list of them.", "`%s` contains a value that is not a name", v.Key)
		}
		names = append(names, item.Str())
	}
	return names
}

func readCollection(name string) (*Collection, error) {
	file, root, err := readJSON(name)
	if err != nil {
		return nil, err
	}
	r := &collectionReader{file: file}
	c := &Collection{Name: name, Dir: filepath.Dir(name), Extends: r.names(root.Get("extends"))}
	entries := root.Get("schematics")
	if !entries.Is(jsonc.Object) && (entries != nil || len(c.Extends) == 0) {
		r.refuse(root, `Write {"schematics": {"NAME": {"description": "...", "factory": "./FILE"}}}.`, "the collection has no `schematics` object")
		return nil, diag.Fail(r.mistakes...)
	}
	for _, entry := range entries.Children() {
		s := Schematic{
			Name: entry.Key, Description: entry.Get("description").Str(), Aliases: r.names(entry.Get("aliases")),
			Hidden: entry.Get("hidden").True(), Private: entry.Get("private").True(), Extends: entry.Get("extends").Str(),
			SkipIgnored: entry.Get("skipIgnored").True(),
		}
		if schema := entry.Get("schema").Str(); schema != "" {
			s.SchemaFile = filepath.Join(c.Dir, schema)
		}
		if factory := entry.Get("factory"); factory.Str() != "" {
			s.Factory = scriptFactory(file, factory)
		} else if s.Extends == "" {
			r.refuse(entry, `Add "factory": "./FILE", or "./FILE#EXPORT".`, "the schematic %q has no `factory`", s.Name)
		}
		c.Schematics = append(c.Schematics, s)
	}
	if len(r.mistakes) > 0 {
		return nil, diag.Fail(r.mistakes...)
	}
	return c, nil
}
