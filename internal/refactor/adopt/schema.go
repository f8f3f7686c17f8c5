package adopt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
)

const lineWidth = 100

// typeScript returns the schema file for a schema's JSON, which is valid. One with
// comments keeps its layout, so that they keep their places.
func typeScript(kind component.Kind, json string) string {
	schema, _ := jsonc.Parse(json)
	code := ""
	if slices.ContainsFunc(slices.Collect(jslex.Tokens(json)), func(t jslex.Token) bool { return t.Kind == jslex.Comment }) {
		var edits []liquid.Edit
		for v := range schema.All() {
			if written := jsonc.Quote(v.Key); v.KeyStart < v.Start && strings.HasPrefix(json[v.KeyStart:], written) {
				edits = append(edits, liquid.Edit{Span: liquid.Span{Start: v.KeyStart, End: v.KeyStart + len(written)}, Text: key(v.Key)})
			}
		}
		code = liquid.Apply(json, edits)
		if strings.TrimSpace(json[schema.End:]) == "" {
			code = strings.TrimSpace(code)
		}
	} else {
		code = layOut(schema, "", lineWidth)
	}
	helper := eval.SectionHelper
	if kind == component.Block {
		helper = eval.BlockHelper
	}
	return fmt.Sprintf("import { %s } from \"smelt/schema\";\n\nexport const schema = %[1]s(%s);\n", helper, code)
}

// key returns a property's name as TypeScript needs it.
func key(name string) string {
	switch {
	case name == "__proto__": // plainly written, it would set the prototype
		return `["__proto__"]`
	case name == "" || name[0] <= '9' || strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789_") != "":
		return jsonc.Quote(name)
	}
	return name
}

// layOut writes a value on one line if that fits after the columns used, and
// otherwise an item a line.
func layOut(v *jsonc.Value, indent string, used int) string {
	if len(v.Items) == 0 {
		return v.Compact()
	}
	opener, closer, pad := "[", "]", ""
	if v.Is(jsonc.Object) {
		opener, closer, pad = "{", "}", " "
	}
	var items []string
	for _, item := range v.Items {
		label := ""
		if v.Is(jsonc.Object) {
			label = key(item.Key) + ": "
		}
		items = append(items, label+layOut(item, indent+"  ", len(indent)+2+len(label)))
	}
	line := opener + pad + strings.Join(items, ", ") + pad + closer
	listOfObjects := v.Is(jsonc.Array) && len(items) > 1 && v.Items[0].Is(jsonc.Object)
	if used+len(line) < lineWidth && !strings.Contains(line, "\n") && !listOfObjects {
		return line
	}
	return opener + "\n" + indent + "  " + strings.Join(items, ",\n"+indent+"  ") + ",\n" + indent + closer
}
