package runtimenames

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
)

// findDerivedIDs finds "Cart-header" in a theme that writes "Cart-{{ section.id }}".
func (f *finder) findDerivedIDs(static []model.Target) {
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
	for p := range until(f.ctx, f.passages) {
		for at := 0; at < len(p.text) && len(ids) > 0; at += len(firstWord(p.text[at:])) + 1 {
			before, rest := p.text[:at], p.text[at:]
			for _, id := range ids[firstWord(rest)] {
				after, found := strings.CutPrefix(rest, id.text)
				if found && firstWord(after) == "" && (!id.bare || strings.HasSuffix(before, "#") || strings.HasSuffix(strings.TrimRight(before, `"'`), "ById(")) {
					f.add(id.section, p.use(at, "an id or a class is made from its name, through section.id"))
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
					add(liquid.StringOf(before), "")
				}
				before = a.Value
			}
		}
	}
	return forms
}

var idAttribute = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\sid=["']`) })
