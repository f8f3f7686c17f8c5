package component

import (
	"path"
	"strings"
)

const (
	bannerStart = "{%- comment -%} Built by Smelt from "
	bannerEnd   = ". Edit that, not this file. {%- endcomment "
)

// WithBanner returns the start of the built file. It renders as markup does.
func (c *Component) WithBanner(markup string) string {
	closer := "-%}\n"
	if strings.TrimLeft(markup, " \t\n\v\f") != markup {
		closer = "%}" // trimming would take the author's blanks too
	}
	from := c.Files[Liquid]
	if c.Kept {
		from += " as " + c.Output()
	}
	return bannerStart + from + bannerEnd + closer + markup
}

// WithoutBanner undoes WithBanner, also if text has been added before the banner.
func WithoutBanner(built string) string {
	before, rest, started := strings.Cut(built, bannerStart)
	_, rest, ended := strings.Cut(rest, bannerEnd)
	if !started || !ended {
		return built
	}
	for _, closer := range []string{"-%}\n", "-%}", "%}"} {
		if markup, ok := strings.CutPrefix(rest, closer); ok {
			return before + markup
		}
	}
	return built
}

// HasOwnBanner reports whether a built file starts with a comment that names the
// source of that very file, as Smelt's banner does and that of @augeo/smelt. A copy
// under another name does not.
func HasOwnBanner(name, content string) bool {
	rest, commented := strings.CutPrefix(content, "{%- comment -%}")
	comment, _, _ := strings.Cut(rest, "endcomment")
	source, _, named := strings.Cut(comment, ".liquid")
	_, id, _ := strings.Cut(strings.TrimSuffix(path.Base(name), ".liquid"), "built--")
	return hasGeneratedBanner(name, content) || HasKeptBanner(name, content) || commented && named && strings.HasSuffix(strings.ReplaceAll(path.Dir(source), "/", "--"), "--"+id)
}

// HasKeptBanner reports whether a file starts with the banner of a component that is built
// under that very name. A formatter may have wrapped it, or git put it inside a conflict.
func HasKeptBanner(name, content string) bool {
	const reach = 1024
	if strings.HasPrefix(content, "<<<<<<< ") {
		_, content, _ = strings.Cut(content, "\n")
	}
	if !strings.Contains(content[:min(len(content), 64)], "Built") {
		return false
	}
	var start strings.Builder
	for word := range strings.FieldsSeq(strings.TrimPrefix(content[:min(len(content), reach)], "\ufeff")) {
		if start.WriteString(word + " "); strings.HasSuffix(start.String(), bannerEnd) {
			break
		}
	}
	rest, started := strings.CutPrefix(start.String(), bannerStart)
	from, _, ended := strings.Cut(rest, bannerEnd)
	return started && ended && strings.HasSuffix(from, " as "+path.Base(path.Dir(name))+"/"+path.Base(name))
}

// IsOutput reports whether a path in the Tree is one that the build owns.
func IsOutput(themeDir, name string) bool {
	dir, base := path.Split(name)
	_, inKindFolder := KindIn(path.Base(dir))
	return IsBuilt(base) && inKindFolder && path.Dir(path.Clean(dir)) == themeDir
}
