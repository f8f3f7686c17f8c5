package liquid

import "strings"

// Variable returns the variable that a "with" or "for" without "as" sets for a
// snippet of this name, and whether "as" can spell it. The strict parser takes
// neither 404-art nor icons.svg there, and no other syntax sets such a variable.
func Variable(snippet string) (name string, spellable bool) {
	name = snippet[strings.LastIndexByte(snippet, '/')+1:]
	return name, isLaxVariable(name) && name[0] != '-' && (name[0] < '0' || name[0] > '9')
}

func isLaxVariable(name string) bool {
	c := cursor{text: name}
	return name != "" && c.identifier() == name
}

// BindAs returns the edit that adds "as variable" at r.BindAt, which must be set.
// It returns none for a name that not even the lax parser takes.
func (r Reference) BindAs(variable string) []Edit {
	if !isLaxVariable(variable) {
		return nil
	}
	return []Edit{{Span{r.BindAt, r.BindAt}, " as " + variable}}
}

// Reads reports whether a template may read a variable: by its name, which for
// 404-art works in the lax parser only, or as ['name'].
func Reads(text, variable string) bool {
	isNumber := strings.Trim(variable, "-0123456789") == ""
	for _, s := range Statements(text) {
		for c := (cursor{text: s.Markup}); !c.done(); {
			start, before := c.pos, s.Markup[:c.pos]
			switch {
			case c.at(isQuote):
				if c.quoted() && s.Markup[start+1:c.pos-1] == variable && strings.HasSuffix(strings.TrimSpace(before), "[") {
					return true
				}
			case c.at(isIdentifier):
				isProperty := strings.HasSuffix(before, ".") && !strings.HasSuffix(before, "..") && !strings.HasSuffix(before, "self.")
				if c.identifier() == variable && !isNumber && !isProperty {
					return true
				}
			default:
				c.pos++
			}
		}
	}
	return false
}
