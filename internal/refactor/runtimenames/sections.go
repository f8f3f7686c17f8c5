package runtimenames

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
)

// findSectionIDs finds the uses of a section's name as its id. That is so for one
// that a section tag renders, and for any that the Section Rendering API is asked for.
func (f *finder) findSectionIDs() {
	if len(f.in["sections"]) == 0 {
		return
	}
	texts := f.texts()
	f.findSpelledIDs(texts)
	if slices.ContainsFunc(texts, f.makesIDs()) {
		for _, file := range texts {
			for _, script := range f.scripts(file) {
				bareStrings(file.Text[:script.End], script.Start, func(name string, at int) {
					f.addSections(name, Use{file, at, "a script has its name, and may use it as a section's id, as in the Section Rendering API"})
				})
			}
		}
	}
	static := slices.DeleteFunc(slices.Clone(f.in["sections"]), func(target model.Target) bool { return !f.theme.IsStatic(target) })
	f.findIDsInLiquid(static)
	f.findDerivedIDs(texts, static)
}

// addSections adds a Use to each section of a list that commas divide.
func (f *finder) addSections(list string, use Use) {
	for name := range strings.SplitSeq(strings.ReplaceAll(list, "%2C", ","), ",") {
		f.add(model.Target{Folder: "sections", Name: strings.TrimSpace(name)}, use)
	}
}

// query matches a request to the Section Rendering API.
const query = `\b(?:section_id|sections)(?:=|%3D)`

// findSpelledIDs finds the names that stand where only a section's id can.
func (f *finder) findSpelledIDs(texts []source.File) {
	const (
		fetched = "it is fetched by name through the Section Rendering API"
		element = "its name is used as the id of its element"
		quote   = `\\?["']?` // JSON has a backslash before it
		field   = `name=` + quote + `(?:sections|section_id)\b`
		names   = `((?:[\w-]|, ?|%2C)*)`
	)
	for _, form := range []struct{ pattern, reason string }{
		{query + quote + names, fetched},
		{field + `[^<>]*value=` + quote + names, fetched},
		{`value=` + quote + names + `[^<>]*` + field, fetched},
		{`shopify-section-([\w-]+)`, element},
		{`section[-_]?[iI]d\s*[~*^$!]?=+\s*` + quote + `([\w-]+)`, element},
	} {
		pattern := regexp.MustCompile(form.pattern)
		for file := range until(f.ctx, texts) {
			for _, window := range around(file.Text, "section") {
				for _, m := range pattern.FindAllStringSubmatchIndex(file.Text[window.Start:window.End], -1) {
					f.addSections(file.Text[window.Start+m[2]:window.Start+m[3]], Use{file, window.Start + m[0], form.reason})
				}
			}
		}
	}
}

// around returns the parts of a text that are near a word, to spare patterns the rest.
func around(text, word string) (windows []liquid.Span) {
	const reach = 400
	for at := 0; ; at += len(word) {
		next := strings.Index(text[at:], word)
		if next < 0 {
			return windows
		}
		at += next
		start, end := max(at-reach, 0), min(at+reach, len(text))
		if last := len(windows) - 1; last >= 0 && windows[last].End >= start {
			windows[last].End = end
		} else {
			windows = append(windows, liquid.Span{Start: start, End: end})
		}
	}
}

// makesIDs returns a test for the files whose scripts may take a string for a
// section's id: they use the Section Rendering API, or complete an element's id.
func (f *finder) makesIDs() func(source.File) bool {
	request := regexp.MustCompile(query)
	parameter := regexp.MustCompile(`section_id|\bsections(=|["']?\s*:|["']\s*[,\]])|\.sections\b|shopify-section-(["']\s*\+|\$\{)`)
	return func(file source.File) bool {
		return request.MatchString(file.Text) ||
			slices.ContainsFunc(f.scripts(file), func(s liquid.Span) bool { return parameter.MatchString(file.Text[s.Start:s.End]) })
	}
}

// findIDsInLiquid finds the strings in statements that deal with sections' ids.
func (f *finder) findIDsInLiquid(static []model.Target) {
	suggestsID := regexp.MustCompile(`(?i)section[._-]?(id|name|handle)|\bsections\b|_section\b`).MatchString
	for t := range until(f.ctx, f.templates) {
		for s := range t.statements {
			names := s.strings()
			if len(names) == 0 || is[*liquid.Section](s.tag) || !slices.ContainsFunc(s.parts, func(n liquid.Node) bool { return suggestsID(wording(n)) }) {
				continue
			}
			use := t.use(s.tag.Bounds().Start, "its name may be used as a section's id")
			if f.addSections(strings.Join(names, ","), use); !s.usesContains() {
				continue
			}
			for _, target := range static {
				if slices.ContainsFunc(names, func(name string) bool { return overlaps(name, target) }) {
					f.add(target, use)
				}
			}
		}
	}
}

// wording returns a name, a string's value, or a variable's keys with dots between them.
func wording(n liquid.Node) string {
	switch n := n.(type) {
	case *liquid.Name:
		return n.Text
	case *liquid.String:
		return n.Value
	case liquid.Expr:
		return strings.Join(keysOf(n), ".")
	}
	return ""
}

