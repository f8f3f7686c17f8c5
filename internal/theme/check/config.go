package check

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/tree"
)

// A Config says which checks run, and how. The zero value runs the recommended ones.
// It is shared, and must not be modified.
type Config struct {
	// Root is the folder of the Tree that the config takes for the theme, or "".
	Root string
	// key tells this Config's remembered findings from another's.
	key    string
	preset preset
	ignore []string
	// settings is by code, or by Theme Check's name.
	settings map[string]setting
}

// A preset says which checks are on unless they are named.
type preset int

const (
	recommendedChecks preset = iota
	allChecks
	noChecks
)

// A setting is what the config says about one check.
type setting struct {
	enabled  *bool
	severity tree.Severity
	ignore   []string
	options  map[string]*jsonc.Value
}

// runs is true for a check that is switched off too, since one function may report
// under several codes and names. Filter drops what is not wanted.
func (c *Config) runs(check *Check) bool {
	code := string(check.Code)
	return !check.Off || c.enabled(code, "", true) || slices.ContainsFunc(check.Names, func(name string) bool { return c.enabled(code, name, true) })
}

// enabled lets what is said of a code win over what is said of Theme Check's name.
func (c *Config) enabled(code, name string, offByDefault bool) bool {
	if said := cmp.Or(c.settings[code].enabled, c.settings[name].enabled); said != nil {
		return *said
	}
	return c.preset != noChecks && (!offByDefault || c.preset == allChecks && name != "")
}

// ignores reports whether the config ignores a diagnostic's file, for all checks or its own.
func (c *Config) ignores(d tree.Diagnostic) bool {
	return d.File != "" && (c.matches(c.ignore, d.File) || c.matches(c.settings[d.Code].ignore, d.File) || c.matches(c.settings[d.ThemeCheck].ignore, d.File))
}

// matches reads patterns as Theme Check does: one that starts with a slash is from the
// theme's top, any other matches at any depth, and a last /* takes in subfolders.
func (c *Config) matches(patterns []string, name string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		if strings.HasSuffix(pattern, "/*") {
			pattern += "*"
		}
		if fromTop, anchored := strings.CutPrefix(pattern, "/"); anchored {
			inTheme, inside := source.Under(name, cmp.Or(c.Root, "."))
			if !inside {
				inTheme = name // the sources are beside the theme
			}
			return doublestar.MatchUnvalidated(fromTop, inTheme)
		}
		return doublestar.MatchUnvalidated(path.Join("**", pattern), name)
	})
}

// option returns an option of the check, as the config gives it, or nil.
func (p *Pass) option(key string) *jsonc.Value {
	value := p.config.settings[string(p.check.Code)].options[key]
	for _, name := range p.check.Names {
		value = cmp.Or(value, p.config.settings[name].options[key])
	}
	return value
}

// limit returns a numeric option of the check.
func (p *Pass) limit(key string, fallback int) int {
	if n, ok := p.option(key).Float(); ok {
		return int(n)
	}
	return fallback
}

// mayBeMissing reports whether the check's ignoreMissing lists a path within the theme.
func (p *Pass) mayBeMissing(themePath string) bool {
	return p.config.matches(textsOf(p.option("ignoreMissing")), p.InTree(themePath))
}

// textsOf returns the strings of a list, or a string that stands alone.
func textsOf(v *jsonc.Value) (texts []string) {
	if v.Is(jsonc.String) {
		return []string{v.Text}
	}
	for _, item := range v.Children() {
		if item.Str() != "" {
			texts = append(texts, item.Text)
		}
	}
	return texts
}
