package dynamic

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/jslex"
	"github.com/smelt/smelt/internal/liquid"
	"github.com/smelt/smelt/internal/refs"
	"github.com/smelt/smelt/internal/source"
)

// findSectionIDs finds the uses of a section's name as its id. That is so for one
// that a section tag renders, and for any that the Section Rendering API is asked for.
func (f *finder) findSectionIDs() {
	static := map[string]bool{}
	for _, site := range f.index.Sites {
		static[site.Name] = static[site.Name] || site.Tag == "section"
	}
	section := func(name string, use Use) { f.add(refs.Target{Folder: "sections", Name: name}, use) }

	query := regexp.MustCompile(`\b(?:section_id|sections)(?:=|%3D)((?:[\w-]|,|%2C)*)`)
	element := regexp.MustCompile(`shopify-section-([\w-]+)|section[-_]?[iI]d\s*[~*^$]?=\s*\\?["']?([\w-]+)`)
	parameter := regexp.MustCompile(`section_id|\bsections(=|["']?\s*:|["']\s*[,\]])|\.sections\b`)
	asks := false
	for _, file := range f.texts() {
		for _, m := range query.FindAllStringSubmatchIndex(file.Text, -1) {
			for name := range strings.SplitSeq(strings.ReplaceAll(file.Text[m[2]:m[3]], "%2C", ","), ",") {
				section(name, Use{file, m[0], "it is fetched by name through the Section Rendering API"})
			}
		}
		for _, m := range element.FindAllStringSubmatchIndex(file.Text, -1) {
			section(file.Text[max(m[2], m[4]):max(m[3], m[5])], Use{file, m[0], "its name is used as the id of its element"})
		}
		asks = asks || query.MatchString(file.Text)
		for _, script := range scripts(file) {
			asks = asks || parameter.MatchString(file.Text[script.Start:script.End])
		}
	}
	for _, file := range f.texts() {
		for _, script := range scripts(file) {
			bareStrings(file.Text[:script.End], script.Start, func(name string, at int) {
				if asks {
					section(name, Use{file, at, "a script has its name, and may fetch it through the Section Rendering API"})
				}
			})
		}
	}

	id := regexp.MustCompile(`(?i)section[._-]?(id|name|handle)|\bsections\b|_section\b`)
	for _, t := range f.templates {
		t.tested(func(s liquid.Statement, test string) {
			if s.Name == "section" || s.Name == "sections" || !id.MatchString(test) {
				return
			}
			names := slices.Collect(liquid.Strings(s.Markup))
			if (s.Name == "render" || s.Name == "include") && len(names) > 0 {
				names = names[1:]
			}
			for _, name := range strings.Split(strings.Join(names, ","), ",") {
				section(strings.TrimSpace(name), t.use(s, "its name may be used as a section's id"))
			}
		})
	}
	f.findDerivedIDs(static)
}

// findDerivedIDs finds "Cart-header" in a theme that writes "Cart-{{ section.id }}".
func (f *finder) findDerivedIDs(static map[string]bool) {
	derived := regexp.MustCompile(`([\w-]*)\{\{-?\s*section\.id\s*-?\}\}([\w-]*)|'([\w-]+)'\s*\|\s*append:\s*section\.id`)
	affixes := map[[2]string]bool{}
	for _, t := range f.templates {
		for _, m := range derived.FindAllStringSubmatch(t.Text, -1) {
			affixes[[2]string{m[1] + m[3], m[2]}] = true
		}
	}
	delete(affixes, [2]string{})
	for _, target := range f.in("sections") {
		for _, file := range f.texts() {
			if !static[target.Name] || !strings.Contains(file.Text, target.Name) {
				continue
			}
			first := -1
			for affix := range affixes {
				if at := word(file.Text, affix[0]+target.Name+affix[1]); at >= 0 && (first < 0 || at < first) {
					first = at
				}
			}
			if first >= 0 {
				f.add(target, Use{file, first, "an id or a class is made from its name, through section.id"})
			}
		}
	}
}

// scripts returns the parts of a file that are JavaScript.
func scripts(file source.File) (spans []liquid.Span) {
	name := strings.TrimSuffix(file.Path, ".liquid")
	if ext := path.Ext(name); strings.Contains(ext, "js") || strings.Contains(ext, "ts") {
		return []liquid.Span{{End: len(file.Text)}}
	}
	for _, tags := range [][2]string{{"<script", "</script"}, {" javascript ", "endjavascript"}} {
		for at := 0; ; {
			start := strings.Index(file.Text[at:], tags[0])
			if start < 0 {
				break
			}
			start += at
			length := strings.Index(file.Text[start:], tags[1])
			if length < 0 {
				break
			}
			at = start + length
			spans = append(spans, liquid.Span{Start: min(at, start+strings.IndexAny(file.Text[start:], ">}")+1), End: at})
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
	for token := range jslex.Tokens(code[start:]) {
		if token.Kind == jslex.Comment {
			continue
		}
		callee := " " + before[2].Text + " "
		other := before[3].Is("(") && (strings.Contains(otherArguments, callee) || before[0].Is("customElements"))
		if (token.Kind == jslex.String || token.Kind == jslex.Template) && !other {
			for name := range strings.SplitSeq(strings.Trim(token.Text, "\"'`${}"), ",") {
				visit(strings.TrimSpace(name), start+token.Start)
			}
		}
		before = [4]jslex.Token{before[1], before[2], before[3], token}
	}
}
