package jsonc

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/charset"
)

// AddMember returns source with a member added at the end of one of its objects,
// indented like the rest. No other byte changes.
func AddMember(source string, object *Value, key string, value *Value) string {
	indentAt := func(offset int) (indent string, ownLine bool) {
		line := source[strings.LastIndexByte(source[:offset], '\n')+1 : offset]
		rest := strings.TrimLeft(line, " \t")
		return line[:len(line)-len(rest)], rest == ""
	}
	lineEnd := charset.LineEnd(source)
	outer, _ := indentAt(object.Start)
	at, before, after := object.Start+1, "", lineEnd+outer
	inner := outer + "  "
	if outer != "" {
		inner = outer + outer
	}
	if len(object.Items) > 0 {
		last := object.Items[len(object.Items)-1]
		var ownLine bool
		if inner, ownLine = indentAt(last.KeyStart); !ownLine {
			return source[:last.End] + ", " + Quote(key) + ": " + value.Compact() + source[last.End:]
		}
		at, before, after = last.End, ",", ""
	}
	member := "\n" + Quote(key) + ": " + strings.ReplaceAll(value.Indented(), "\n  ", "\n"+strings.TrimPrefix(inner, outer))
	return source[:at] + before + strings.ReplaceAll(member, "\n", lineEnd+inner) + after + source[at:]
}
