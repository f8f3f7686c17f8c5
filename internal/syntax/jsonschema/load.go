package jsonschema

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dlclark/regexp2/v2"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// An Error is a mistake in a schema, at a byte offset of its file.
type Error struct {
	File    string
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

// Load prepares root, the schema in the file name. It calls read for each other file
// that a reference leads to, and never uses the network. It fails with an [*Error], or
// with what read returned for a file that is not JSON.
func Load(name string, root *jsonc.Value, read func(name string) (*jsonc.Value, error)) (*Schema, error) {
	l := &loader{read: read, files: map[string]*file{}}
	absolute, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	location := &url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/")}
	f, err := newFile(name, location, root, 7)
	if err != nil {
		return nil, err
	}
	l.files[location.Path] = f
	return f.root, l.link(f.root)
}

// A file holds the schemas of one JSON document.
type file struct {
	name      string
	root      *Schema
	schemas   map[*jsonc.Value]*Schema
	resources map[string]*resource // by URL
	patterns  map[string]*regexp2.Regexp
}

// A resource is the root of a file or a schema with an $id: where references start from.
type resource struct {
	file    *file
	root    *Schema
	url     *url.URL
	draft   int
	anchors map[string]*Schema
}

// newFile checks a document, which is of the draft unless it names another.
func newFile(name string, location *url.URL, root *jsonc.Value, draft int) (*file, error) {
	f := &file{name: name, schemas: map[*jsonc.Value]*Schema{}, resources: map[string]*resource{}, patterns: map[string]*regexp2.Regexp{}}
	// Collections name themselves loosely, so references start from the file and not its $id.
	r := f.newResource(location, root, draft)
	err := r.add(root)
	f.root = r.root
	return f, err
}

func (f *file) newResource(location *url.URL, root *jsonc.Value, draft int) *resource {
	if _, named, ok := strings.Cut(root.Get("$schema").Str(), "json-schema.org/draft"); ok {
		draft = cmp.Or(map[string]int{"/2019-09": 2019, "/2020-12": 2020}[strings.TrimSuffix(strings.TrimSuffix(named, "#"), "/schema")], 7)
	}
	r := &resource{file: f, url: location, draft: draft, anchors: map[string]*Schema{}}
	f.resources[location.String()] = r
	return r
}

func (f *file) refuse(at *jsonc.Value, format string, args ...any) error {
	return &Error{File: f.name, Offset: at.KeyStart, Message: fmt.Sprintf(format, args...)}
}

// add checks the schema at v and those in it, and records their names.
func (r *resource) add(v *jsonc.Value) error {
	f := r.file
	if f.schemas[v] != nil {
		return nil
	} else if !oneSchema.fits(v) {
		return f.refuse(v, "a schema must be an object, true or false")
	}
	id, anchor, _ := strings.Cut(v.Get("$id").Str(), "#")
	if id != "" && r.root != nil {
		location, err := r.resolve(id)
		if err != nil {
			return f.refuse(v.Get("$id"), "`$id` must be a URL")
		}
		r = f.newResource(location, v, r.draft)
	}
	s := &Schema{text: v, resource: r}
	f.schemas[v], r.root = s, cmp.Or(r.root, s)
	for _, name := range []string{anchor, s.known("$anchor").Str(), s.known("$dynamicAnchor").Str()} {
		if name != "" {
			r.anchors[name] = s
		}
	}

	for _, keyword := range members(v) {
		shape := shapeOf(keyword.Key, r.draft)
		if !shape.fits(keyword) {
			return f.refuse(keyword, "`%s` must be %s", keyword.Key, shape)
		}
		for _, sub := range shape.subschemas(keyword) {
			if err := r.add(sub); err != nil {
				return err
			}
		}
	}
	for _, property := range members(v.Get("patternProperties")) {
		if err := f.addPattern(property, property.Key); err != nil {
			return err
		}
	}
	if pattern := v.Get("pattern"); pattern != nil {
		return f.addPattern(pattern, pattern.Text)
	}
	return nil
}

func (f *file) addPattern(at *jsonc.Value, source string) (err error) {
	if f.patterns[source], err = compilePattern(source); err != nil {
		return f.refuse(at, "the pattern is not a regular expression: %v", err)
	}
	return nil
}

// resolve returns the URL that an $id or a reference means, which has no fragment.
func (r *resource) resolve(reference string) (*url.URL, error) {
	location, err := r.url.Parse(reference)
	if err == nil && location.Scheme == r.url.Scheme && location.Opaque == "" {
		location.Opaque = r.url.Opaque // a URN has no folder to start from
	}
	return location, err
}

// A loader follows references from file to file.
type loader struct {
	read  func(name string) (*jsonc.Value, error)
	files map[string]*file // by the path of their URL
}

// link resolves the references of every schema that s can apply. One in a definition
// that nothing uses may lead nowhere.
func (l *loader) link(s *Schema) error {
	if s.refs != nil {
		return nil
	}
	s.refs = map[string]*Schema{}
	next := []*Schema{s.resource.root}
	for _, keyword := range members(s.text) {
		shape := shapeOf(keyword.Key, s.resource.draft)
		switch keyword.Key {
		case "$ref", "$recursiveRef", "$dynamicRef":
			if shape == ignored {
				continue
			}
			target, err := l.follow(s.resource, keyword)
			if err != nil {
				return err
			}
			s.refs[keyword.Key], next = target, append(next, target)
		case "definitions", "$defs":
			for _, sub := range shape.subschemas(keyword) {
				if s.sub(sub).known("$dynamicAnchor") != nil {
					next = append(next, s.sub(sub))
				}
			}
		default:
			for _, sub := range shape.subschemas(keyword) {
				next = append(next, s.sub(sub))
			}
		}
	}
	for _, each := range next {
		if err := l.link(each); err != nil {
			return err
		}
	}
	return nil
}

// follow returns the schema that a reference names.
func (l *loader) follow(from *resource, ref *jsonc.Value) (*Schema, error) {
	refuse := func(reason string) error { return from.file.refuse(ref, "the reference %q %s", ref.Text, reason) }
	address, fragment, _ := strings.Cut(ref.Text, "#")
	location, err := from.resolve(address)
	if err == nil {
		fragment, err = url.PathUnescape(fragment)
	}
	if err != nil {
		return nil, refuse("is not a URL")
	}
	r, root := from.file.resources[location.String()], from.file.root
	switch {
	case address == "":
		r = from
	case address == strings.TrimSuffix(cmp.Or(root.Get("$id"), root.Get("id")).Str(), "#"):
		r = root.resource
	case r != nil:
	case location.Host == "json-schema.org":
		return metaSchema(location, fragment)
	case location.Scheme != "file":
		return nil, refuse("is not a file, and Smelt does not download schemas")
	default:
		f, err := l.open(location)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, refuse("names a file that does not exist")
		} else if unread, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, refuse("cannot be read: " + unread.Err.Error())
		} else if err != nil {
			return nil, err
		}
		r = f.root.resource
	}
	target, err := r.at(fragment)
	if target == nil && err == nil {
		err = refuse("leads to nothing")
	}
	return target, err
}

