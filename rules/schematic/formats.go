package schematic

import (
	"errors"
	"path"
	"regexp"
	"strings"
	"time"

	"github.com/dlclark/regexp2/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"
)

// addFormats teaches the compiler the formats of Angular's tooling.
func addFormats(c *jsonschema.Compiler) {
	c.AssertFormat()
	add := func(name, rule string, valid func(string) bool) {
		c.RegisterFormat(&jsonschema.Format{Name: name, Validate: func(v any) error {
			if s, isString := v.(string); isString && !valid(s) {
				return errors.New(rule)
			}
			return nil
		}})
	}
	add("path", "write it with single forward slashes, none at the end, and no . or .. inside", func(s string) bool {
		return s == "" || s != "." && path.Clean(s) == s && !strings.Contains(s, `\`)
	})
	// What HTML allows beyond ASCII in the name of a custom element.
	const wide = `\x{B7}\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{203F}\x{2040}\x{2070}-\x{218F}` +
		`\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}`
	add("html-selector", "start with a letter, and go on with letters, digits, dots, _ and -",
		regexp.MustCompile(`^[a-zA-Z][\w.`+wide+`-]*$`).MatchString)
	add("app-name", "write words of letters, digits and dots that each start with a letter, joined by -",
		regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9.]*(-[a-zA-Z][a-zA-Z0-9.]*)*$`).MatchString)
}

// A pattern is a regular expression of JavaScript, which has lookarounds that Go's lack.
type pattern struct{ *regexp2.Regexp }

func compilePattern(source string) (jsonschema.Regexp, error) {
	re, err := regexp2.Compile(source, regexp2.ECMAScript|regexp2.Unicode)
	if err != nil { // without the u flag, needless escapes are allowed
		re, err = regexp2.Compile(source, regexp2.ECMAScript)
	}
	if err != nil {
		return nil, err
	}
	re.MatchTimeout = time.Second
	return pattern{re}, nil
}

func (p pattern) MatchString(s string) bool {
	matched, err := p.Regexp.MatchString(s)
	return err == nil && matched
}
