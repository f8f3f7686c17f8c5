package check

import (
	"cmp"
	"crypto/sha256"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/tree"
)

// ConfigName is the name of Theme Check's config file.
const ConfigName = ".theme-check.yml"

// LoadConfig reads the .theme-check.yml in the theme's folder, or else in the project's,
// and says what is wrong in it or has no effect. The answer is remembered until a file
// of the config changes, and must not be modified.
func LoadConfig(m *model.Theme) (*Config, []tree.Diagnostic) {
	loaded := model.Derive(m, "", func(m *model.Theme) *configLoader {
		l := &configLoader{config: &Config{Root: m.ThemeDir, settings: map[string]setting{}}, seen: map[string]bool{}}
		if file := cmp.Or(m.Read(m.InTree(ConfigName)), m.Read(ConfigName)); file != nil {
			l.config.preset = noChecks
			l.load(m, file, true)
			sum := sha256.Sum256([]byte(l.config.key))
			l.config.key = string(sum[:])
		} else {
			l.findMisnamed(m)
		}
		return l
	})
	if loaded == nil { // the model has the error
		return new(Config), nil
	}
	return loaded.config, loaded.found
}

type configLoader struct {
	config *Config
	found  []tree.Diagnostic
	// seen holds the files that have been read, and the remarks that have been made.
	seen map[string]bool
}

// A configEntry is a top-level key of a file, with its value.
type configEntry struct {
	file   *model.File
	key    string
	offset int
	value  *jsonc.Value
}

func (l *configLoader) wrong(e configEntry, hint, format string, args ...any) {
	l.found = append(l.found, e.file.At(e.offset, diag.Errorf(diag.Config, format, args...).Fix("%s", hint)))
}

// remark names, once, what Smelt cannot honour.
func (l *configLoader) remark(e configEntry, hint, format string, args ...any) {
	d := e.file.At(e.offset, diag.Errorf(unusedConfig, format, args...).Fix("%s", hint))
	if d.Severity = tree.Info; !l.seen[d.Message] {
		l.seen[d.Message], l.found = true, append(l.found, d)
	}
}

// findMisnamed reports a file that is probably meant as the config.
func (l *configLoader) findMisnamed(m *model.Theme) {
	for _, dir := range []string{m.ThemeDir, "."} {
		nodes, _ := m.Tree.List(dir) // it is only for a note
		for _, n := range nodes {
			if name := strings.TrimPrefix(strings.ToLower(n.Name()), "."); name != "theme-check.yml" && name != "theme-check.yaml" {
				continue
			} else if file := m.Read(n.Path); file != nil {
				l.remark(configEntry{file: file}, "Rename it to "+ConfigName+".", "Smelt does not read %s", n.Path)
			}
		}
	}
}

// load applies what a file extends, and then the file itself.
func (l *configLoader) load(m *model.Theme, file *model.File, first bool) {
	if l.seen[file.Path] {
		return
	}
	l.seen[file.Path], l.config.key = true, l.config.key+file.Text+"\x00"
	entries, readable := l.parse(file)
	if i := slices.IndexFunc(entries, func(e configEntry) bool { return e.key == "extends" && !e.value.Is(jsonc.Null) }); i >= 0 {
		for _, name := range textsOf(entries[i].value) {
			l.extend(m, entries[i], name)
		}
	} else if first || !readable {
		l.config.preset = recommendedChecks
	}
	for _, e := range entries {
		switch e.key {
		case "extends", "context":
		case "root":
			l.setRoot(m, e)
		case "ignore":
			// Theme Check has to be kept out of the sources, which are what Smelt checks.
			l.config.ignore = append(l.config.ignore, slices.DeleteFunc(l.patterns(e, e.value), func(pattern string) bool {
				dir := strings.Trim(pattern, "*/")
				return dir == m.Src || path.Join(m.ThemeDir, dir) == m.Src
			})...)
		case "require":
			for _, name := range textsOf(e.value) {
				l.remark(e, "Keep running Theme Check for those.", "Smelt cannot run the custom checks in %s", name)
			}
		default:
			l.configure(e)
		}
	}
}

func (l *configLoader) extend(m *model.Theme, e configEntry, name string) {
	switch strings.TrimPrefix(strings.TrimPrefix(name, "theme-check"), ":") {
	case "nothing":
		return
	case "all":
		l.config.preset = allChecks
		return
	case "recommended", "default":
		l.config.preset = recommendedChecks
		return
	}
	dir := path.Dir(e.file.Path)
	for _, candidate := range []string{path.Join(dir, name), path.Join(dir, "node_modules", name), path.Join("node_modules", name)} {
		if file := m.Read(candidate); file != nil {
			l.load(m, file, false)
			return
		}
	}
	l.config.preset = recommendedChecks
	l.remark(e, "Smelt reads Theme Check's presets for themes, and files within the project.", "%s cannot be extended, so the recommended checks run in its place", name)
}

func (l *configLoader) setRoot(m *model.Theme, e configEntry) {
	root := path.Join(path.Dir(e.file.Path), strings.ReplaceAll(e.value.Str(), `\`, "/"))
	if fs.ValidPath(root) && !path.IsAbs(e.value.Str()) {
		l.config.Root = root
	}
	if root != m.ThemeDir {
		l.remark(e, "Name the theme's folder in Smelt's config, or run the command there.", "`root` is %s, but the theme that Smelt checks is in %s", e.value.Str(), m.ThemeDir)
	}
}

func (l *configLoader) patterns(e configEntry, list *jsonc.Value) []string {
	if list.Is(jsonc.Object) || list.Is(jsonc.Array) && slices.ContainsFunc(list.Items, func(v *jsonc.Value) bool { return v.Is(jsonc.Object) || v.Is(jsonc.Array) }) {
		l.wrong(e, "Write one on each line, as in: - \"snippets/app-*\"", "`ignore` must be a list of patterns")
		return nil
	}
	return slices.DeleteFunc(textsOf(list), func(pattern string) bool {
		unsupported := !doublestar.ValidatePattern(pattern) || pattern != "" && pattern[0] == '!' || regexp.MustCompile(`[!+@?*]\(`).MatchString(pattern)
		if unsupported {
			l.remark(e, "A pattern may have *, **, ?, [a-z] and {a,b}.", "Smelt cannot read the pattern %s", pattern)
		}
		return unsupported
	})
}
