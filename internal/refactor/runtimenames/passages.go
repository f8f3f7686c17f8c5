package runtimenames

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/html"
	"github.com/smelt/smelt/internal/syntax/liquid"
)

// A passage is text that may reach a browser: an asset, what a template writes, or a string
// in JSON, which does so as a Liquid setting or as custom CSS.
type passage struct {
	// The text is at start in file. A template's has blanks where its Liquid was.
	file  source.File
	start int
	text  string
	// scripts are the parts of text that are JavaScript.
	scripts []liquid.Span
}

func (p passage) use(offset int, reason string) Use { return Use{p.file, p.start + offset, reason} }

// readPassages returns those of the assets and of the theme's files.
func (f *finder) readPassages() (all []passage) {
	for file := range until(f.ctx, slices.Concat(f.assets, f.theme.Files())) {
		p := passage{file: file.File, text: file.Text}
		if file.Liquid != nil && file.Unclear == "" {
			p.text = written(file.Liquid)
		}
		switch ext := path.Ext(strings.TrimSuffix(file.Path, ".liquid")); {
		case path.Ext(file.Path) == ".json":
			p.text = ""
		case strings.HasSuffix(ext, "css"):
		case bundle.IsScript(ext):
			p.scripts = []liquid.Span{{End: len(p.text)}}
		case file.Liquid != nil && file.Unclear == "":
			p.scripts = scriptsOfTemplate(file.Liquid)
		default:
			p.scripts = scriptsOfText(p.text, liquid.Span{End: len(p.text)})
		}
		all = append(all, p)
		for v := range file.JSON.All() {
			if v.Str() == "" {
				continue
			}
			p := passage{file: file.File, start: file.JSONStart + v.Start + 1, text: v.Text}
			if strings.ContainsAny(v.Text, "{<") {
				parsed := liquid.Parse(v.Text)
				p.text, p.scripts = written(parsed), scriptsOfTemplate(parsed)
			}
			all = append(all, p)
		}
	}
	return all
}

// written returns a template's text with blanks in place of all that it cannot write to a
// page. What stays is its text, its strings, and the bodies of raw, stylesheet and javascript.
func written(file *liquid.File) string {
	text := bytes.Repeat([]byte(" "), len(file.Text))
	keep := func(s liquid.Span) { copy(text[s.Start:], s.Of(file.Text)) }
	for n := range file.All() {
		switch n := n.(type) {
		case *liquid.Text, *liquid.String:
			keep(n.Bounds())
		case *liquid.Raw:
			if n.Open.Name != "schema" {
				keep(n.Content)
			}
		}
	}
	return string(text)
}

// scriptsOfTemplate returns the JavaScript in a template's HTML, strings and verbatim tags.
func scriptsOfTemplate(file *liquid.File) []liquid.Span {
	spans := scriptsOfHTML(file)
	for n := range file.All() {
		switch n := n.(type) {
		case *liquid.String:
			spans = append(spans, scriptsOfText(file.Text, n.Content())...)
		case *liquid.Raw:
			switch n.Open.Name {
			case "javascript":
				spans = append(spans, n.Content)
			case "raw":
				spans = append(spans, scriptsOfText(file.Text, n.Content)...)
			}
		}
	}
	return spans
}

// scriptsOfText is scriptsOfHTML for a part of a text that has no Liquid.
func scriptsOfText(text string, part liquid.Span) []liquid.Span {
	if !strings.Contains(part.Of(text), "<") {
		return nil
	}
	return scriptsOfHTML(&liquid.File{Text: text, Nodes: []liquid.Node{&liquid.Text{Span: part}}})
}

// scriptsOfHTML returns the content of script elements, and the values of event handlers.
func scriptsOfHTML(file *liquid.File) (spans []liquid.Span) {
	for _, tag := range html.Parse(file).Tags {
		if tag.Name == "script" && !tag.Closing && tag.Partner != nil && tag.End < tag.Partner.Start {
			spans = append(spans, liquid.Span{Start: tag.End, End: tag.Partner.Start})
		}
		for _, a := range tag.Attributes {
			if strings.HasPrefix(a.Name, "on") && len(a.Value) > 0 {
				spans = append(spans, liquid.Span{Start: a.Value[0].Bounds().Start, End: a.Value[len(a.Value)-1].Bounds().End})
			}
		}
	}
	return spans
}