// findDerivedIDs finds "Cart-header" in a theme that writes "Cart-{{ section.id }}".
func (f *finder) findDerivedIDs(texts []source.File, static []model.Target) {
	type id struct {
		text    string
		section model.Target
		bare    bool
	}
	ids, done := map[string][]id{}, map[idForm]bool{} // by their first word
	for t := range until(f.ctx, f.templates) {
		for _, form := range t.idForms() {
			sections := static // a snippet may write it for any section
			if t.Is.Folder != "sections" && done[form] {
				continue
			} else if t.Is.Folder != "sections" {
				done[form] = true
			} else if sections = nil; f.theme.IsStatic(t.Is) {
				sections = []model.Target{t.Is}
			}
			for _, section := range sections {
				text := form.prefix + section.Name + form.suffix
				ids[firstWord(text)] = append(ids[firstWord(text)], id{text, section, form == idForm{}})
			}
		}
	}
	for file := range until(f.ctx, texts) {
		for at := 0; at < len(file.Text) && len(ids) > 0; at += len(firstWord(file.Text[at:])) + 1 {
			before, rest := file.Text[:at], file.Text[at:]
			for _, id := range ids[firstWord(rest)] {
				after, found := strings.CutPrefix(rest, id.text)
				if found && firstWord(after) == "" && (!id.bare || strings.HasSuffix(before, "#") || strings.HasSuffix(strings.TrimRight(before, `"'`), "ById(")) {
					f.add(id.section, Use{file, at, "an id or a class is made from its name, through section.id"})
				}
			}
		}
	}
}

// An idForm is what a template writes around a section's id. With nothing around it,
// that is an element's whole id.
type idForm struct{ prefix, suffix string }

// idForms returns the forms in which a template writes its section's id.
func (t *template) idForms() (forms []idForm) {
	isID := func(e liquid.Expr) bool {
		name := wording(e)
		return name == "section.id" || name == "section_id" || name == "sectionId" ||
			slices.ContainsFunc(t.byName[name], func(b binding) bool { return !b.isArgument() && wording(b.value) == "section.id" })
	}
	add := func(before, after string) {
		start := strings.TrimRightFunc(before, isNameRune)
		if form := (idForm{before[len(start):], firstWord(after)}); form != (idForm{}) || idAttribute().MatchString(start[max(len(start)-len(` id="`), 0):]) {
			forms = append(forms, form)
		}
	}
	endingAt, startingAt := map[int]string{}, map[int]string{}
	for text := range only[*liquid.Text](t.Nodes()) {
		endingAt[text.End], startingAt[text.Start] = text.Of(t.Text), text.Of(t.Text)
	}
	for n := range only[*liquid.Output](t.Nodes()) {
		if n.Value != nil && isID(n.Value) {
			add(endingAt[n.Start], startingAt[n.End])
		}
	}
	for n := range only[*liquid.Filtered](t.Nodes()) {
		before := n.Value
		for _, filter := range n.Filters {
			for _, a := range filter.Arguments {
				if filter.Name.Text == "append" && is[*liquid.Variable](a.Value) && isID(a.Value) {
					add(stringOf(before), "")
				}
				before = a.Value
			}
		}
	}
	return forms
}

var (
	idAttribute  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\sid=["']`) })
	inlineScript = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?is)<script[^>]*>(.*?)</script|\son[a-z]+="([^"]*)"`)
	})
)

// scripts returns the parts of a file that are JavaScript.
func (f *finder) scripts(file source.File) (spans []liquid.Span) {
	if ext := path.Ext(strings.TrimSuffix(file.Path, ".liquid")); slices.Contains([]string{".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"}, ext) {
		return []liquid.Span{{End: len(file.Text)}}
	} else if strings.HasSuffix(ext, "css") {
		return nil
	}
	for _, m := range inlineScript().FindAllStringSubmatchIndex(file.Text, -1) {
		// One group has matched, and the other is at -1.
		spans = append(spans, liquid.Span{Start: max(m[2], m[4]), End: max(m[3], m[5])})
	}
	if t := f.byPath[file.Path]; t != nil {
		for _, body := range t.Outline.Bodies {
			if body.Tag == "javascript" {
				spans = append(spans, body.Content)
			}
		}
	}
	return spans
}

// otherArguments are the functions whose strings are no section's id.
const otherArguments = " querySelector querySelectorAll closest matches getElementById getElementsByTagName getElementsByClassName createElement" +
	" define whenDefined register addEventListener removeEventListener on off trigger find add remove toggle contains addClass removeClass hasClass $ jQuery "

// bareStrings visits the strings of a script that could be sent as section ids.
func bareStrings(code string, start int, visit func(name string, at int)) {
	var before [4]jslex.Token
	for token := range jslex.Code(code[start:]) {
		callee := " " + before[2].Text + " "
		other := before[3].Is("(") && (strings.Contains(otherArguments, callee) || before[0].Is("customElements"))
		if (token.Kind == jslex.String || token.Kind == jslex.Template) && !other {
			visit(strings.Trim(token.Text, "\"'`${}\\"), start+token.Start)
		}
		before = [4]jslex.Token{before[1], before[2], before[3], token}
	}
}
