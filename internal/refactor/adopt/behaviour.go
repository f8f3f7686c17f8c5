package adopt

import (
	"bytes"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/smelt/smelt/internal/syntax/escape"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// unsplittable returns why the build would not make the same of a file's parts, or "".
func (a *adoption) unsplittable(c *candidate) string {
	for i, body := range c.Outline.Bodies {
		content := c.Text[body.Content.Start:body.Content.End]
		switch {
		case slices.ContainsFunc(c.Outline.Bodies[:i], func(b liquid.Body) bool { return b.Tag == body.Tag }):
			return "it has more than one " + body.Tag + " tag"
		case body.Nested:
			return "its " + body.Tag + " tag is inside another tag"
		case body.Markup != "":
			return "its " + body.Tag + " tag has the argument " + body.Markup + ", which the build would not write"
		case body.Tag == "stylesheet":
			if respelled, unsafe := escape.Stylesheet(content); respelled != content || len(unsafe) > 0 {
				return "its stylesheet holds Liquid"
			}
		case body.Tag == "javascript":
			if word := changedByBundling(content); word != "" {
				return "its script uses " + word + ", which means something else in a bundle"
			} else if usesOuterThis(content) {
				return "its script uses `this` outside a function, which means something else in a bundle"
			}
		}
	}
	for v := range c.JSON.All() {
		if v.Is(jsonc.Number) && len(v.Text) > 15 && !strings.ContainsAny(v.Text, ".eE") {
			return "its schema has a number too large for TypeScript, " + v.Text
		}
	}
	if slices.ContainsFunc(c.Outline.References, func(r liquid.Reference) bool { return component.IsAlias(r.Name) }) ||
		slices.ContainsFunc(component.BlockTypes(c.JSON), func(v *jsonc.Value) bool { return component.IsAlias(v.Text) }) {
		return "it names a file by a path, which the build would take for an alias"
	}
	if len(c.Outline.Bodies) > 0 && spacing(c.Liquid) != spacing(liquid.Parse(split(c.kind, c.Text)[".liquid"])) {
		return "its schema, stylesheet or javascript tag affects the white space in the markup; move the tag to the end"
	}
	if c.kind == component.Snippet && len(c.Outline.Bodies) > 0 && endsTight(c.Liquid) && a.isCaptured(c) {
		return "its output is captured, and would gain line ends before its stylesheet or script"
	}
	return ""
}

// changedByBundling returns the first word of a script that a bundler treats as a
// module's, or by which the script could reach names that the bundler drops.
func changedByBundling(code string) string {
	tokens := slices.Collect(jslex.Code(code))
	depth := 0
	for i, t := range tokens {
		next := tokens[min(i+1, len(tokens)-1)]
		switch {
		case t.Is("{"):
			depth++
		case t.Is("}"):
			depth--
		case i > 0 && tokens[i-1].Is(".") || next.Is(":"): // a property
		case t.Is("process") && next.Is(".") && i+2 < len(tokens) && (tokens[i+2].Is("env") || tokens[i+2].Is("browser")):
			return "`process." + tokens[i+2].Text + "`"
		case t.Is("import") && next.Is("(") && i+2 < len(tokens) && strings.HasPrefix(tokens[i+2].Text[1:], "."):
			return "`import()` with a relative path"
		case t.Is("module") && (next.Is(".") || i > 0 && tokens[i-1].Is("typeof")), t.Is("exports"), t.Is("require"), t.Is("eval"),
			depth == 0 && (t.Is("this") || t.Is("export") || t.Is("import") && !next.Is("(")):
			return "`" + t.Text + "`"
		}
	}
	return ""
}

// usesOuterThis reports whether a script has a `this` outside any function, which a
// bundler takes for a module's exports. Tokens alone cannot tell that from a method's,
// but esbuild replaces only the outer one.
func usesOuterThis(code string) bool {
	if !strings.Contains(code, "this") {
		return false
	}
	plain := api.Transform(code, api.TransformOptions{})
	replaced := api.Transform(code, api.TransformOptions{Define: map[string]string{"this": "outer"}})
	return !bytes.Equal(plain.Code, replaced.Code)
}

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
