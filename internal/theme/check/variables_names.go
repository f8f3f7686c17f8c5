package check

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

// nameFormats are the values of the option `format`, the default first.
var nameFormats = []string{"snake_case", "camelCase", "PascalCase", "kebab-case"}

func checkVariableNames(p *Pass) {
	format := cmp.Or(p.option("format").Str(), nameFormats[0])
	for _, d := range p.variables().Definitions {
		switch d.By.(type) {
		case *liquid.Assign, *liquid.Capture:
			// Nobody agrees on where a number divides words.
			if want := spellName(d.Text, format); withoutNumbers(want) != withoutNumbers(d.Text) {
				p.Report(d.Span, "`%s` is not in %s", d.Text, format).Hint("Rename it to `%s` wherever it is used.", want)
			}
		}
	}
}

func spellName(name, format string) string {
	rest, private := strings.CutPrefix(name, "_")
	var words []string
	for part := range strings.FieldsFuncSeq(rest, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		start := 0
		for i := 1; i <= len(part); i++ {
			isUpper := func(i int) bool { return i < len(part) && 'A' <= part[i] && part[i] <= 'Z' }
			if i == len(part) || isUpper(i) && (!isUpper(i-1) || i+1 < len(part) && !isUpper(i+1)) {
				words, start = append(words, strings.ToLower(part[start:i])), i
			}
		}
	}
	for i, word := range words {
		if format == "PascalCase" || format == "camelCase" && i > 0 {
			words[i] = capital(word)
		}
	}
	spelled := strings.Join(words, map[string]string{"snake_case": "_", "kebab-case": "-"}[format])
	if private {
		return "_" + spelled
	}
	return spelled
}

func withoutNumbers(name string) string {
	isDigit := func(i int) bool { return 0 <= i && i < len(name) && '0' <= name[i] && name[i] <= '9' }
	var kept []byte
	for i := range len(name) {
		if isSeparator := name[i] == '_' || name[i] == '-'; !isDigit(i) && (!isSeparator || !isDigit(i-1) && !isDigit(i+1)) {
			kept = append(kept, name[i])
		}
	}
	return string(kept)
}
