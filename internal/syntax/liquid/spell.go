package liquid

import "strings"

// A speller writes a node's markup in the strict grammar, as far as that can say
// it. Two nodes that it spells alike mean the same.
type speller struct{ strings.Builder }

func spell(n Tagged) string {
	var w speller
	switch n := n.(type) {
	case *Output:
		w.filtered(n.Value)
	case *Assign:
		w.text(n.Variable.Text, " = ")
		w.filtered(n.Value)
	case *Capture:
		w.text(n.Variable.Text)
	case *Counter:
		w.text(n.Variable.Text)
	case *If:
		w.condition(n.Condition)
	case *Branch:
		w.condition(n.Condition)
		w.list(n.Values)
	case *Case:
		w.expr(n.Value)
	case *For:
		w.loop(n.Loop, n.Reversed)
	case *TableRow:
		w.loop(n.Loop, false)
	case *Cycle:
		if n.Group != nil {
			w.expr(n.Group)
			w.text(": ")
		}
		w.list(n.Values)
	case *Render:
		w.render(n)
	}
	return w.String()
}

func (w *speller) text(parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
}

func (w *speller) render(n *Render) {
	w.expr(n.Snippet)
	if n.Value != nil {
		w.text(" ", n.Keyword.Text, " ")
		w.expr(n.Value)
	}
	if n.Alias.Text != "" {
		w.text(" as ", n.Alias.Text)
	}
	w.arguments(", ", n.Arguments)
}

func (w *speller) loop(l Loop, reversed bool) {
	w.text(l.Variable.Text, " in ")
	w.expr(l.Collection)
	if reversed {
		w.text(" reversed")
	}
	w.arguments(" ", l.Arguments)
}

func (w *speller) list(values []Expr) {
	for i, value := range values {
		if i > 0 {
			w.text(", ")
		}
		w.expr(value)
	}
}

func (w *speller) arguments(before string, arguments []Argument) {
	for _, a := range arguments {
		w.text(before)
		if before = ", "; a.Name.Text != "" {
			w.text(a.Name.Text, ": ")
		}
		w.expr(a.Value)
	}
}

func (w *speller) filtered(f *Filtered) {
	if f == nil {
		w.expr(nil)
		return
	}
	w.expr(f.Value)
	for _, filter := range f.Filters {
		w.text(" | ", filter.Name.Text)
		w.arguments(": ", filter.Arguments)
	}
}

func (w *speller) condition(c *Condition) {
	if c == nil {
		return
	}
	for _, comparison := range c.Comparisons {
		w.expr(comparison.Left)
		if comparison.Operator.Text != "" {
			w.text(" ", comparison.Operator.Text, " ")
			w.expr(comparison.Right)
		}
		if comparison.Join.Text != "" {
			w.text(" ", comparison.Join.Text, " ")
		}
	}
}

func (w *speller) expr(e Expr) {
	switch e := e.(type) {
	case *String:
		if strings.Contains(e.Value, "'") {
			w.text(`"`, e.Value, `"`)
		} else {
			w.text("'", e.Value, "'")
		}
	case *Number:
		w.text(e.Text)
	case *Literal:
		w.text(e.Text)
	case *Range:
		w.text("(")
		w.expr(e.From)
		w.text("..")
		w.expr(e.To)
		w.text(")")
	case *Variable:
		w.variable(e)
	default:
		w.text("nil")
	}
}

// variable uses self and an index for names that only the lax parser allows.
func (w *speller) variable(v *Variable) {
	switch name := v.Name.Text; {
	case name == "" && len(v.Lookups) == 0:
		w.text("nil")
	case name == "":
		w.text("self")
	case !isIdentifier(name) || len(v.Lookups) == 0 && (isLiteral(name) || name == "continue"):
		w.text("self['", name, "']")
	default:
		w.text(name)
	}
	for _, l := range v.Lookups {
		switch name := l.Name.Text; {
		case name == "":
			w.text("[")
			w.expr(l.Index)
			w.text("]")
		case letter.has(name[0]):
			w.text(".", name)
		default:
			w.text("['", name, "']")
		}
	}
}
