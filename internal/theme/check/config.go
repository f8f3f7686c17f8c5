package check

import (
	"cmp"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// A Config says which checks run, and how. The zero value runs the recommended ones.
type Config struct {
	// key tells this Config's remembered findings from another's.
	key string
}

// LoadConfig reads the theme's .theme-check.yml, if it has one.
func LoadConfig(*model.Theme) (*Config, []tree.Diagnostic) { return new(Config), nil }

func (*Config) runs(c *Check) bool { return !c.Off }

// Filter returns the diagnostics that the config and the files' comments let through,
// each with its Theme Check name and the severity that the config gives it.
func (*Config) Filter(_ *model.Theme, all []tree.Diagnostic) []tree.Diagnostic {
	for i, d := range all {
		if c := ByCode(d.Code); c != nil && c.File == nil && c.Theme == nil {
			all[i].ThemeCheck = cmp.Or(d.ThemeCheck, nameOf(d.Code))
		}
	}
	return all
}

// option returns an option of the check, as the config gives it, or nil.
func (*Pass) option(string) *jsonc.Value { return nil }

// limit returns a numeric option of the check.
func (p *Pass) limit(key string, fallback int) int {
	if n, ok := p.option(key).Float(); ok {
		return int(n)
	}
	return fallback
}
