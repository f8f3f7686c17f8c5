// Command generate writes the data of package reference from Shopify/theme-liquid-docs.
// It keeps names, types, deprecations and each entry's one-line summary.
//
//	go generate ./internal/theme/shopify/reference       # from a fresh clone
//	go run ./generate DATA_FOLDER REVISION               # in that package's folder
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/theme/shopify/reference/entry"
)

// A source is an entry of objects.json, filters.json or tags.json.
type source struct {
	Name, Summary, Description, Syntax string
	Deprecated, Positional             bool
	Reason                             string `json:"deprecation_reason"`
	Access                             struct {
		Global   bool
		Template []string
		Parents  []struct{}
	}
	Returns []struct {
		Type string
		Item string `json:"array_value"`
	} `json:"return_type"`
	Properties, Parameters []source
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

func run(args []string) (err error) {
	if len(args) == 2 {
		return write(args[0], args[1])
	}
	clone, err := os.MkdirTemp("", "theme-liquid-docs-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(clone)) }()
	if out, err := exec.Command("git", "clone", "--quiet", "--depth=1", "https://github.com/Shopify/theme-liquid-docs", clone).CombinedOutput(); err != nil {
		return fmt.Errorf("git clone: %w: %s", err, out)
	}
	revision, err := exec.Command("git", "-C", clone, "rev-parse", "--short=7", "HEAD").Output()
	if err != nil {
		return err
	}
	return write(filepath.Join(clone, "data"), strings.TrimSpace(string(revision)))
}

func read[T any](dir, name string, into *T) error {
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}

func write(dir, revision string) error {
	var objects, filters, tags []source
	var translations map[string]string
	err := errors.Join(read(dir, "objects.json", &objects), read(dir, "filters.json", &filters), read(dir, "tags.json", &tags),
		read(dir, "shopify_system_translations.json", &translations))
	if err != nil {
		return err
	}
	all := entry.Reference{
		Credit:  "Generated from Shopify/theme-liquid-docs at " + revision + " (Copyright Shopify Inc., MIT licence).",
		Objects: convertAll(objects), Filters: convertAll(filters), Tags: convertAll(tags),
	}
	for _, tag := range tags {
		for _, m := range regexp.MustCompile(`#form-(\w+)\)`).FindAllStringSubmatch(tag.Description, -1) {
			if tag.Name == "form" {
				all.FormTypes = append(all.FormTypes, m[1])
			}
		}
	}
	data, err := json.Marshal(all)
	if err != nil {
		return err
	}
	// An entry a line keeps the diff of a renewal readable.
	data = bytes.ReplaceAll(data, []byte(`{"name":`), []byte("\n"+`{"name":`))
	keys := strings.Join(slices.Sorted(maps.Keys(translations)), "\n")
	return errors.Join(os.WriteFile("reference.json", append(data, '\n'), 0o666), os.WriteFile("translations.txt", []byte(keys+"\n"), 0o666))
}

var link = regexp.MustCompile(`\[([^\]]*)\]\([^)]*\)`)

func plain(markdown string) string {
	return strings.Join(strings.Fields(html.UnescapeString(link.ReplaceAllString(markdown, "$1"))), " ")
}

func convertAll(sources []source) (entries []*entry.Entry) {
	for _, s := range sources {
		if s.Positional || slices.ContainsFunc(entries, func(e *entry.Entry) bool { return e.Name == s.Name }) {
			continue
		}
		first, _, _ := strings.Cut(s.Description, "\n\n")
		e := &entry.Entry{
			Name: s.Name, Summary: plain(cmp.Or(s.Summary, first)), Syntax: s.Syntax, Parts: convertAll(append(s.Properties, s.Parameters...)),
			Global:   s.Access.Global || len(s.Access.Template) > 0,
			Passable: s.Access.Parents != nil && !s.Deprecated && (!s.Access.Global || len(s.Access.Parents) > 0),
		}
		if s.Deprecated {
			e.Deprecated = cmp.Or(plain(s.Reason), "It is deprecated.")
		}
		var types []string
		for _, r := range s.Returns {
			if r.Type == "array" {
				r.Type = strings.TrimPrefix(r.Item, "untyped") + "[]"
			}
			types = append(types, strings.TrimPrefix(r.Type, "untyped"))
		}
		if types = slices.Compact(types); len(types) == 1 {
			e.Type = types[0]
		}
		entries = append(entries, e)
	}
	return entries
}
