package tmpl

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// Helper returns the string helper that templates know by name, or nil.
func Helper(name string) func(string) string {
	switch name {
	case "camelize":
		return Camelize
	case "capitalize":
		return Capitalize
	case "classify":
		return Classify
	case "dasherize":
		return Dasherize
	case "decamelize":
		return Decamelize
	case "underscore":
		return Underscore
	}
	return nil
}

// Decamelize turns "innerHTML" into "inner_html".
func Decamelize(s string) string {
	var out strings.Builder
	var last rune
	ascii := true
	for _, r := range s {
		if 'A' <= r && r <= 'Z' && ('a' <= last && last <= 'z' || '0' <= last && last <= '9') {
			out.WriteByte('_')
		}
		out.WriteRune(r)
		last, ascii = r, ascii && r < utf8.RuneSelf
	}
	if ascii {
		return strings.ToLower(out.String())
	}
	return cases.Lower(language.Und).String(out.String())
}

// Dasherize turns "innerHTML" into "inner-html".
func Dasherize(s string) string {
	return strings.ReplaceAll(strings.ReplaceAll(Decamelize(s), "_", "-"), " ", "-")
}

// Underscore turns "order-line item" into "order_line_item".
func Underscore(s string) string {
	var out strings.Builder
	var last rune
	for _, r := range Decamelize(s) {
		switch {
		case blank(r) && blank(last):
		case blank(r) || r == '-':
			out.WriteByte('_')
		default:
			out.WriteRune(r)
		}
		last = r
	}
	return out.String()
}

// Camelize turns "order-line" into "orderLine".
func Camelize(s string) string {
	var out strings.Builder
	starts := false
	for _, r := range s {
		separates := r == '-' || r == '_' || r == '.' || blank(r)
		if starts && !separates {
			out.WriteString(Capitalize(string(r)))
		} else if !separates {
			out.WriteRune(r)
		}
		starts = separates
	}
	s = out.String()
	if s != "" && 'A' <= s[0] && s[0] <= 'Z' {
		return strings.ToLower(s[:1]) + s[1:]
	}
	return s
}

// Classify turns "order-line" into "OrderLine".
func Classify(s string) string { return Capitalize(Camelize(s)) }

// Capitalize turns "order line" into "Order line".
func Capitalize(s string) string {
	r, size := utf8.DecodeRuneInString(s)
	if r < utf8.RuneSelf {
		return strings.ToUpper(s[:size]) + s[size:]
	}
	// Unlike package strings, this maps ß to SS, as JavaScript does.
	return cases.Upper(language.Und).String(s[:size]) + s[size:]
}

// blank reports whether JavaScript takes r for white space.
func blank(r rune) bool { return r == '\uFEFF' || r != '\u0085' && unicode.IsSpace(r) }
