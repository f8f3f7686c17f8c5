package jsonc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/smelt/smelt/internal/syntax/charset"
)

// The edits here return the source with one change. Comments, the order of keys, the
// indentation and the line ends stay as they are. A path is keys, and indexes of arrays.

// SetAt returns source with the value at a path replaced, or else added, with the objects
// that lead to it.
func SetAt(source string, path []string, value *Value) (string, error) {
	chain, err := follow(source, path)
	if err != nil {
		return "", err
	}
	last, missing := chain[len(chain)-1], path[len(chain)-1:]
	if len(missing) == 0 {
		if last.Compact() == value.Compact() {
			return source, nil
		}
		inLine := len(chain) > 1 && !startsLine(source, last.KeyStart)
		return source[:last.Start] + layoutOf(source, chain[0]).write(value, indentAt(source, last.KeyStart), inLine) + source[last.End:], nil
	} else if !last.Is(Object) {
		return "", fmt.Errorf("%s is %s, which has no %q", describe(path[:len(chain)-1]), last.Kind, missing[0])
	}
	for _, key := range slices.Backward(missing[1:]) {
		value = NewObject().Set(key, value)
	}
	return layoutOf(source, chain[0]).add(source, last, Quote(missing[0])+": ", value), nil
}

// AppendAt returns source with an item added to the array at a path, which is made if need be.
func AppendAt(source string, path []string, item *Value) (string, error) {
	chain, err := follow(source, path)
	if err != nil {
		return "", err
	} else if len(chain) <= len(path) {
		return SetAt(source, path, &Value{Kind: Array, Items: []*Value{item}})
	} else if last := chain[len(path)]; !last.Is(Array) {
		return "", fmt.Errorf("%s is %s, not an array", describe(path), last.Kind)
	}
	return layoutOf(source, chain[0]).add(source, chain[len(path)], "", item), nil
}

// RemoveAt returns source without the value at a path, if there is one.
func RemoveAt(source string, path []string) (string, error) {
	chain, err := follow(source, path)
	if err != nil || len(chain) <= len(path) {
		return source, err
	} else if len(path) == 0 {
		return "", fmt.Errorf("%s cannot be removed", describe(nil))
	}
	parent, member := chain[len(path)-1], chain[len(path)]
	start, end := member.KeyStart, member.End
	before := ""
	if comma := commaAfter(source, member); comma >= 0 {
		source = source[:comma] + source[comma+1:]
	} else if i := slices.Index(parent.Items, member); i > 0 {
		comma = commaAfter(source, parent.Items[i-1])
		source, start, end = source[:comma]+source[comma+1:], start-1, end-1
	}
	after := strings.TrimLeft(source[end:], " \t")
	switch rest, endsLine := strings.CutPrefix(strings.TrimPrefix(after, "\r"), "\n"); {
	case startsLine(source, start) && endsLine:
		before, after = strings.TrimRight(source[:start], " \t"), rest
	case endsLine:
		before = strings.TrimRight(source[:start], " \t")
	case !startsLine(source, start) && strings.ContainsAny(after[:1], "}]"):
		before, after = strings.TrimRight(source[:start], " \t"), source[end:]
	default:
		before = source[:start]
	}
	if parent.Is(Object) && slices.ContainsFunc(parent.Items, func(v *Value) bool { return v != member && v.Key == member.Key }) {
		return RemoveAt(before+after, path) // or the earlier one would show
	}
	return before + after, nil
}

// follow returns the root and the values along a path, as far as they exist.
func follow(source string, path []string) ([]*Value, error) {
	v, err := Parse(source)
	if err != nil {
		return nil, err
	}
	chain := []*Value{v}
	for _, step := range path {
		if i, err := strconv.Atoi(step); err == nil && v.Is(Array) && i >= 0 && i < len(v.Items) {
			v = v.Items[i]
		} else if v = v.Get(step); v == nil {
			break
		}
		chain = append(chain, v)
	}
	return chain, nil
}

func describe(path []string) string {
	if len(path) == 0 {
		return "the whole value"
	}
	return Quote(strings.Join(path, "."))
}

// A layout is how a source is written.
type layout struct{ lineEnd, unit string }

func layoutOf(source string, root *Value) layout {
	l := layout{charset.LineEnd(source), "  "}
	if len(root.Items) > 0 && startsLine(source, root.Items[0].KeyStart) {
		l.unit = strings.TrimPrefix(indentAt(source, root.Items[0].KeyStart), indentAt(source, root.Start))
	}
	return l
}

// write spells a value on one line, or for a line with an indent.
func (l layout) write(value *Value, indent string, inLine bool) string {
	if inLine {
		return value.Compact()
	}
	lines := strings.Split(value.Indented(), "\n")
	for i, line := range lines[1:] {
		rest := strings.TrimLeft(line, " ")
		lines[i+1] = indent + strings.Repeat(l.unit, (len(line)-len(rest))/2) + rest
	}
	return strings.Join(lines, l.lineEnd)
}

// add puts a value at the end of an object or array. label is its key with the colon.
func (l layout) add(source string, parent *Value, label string, value *Value) string {
	closer, outer := parent.End-1, indentAt(source, parent.Start)
	// After what comments there are, so that each stays with what it speaks of.
	at := len(strings.TrimRight(source[:closer], " \t\r\n"))
	if len(parent.Items) == 0 {
		return source[:at] + l.lineEnd + outer + l.unit + label + l.write(value, outer+l.unit, false) + l.lineEnd + outer + source[closer:]
	}
	last := parent.Items[len(parent.Items)-1]
	if !startsLine(source, last.KeyStart) {
		return source[:last.End] + ", " + label + value.Compact() + source[last.End:]
	}
	separator, trailing, inner := ",", "", indentAt(source, last.KeyStart)
	if commaAfter(source, last) >= 0 {
		separator, trailing = "", ","
	}
	return source[:last.End] + separator + source[last.End:at] + l.lineEnd + inner + label + l.write(value, inner, false) + trailing + source[at:]
}

// commaAfter returns the offset of the comma that follows a value, or -1.
func commaAfter(source string, v *Value) int {
	if p := (parser{text: source, at: v.End}); p.skip() == ',' {
		return p.at
	}
	return -1
}

func indentAt(source string, offset int) string {
	line := source[strings.LastIndexByte(source[:offset], '\n')+1 : offset]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

func startsLine(source string, offset int) bool {
	return strings.HasSuffix(strings.TrimRight(source[:offset], " \t"), "\n")
}
