package liquid

import "strings"

// Body is a schema, stylesheet or javascript tag with its content.
type Body struct {
	Tag     string
	Span    Span   // from the start of the opener to the end of the closer
	Content Span   // between the opener and the closer, untrimmed
	Markup  string // the opener's arguments, trimmed, such as 'scss' with its quotes
	Nested  bool   // inside another tag, such as if, capture or liquid
}

// Bodies returns the schema, stylesheet and javascript tags that are closed, in
// source order.
func (f *File) Bodies() (all []Body) {
	end := 0 // of the last tag at the top level
	for n := range f.Tags() {
		s := n.Bounds()
		if raw, ok := n.(*Raw); ok && isBody(raw.Open.Name) && !raw.Close.empty() {
			all = append(all, Body{raw.Open.Name, s, raw.Content, strings.TrimSpace(raw.Open.Markup.Of(f.Text)), s.Start < end})
		}
		end = max(end, s.End)
	}
	return all
}
