package theme

import (
	"errors"
	"io/fs"
	"path"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/tree"
)

// A builtTheme reads the theme as Shopify would get it, for validation.
type builtTheme struct {
	*pass
	// planned holds every component's path in the theme. With Only, some may not
	// have been built yet.
	planned map[string]bool
	locale  func() (*jsonc.Value, []string)

	mu     sync.Mutex
	blocks map[string]func() *themeFile // which other schemas refer to
	err    error
}

// A themeFile is a Liquid file of the theme, built or hand-written.
type themeFile struct {
	shopify.File
	text   string
	exists bool
}

func newBuiltTheme(p *pass) *builtTheme {
	f := &builtTheme{pass: p, planned: make(map[string]bool, len(p.catalog.Components)), blocks: map[string]func() *themeFile{}}
	for _, c := range p.catalog.Components {
		f.planned[c.Output()] = true
	}
	f.locale = sync.OnceValues(f.readLocale)
	return f
}

// text returns a file of the theme. One that is no text counts as empty, since
// hand-written files are not Smelt's to judge.
func (f *builtTheme) text(name string) (text string, exists bool) {
	if f.planned[name] && f.tree.HasInputs(f.inTheme(name)) {
		text, err := f.tree.Read(f.inTheme(name))
		return text, err == nil
	}
	file, err := source.Read(f.tree, f.inTheme(name))
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrInvalid) || errors.Is(err, tree.ErrIsDir) || errors.Is(err, tree.ErrLinkLoop) {
		return "", false
	}
	if _, err := diag.Split(err); err != nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.err = err
	}
	return file.Text, true
}

// failure returns an error that reading met.
func (f *builtTheme) failure() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.err
}

func (f *builtTheme) read(name string) *themeFile {
	if path.Dir(name) != component.Block.Folder() {
		return f.parse(name)
	}
	f.mu.Lock()
	get := f.blocks[name]
	if get == nil {
		get = sync.OnceValue(func() *themeFile { return f.parse(name) })
		f.blocks[name] = get
	}
	f.mu.Unlock()
	return get()
}

func (f *builtTheme) parse(name string) *themeFile {
	file := &themeFile{File: shopify.File{Block: path.Dir(name) == component.Block.Folder()}}
	file.text, file.exists = f.text(name)
	file.Markup = liquid.Scan(file.text)
	for _, body := range file.Markup.Bodies {
		if body.Tag == schemaTag {
			file.Schema, _ = jsonc.Parse(file.text[body.Content.Start:body.Content.End])
		}
	}
	return file
}

// readLocale returns the default schema locale, and the inputs that decide it.
func (f *builtTheme) readLocale() (*jsonc.Value, []string) {
	inputs := []string{f.inTheme("locales")}
	nodes, _ := f.themeFiles("locales") // without one, keys are not measured
	for _, n := range nodes {
		if strings.HasSuffix(n.Path, ".default.schema.json") && n.Name()[0] != '.' {
			text, _ := f.text("locales/" + n.Name())
			locale, _ := jsonc.Parse(text)
			return locale, append(inputs, n.Path)
		}
	}
	return nil, inputs
}

// A themeView answers one schema's questions, and notes what they depend on.
type themeView struct {
	*builtTheme
	inputs     []string
	usedLocale bool
}

func (v *themeView) Block(name string) (shopify.File, bool) {
	if strings.ContainsAny(name, `/\`) {
		return shopify.File{}, false
	}
	name = component.Block.Folder() + "/" + name + ".liquid"
	v.inputs = append(v.inputs, v.inTheme(name))
	file := v.read(name)
	return file.File, file.exists || v.planned[name]
}

func (v *themeView) Blocks() (names []string) {
	nodes, _ := v.themeFiles(component.Block.Folder()) // only for a suggestion
	for _, n := range nodes {
		if name, ok := strings.CutSuffix(n.Name(), ".liquid"); ok {
			names = append(names, name)
		}
	}
	return names
}

func (v *themeView) Translate(key string) (string, bool) {
	value, inputs := v.locale()
	if !v.usedLocale {
		v.inputs, v.usedLocale = append(v.inputs, inputs...), true
	}
	for step := range strings.SplitSeq(key, ".") {
		value = value.Get(step)
	}
	return value.Str(), value.Is(jsonc.String)
}
