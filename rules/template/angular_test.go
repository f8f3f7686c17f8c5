package template_test

import (
	"encoding/json"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/tree"
)

// A vector is a result of Angular's engine. Smelt is set where ours differs on purpose.
type vector struct {
	Fn, In, Template, Path, Out, Smelt string
	Options                            template.Options
	Error                              bool
}

func (v vector) check(t *testing.T, got string, err error) {
	t.Helper()
	if v.Smelt != "" {
		v.Out, v.Error = v.Smelt, false
	}
	if _, typed := errors.AsType[*template.Error](err); v.Error && !typed || !v.Error && (err != nil || got != v.Out) {
		t.Errorf("%+v: got %q, %v", v, got, err)
	}
}

func TestAngularVectors(t *testing.T) {
	var vectors struct{ Strings, Content, Path []vector }
	data, err := os.ReadFile("testdata/angular.json")
	if err = errors.Join(err, json.Unmarshal(data, &vectors)); err != nil || len(vectors.Strings)*len(vectors.Content)*len(vectors.Path) == 0 {
		t.Fatalf("no vectors: %v", err)
	}
	helpers := map[string]func(string) string{
		"camelize": template.Camelize, "capitalize": template.Capitalize, "classify": template.Classify,
		"dasherize": template.Dasherize, "decamelize": template.Decamelize, "underscore": template.Underscore,
	}
	for _, v := range vectors.Strings {
		v.check(t, helpers[v.Fn](v.In), nil)
		got, err := render("<%= "+v.Fn+"(s) %>", template.Options{"s": v.In})
		v.check(t, got, err)
	}
	for _, v := range vectors.Content {
		got, err := render(v.Template, v.Options)
		v.check(t, got, err)
	}
	for _, v := range vectors.Path {
		got, err := renderPath(strings.TrimPrefix(v.Path, "/"), v.Options)
		v.check(t, "/"+got, err)
	}
}

func render(source string, options template.Options) (string, error) {
	file, err := template.ContentOperator(options)(&tree.Entry{Path: "a.txt", Content: source})
	if err != nil {
		return "", err
	}
	return file.Content, nil
}

func renderPath(name string, options template.Options) (string, error) {
	file, err := template.PathOperator(options)(&tree.Entry{Path: name})
	if err != nil {
		return "", err
	}
	return file.Path, nil
}
