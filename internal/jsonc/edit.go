package jsonc

import "strings"

// AddMember returns text with a member added at the end of one of its objects,
// indented like the rest. No other byte changes.
func AddMember(text string, object *Value, key string, value *Value) string {
	indentAt := func(offset int) (indent string, ownLine bool) {
		line := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
		rest := strings.TrimLeft(line, " \t")
		return line[:len(line)-len(rest)], rest == ""
	}
	lineEnd := "\n"
	if strings.Contains(text, "\r\n") {
		lineEnd = "\r\n"
	}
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
			return text[:last.End] + ", " + Quote(key) + ": " + value.Compact() + text[last.End:]
		}
		at, before, after = last.End, ",", ""
	}
	member := "\n" + Quote(key) + ": " + strings.ReplaceAll(value.Indented(), "\n  ", "\n"+strings.TrimPrefix(inner, outer))
	return text[:at] + before + strings.ReplaceAll(member, "\n", lineEnd+inner) + after + text[at:]
}
