package runtimenames

import (
	"regexp"
	"slices"
	"strings"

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
	f.findSpelledIDs()
	if f.makesIDs() {
		for _, p := range f.passages {
			for _, script := range p.scripts {
				bareStrings(p.text[:script.End], script.Start, func(name string, at int) {
					f.addSections(name, p.use(at, "a script has its name, and may use it as a section's id, as in the Section Rendering API"))
				})
			}
		}
	}
	static := slices.DeleteFunc(slices.Clone(f.in["sections"]), func(target model.Target) bool { return !f.theme.IsStatic(target) })
	f.findIDsInLiquid(static)
	f.findDerivedIDs(static)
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
func (f *finder) findSpelledIDs() {
	const (
		fetched = "it is fetched by name through the Section Rendering API"
		element = "its name is used as the id of its element"
		quote   = `\\?["']?` // a script's string may have a backslash before it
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
		for p := range until(f.ctx, f.passages) {
			for _, window := range around(p.text, "section") {
				for _, m := range pattern.FindAllStringSubmatchIndex(window.Of(p.text), -1) {
					f.addSections(window.Of(p.text)[m[2]:m[3]], p.use(window.Start+m[0], form.reason))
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

// makesIDs reports whether the theme's scripts may take a string for a section's id: it
// uses the Section Rendering API, or a script completes an element's id.
func (f *finder) makesIDs() bool {
	request := regexp.MustCompile(query)
	parameter := regexp.MustCompile(`section_id|\bsections(=|["']?\s*:|["']\s*[,\]])|\.sections\b|shopify-section-(["']\s*\+|\$\{)`)
	return slices.ContainsFunc(f.passages, func(p passage) bool {
		return request.MatchString(p.text) || slices.ContainsFunc(p.scripts, func(s liquid.Span) bool { return parameter.MatchString(s.Of(p.text)) })
	})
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
			visit(strings.Trim(token.Text, "\"'`${}\\ "), start+token.Start)
		}
		before = [4]jslex.Token{before[1], before[2], before[3], token}
	}
}