func (l *loader) open(location *url.URL) (*file, error) {
	if f := l.files[location.Path]; f != nil {
		return f, nil
	}
	name := filepath.FromSlash(location.Path)
	if rest := strings.TrimPrefix(name, `\`); filepath.VolumeName(rest) != "" {
		name = rest
	}
	root, err := l.read(name)
	if err == nil {
		l.files[location.Path], err = newFile(name, location, root, 7)
	}
	return l.files[location.Path], err
}

// at returns the schema that an anchor or a JSON pointer names, or nil.
func (r *resource) at(fragment string) (*Schema, error) {
	if fragment != "" && fragment[0] != '/' {
		return r.anchors[fragment], nil
	}
	v := r.root.text
	for _, step := range strings.Split(fragment, "/")[1:] {
		if i, err := strconv.Atoi(step); err == nil && v.Is(jsonc.Array) && i >= 0 && i < len(v.Items) {
			v = v.Items[i]
		} else if v = v.Get(strings.NewReplacer("~1", "/", "~0", "~").Replace(step)); v == nil {
			return nil, nil
		}
		if s := r.file.schemas[v]; s != nil {
			r = s.resource
		}
	}
	// A pointer may lead to where no keyword has a schema.
	err := r.add(v)
	return r.file.schemas[v], err
}

// metaSchema stands for one of the specification's own schemas. The whole of one asks for
// a schema that would load, and a part of one for nothing.
func metaSchema(location *url.URL, fragment string) (*Schema, error) {
	whole := fragment == "" && strings.HasSuffix(location.Path, "/schema")
	root := jsonc.NewObject().Set("$schema", jsonc.NewString(location.String()))
	if whole {
		root.Set("type", &jsonc.Value{Kind: jsonc.Array, Items: []*jsonc.Value{jsonc.NewString("object"), jsonc.NewString("boolean")}})
	}
	f, err := newFile("", location, root, 7)
	f.root.meta = whole
	return f.root, err
}
