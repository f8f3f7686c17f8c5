package liquid

import "slices"

// Expr is an expression: *[String], *[Number], *[Literal], *[Range], *[Array],
// *[Variable], *[Filtered] or *[Condition].
type Expr interface {
	Node
	expr()
}

// Name is a word or an operator with its place. Text is "" where there is none.
type Name struct {
	Span
	Text string
}

type (
	// String is a string literal. Its span includes the quotes.
	String struct {
		Span
		Value string
		// Unclosed reports that the closing quote is missing.
		Unclosed bool
	}

	// Number is an integer or a decimal.
	Number struct {
		Span
		Text string
	}

	// Literal is nil, null, true, false, blank or empty. It is also the continue of
	// "offset: continue" and the none of "layout none". Where the lax parser
	// finds a value missing, as in "a ==", it is a nil with an empty span.
	Literal struct {
		Span
		Text string
	}

	// Range is "(from..to)".
	Range struct {
		Span
		From, To Expr
	}

	// Array is "[a, b]", which only the arguments of a block tag may hold.
	Array struct {
		Span
		Items []Expr
	}

	// Variable is a name with its lookups. Its span includes a dot that nothing
	// follows yet. Name is empty in "[key]", which only the lax parser accepts, and
	// in what that parser finds no name in, such as "&&".
	Variable struct {
		Span
		Name    Name
		Lookups []Lookup
	}

	// Lookup is ".name" or "[index]".
	Lookup struct {
		Span
		Name  Name
		Index Expr
	}

	// Filtered is a value with its filters, of which there may be none.
	Filtered struct {
		Span
		Value   Expr
		Filters []Filter
	}

	// Filter is "name: arguments", without the bar before it.
	Filter struct {
		Span
		Name      Name
		Arguments []Argument
	}

	// Argument is "name: value", or a value alone. In Shopify's own tags a name may
	// hold dots, as closest.product does.
	Argument struct {
		Span
		Name  Name
		Value Expr
	}

	// Condition is comparisons joined by "and" and "or". These group from the right,
	// and neither binds more tightly.
	Condition struct {
		Span
		Comparisons []Comparison
	}

	// Comparison is "left operator right", or Left alone.
	Comparison struct {
		Span
		Left     Expr
		Operator Name
		Right    Expr
		// Join is the "and" or "or" that follows, outside the span.
		Join Name
	}
)

func (*String) expr()    {}
func (*Number) expr()    {}
func (*Literal) expr()   {}
func (*Range) expr()     {}
func (*Array) expr()     {}
func (*Variable) expr()  {}
func (*Filtered) expr()  {}
func (*Condition) expr() {}

// Content returns the place of the value, within the quotes.
func (s *String) Content() Span { return Span{s.Start + 1, s.Start + 1 + len(s.Value)} }

// StringOf returns the value of a string literal, and "" for any other expression.
func StringOf(e Expr) string {
	if s, ok := e.(*String); ok {
		return s.Value
	}
	return ""
}

// Key returns the name of ".name" or "['name']", and false for another index.
func (l Lookup) Key() (string, bool) {
	if s, ok := l.Index.(*String); ok {
		return s.Value, true
	}
	return l.Name.Text, l.Name.Text != ""
}

// Named returns the value of the argument of that name, or nil. As in Liquid, a
// repeated name has its last value.
func Named(arguments []Argument, name string) Expr {
	for _, a := range slices.Backward(arguments) {
		if a.Name.Text == name {
			return a.Value
		}
	}
	return nil
}

func isLiteral(word string) bool {
	switch word {
	case "nil", "null", "true", "false", "blank", "empty":
		return true
	}
	return false
}

// asKeyword turns a variable that is just that word into a Literal.
func asKeyword(e Expr, word string) Expr {
	if v, ok := e.(*Variable); ok && v.Name.Text == word && v.Span == v.Name.Span {
		return &Literal{v.Span, word}
	}
	return e
}

// badEnd returns the end for which Liquid refuses r, or nil. It builds a range of
// constants while it parses, and can make no number of a boolean or a range.
func (r *Range) badEnd() Expr {
	if !isConstant(r) {
		return nil
	}
	for _, end := range []Expr{r.From, r.To} {
		switch end := end.(type) {
		case *Range:
			return end
		case *Literal:
			if end.Text == "true" || end.Text == "false" {
				return end
			}
		}
	}
	return nil
}

func isConstant(e Expr) bool {
	switch e := e.(type) {
	case *String, *Number, *Literal:
		return true
	case *Range:
		// Liquid splits a range at its last "..", so a range as the second end is
		// read as variables.
		_, nested := e.To.(*Range)
		return !nested && isConstant(e.To) && isConstant(e.From)
	}
	return false
}
