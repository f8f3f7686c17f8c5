package adopt

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
)

// Marks that stand for an output and for any other tag.
const (
	outputMark = "\x01"
	logicMark  = "\x00"
)

// outline returns a file's text as Liquid trims it, with a mark for each tag. The schema,
// stylesheet and javascript tags leave none.
func outline(file *liquid.File) string {
	var tags []liquid.Tag
	whole := func(v liquid.Verbatim) {
		tag := v.Open
		if tag.Name != "#" {
			tag.Span, tag.TrimRight = v.Span, v.Close.TrimRight
		}
		tags = append(tags, tag)
	}
	for n := range file.Tags() {
		switch n := n.(type) {
		case *liquid.Raw:
			whole(n.Verbatim)
		case *liquid.Comment:
			whole(n.Verbatim)
		case *liquid.Doc:
			whole(n.Verbatim)
		case liquid.Container:
			tags = append(tags, n.Parts().Open, n.Parts().Close)
		default:
			tags = append(tags, *n.Head())
		}
	}
	tags = slices.DeleteFunc(tags, func(tag liquid.Tag) bool { return tag.Line || tag.Start == tag.End })
	slices.SortFunc(tags, func(a, b liquid.Tag) int { return a.Start - b.Start })
	var out strings.Builder
	var last liquid.Tag
	for _, tag := range append(tags, liquid.Tag{Span: liquid.Span{Start: len(file.Text)}}) {
		text := file.Text[min(last.End, tag.Start):tag.Start]
		if last.TrimRight {
			text = strings.TrimLeft(text, blanks)
		}
		if tag.TrimLeft {
			text = strings.TrimRight(text, blanks)
		}
		switch out.WriteString(text); {
		case tag.End == 0 || tag.Name == "schema" || tag.Name == "stylesheet" || tag.Name == "javascript":
		case tag.Name == "":
			out.WriteString(outputMark)
		default:
			out.WriteString(logicMark)
		}
		last = tag
	}
	return out.String()
}

const blanks = " \t\r\n\v\f"

// spacing returns a file's outline with one blank wherever it renders white space that
// may show: not at the ends, before an element that is no text, or before logic.
func spacing(file *liquid.File) string {
	markup := strings.Join(strings.Fields(outline(file)), " ")
	for _, start := range []string{"<script", "<style", "<link", "<div", "<section", logicMark} {
		markup = strings.ReplaceAll(markup, " "+start, start)
	}
	return markup
}

// endsTight reports whether a file's output ends without white space.
func endsTight(file *liquid.File) bool {
	text := outline(file)
	return strings.TrimRight(text, blanks) == text
}

func (a *adoption) isCaptured(c *candidate) bool {
	return slices.ContainsFunc(a.theme.Naming(c.Is), func(s model.Reference) bool {
		return s.File.Liquid != nil && slices.ContainsFunc(s.File.Liquid.At(s.Span.Start), func(n liquid.Node) bool {
			_, captures := n.(*liquid.Capture)
			return captures
		})
	})
}
