package component

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

// A Prop is an argument that a component declares in its props.ts.
type Prop struct {
	Name, Type, Description string
	Optional                bool
}

// isPropsName reports whether a file of a component may declare its props.
func isPropsName(name string) bool { return name == "props.ts" || name == "props.js" }

// The doc tags that are added to markup which has none. The first trims the line end
// after it. The second is for markup that starts with blanks, which must stay.
const (
	emptyDoc       = "{% doc %}\n{% enddoc -%}\n"
	emptyDocNoTrim = "{% doc %}\n{% enddoc %}"
)

const paramIndent = "\n  "

// WithProps returns markup with the props at the end of its doc tag, which it gains if
// it has none. One that the tag declares already is left out. It renders as markup does.
func WithProps(markup string, props []Prop) string {
	if len(props) == 0 {
		return markup
	}
	doc := firstDoc(markup)
	if doc == nil {
		added := emptyDoc
		if strings.TrimLeft(markup, " \t\n\v\f") != markup {
			added = emptyDocNoTrim
		}
		doc, markup = firstDoc(added), added+markup
	}
	declared := namesIn(doc)
	var lines strings.Builder
	for _, p := range props {
		if !declared[p.Name] {
			lines.WriteString(paramIndent + p.annotation())
		}
	}
	at := doc.Content.Start + len(strings.TrimRight(doc.Content.Of(markup), " \t\n"))
	return markup[:at] + lines.String() + markup[at:]
}

func (p Prop) annotation() string {
	line := "@param "
	if p.Type != "" {
		line += "{" + p.Type + "} "
	}
	if p.Optional {
		line += "[" + p.Name + "]"
	} else {
		line += p.Name
	}
	// On one line and without Liquid's delimiters, a text can neither start an annotation
	// nor end the tag.
	text := strings.Join(strings.Fields(p.Description), " ")
	for strings.Contains(text, "{{") || strings.Contains(text, "{%") {
		text = strings.NewReplacer("{{", "{ {", "{%", "{ %").Replace(text)
	}
	if strings.HasSuffix(text, "{") {
		text += "."
	}
	if text != "" {
		line += " - " + text
	}
	return line
}

// WithoutProps undoes WithProps for the names that isProp accepts, and returns the lines
// that it took out. ownDoc says whether the author's markup has a doc tag.
func WithoutProps(built string, ownDoc bool, isProp func(name string) bool) (markup, lines string) {
	doc := firstDoc(built)
	if doc == nil {
		return built, ""
	}
	var edits []liquid.Edit
	for _, p := range doc.Params {
		if isProp(p.Name.Text) {
			before := strings.TrimSuffix(strings.TrimRight(built[:p.Start], " \t"), "\n")
			edits, lines = append(edits, liquid.Edit{Span: liquid.Span{Start: len(before), End: p.End}}), lines+p.Of(built)+"\n"
		}
	}
	if markup = liquid.Apply(built, edits); !ownDoc {
		markup = strings.Replace(strings.Replace(markup, emptyDoc, "", 1), emptyDocNoTrim, "", 1)
	}
	return markup, lines
}

// DocNames returns the parameters of markup's first doc tag, or nil if it has none.
func DocNames(markup string) map[string]bool { return namesIn(firstDoc(markup)) }

func namesIn(doc *liquid.Doc) map[string]bool {
	if doc == nil {
		return nil
	}
	names := map[string]bool{}
	for _, p := range doc.Params {
		names[p.Name.Text] = true
	}
	return names
}

func firstDoc(markup string) *liquid.Doc {
	if docs := liquid.Parse(markup).Docs(); len(docs) > 0 {
		return docs[0]
	}
	return nil
}
