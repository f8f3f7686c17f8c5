package eval

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A schemaMaker writes random schemas that are simple.
type schemaMaker struct {
	*rand.Rand
	names []string
}

func (m *schemaMaker) pick(options ...string) string { return options[m.IntN(len(options))] }

func (m *schemaMaker) use(name string) string {
	if !slices.Contains(m.names, name) {
		m.names = append(m.names, name)
	}
	return name
}

func (m *schemaMaker) list(item func(i int) string) string {
	items := make([]string, m.IntN(4))
	for i := range items {
		items[i] = m.pick("", " ", "/* list */", "// box\n") + item(i) + m.pick("", "", " /**/", " // ]\n")
	}
	return strings.Join(items, ",")
}

func (m *schemaMaker) array(depth int) string {
	return "[" + m.list(func(int) string {
		switch m.IntN(10) {
		case 0:
			return "..." + m.use(m.pick("list", "empty"))
		case 1:
			return "... " + m.pick(`"ab"`, "[]", "[1, [2]]")
		case 2:
			return "..." + m.array(depth+1)
		}
		return m.value(depth + 1)
	}) + "]"
}

func (m *schemaMaker) object(depth int) string {
	return "{" + m.list(func(i int) string {
		if m.IntN(9) == 0 {
			return "..." + m.value(depth+1)
		}
		return strings.ReplaceAll(m.pick("k#", "g#", "'a-#'", `"\u00e9\"#"`, "list#", []string{"n", "get", "length"}[i]), "#", strconv.Itoa(i)) + ":" + m.value(depth+1)
	}) + "}"
}

func (m *schemaMaker) value(depth int) string {
	switch n := m.IntN(14); {
	case depth > 3 || n < 2:
		return m.pick("1", "-2.5", "null", "true", "'list'", `"$.\n"`)
	case n < 4:
		return m.use(m.pick("count", "list", "box", "nothing", "empty", "say"))
	case n < 6:
		return m.use(m.pick("next", "say", "self")) + "()"
	case n < 7:
		return m.use("box") + m.pick(".n", " . get()", ".absent")
	case n < 8:
		return m.use(m.pick("same", "push")) + "(" + m.value(depth+1) + ")"
	case n < 11:
		return m.array(depth)
	}
	return m.object(depth)
}

func TestShortcutOnRandomSchemas(t *testing.T) {
	for seed := range uint64(8) {
		var texts []string
		for i := range uint64(25) {
			m := &schemaMaker{Rand: rand.New(rand.NewPCG(seed, i))}
			value := m.object(0)
			text := "export const schema = " + value
			if m.IntN(2) == 0 {
				text = "import { defineSchemaBlock } from 'smelt/schema'\nexport const schema = defineSchemaBlock(" + value + ")"
			}
			if slices.Sort(m.names); len(m.names) > 0 {
				text = "import { " + strings.Join(m.names, ", ") + " } from '@/shared'\n" + text
			}
			texts = append(texts, text)
		}
		if short := bothWays(t, texts...); short < len(texts) {
			t.Errorf("seed %d: only %d took the shortcut", seed, short)
		}
	}
}
