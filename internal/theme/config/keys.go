package config

import (
	"io/fs"
	"maps"
	"math"
	"path"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/internal/js/browsers"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/component"
)

func with(keys, more map[string]*shape) map[string]*shape {
	keys = maps.Clone(keys)
	maps.Copy(keys, more)
	return keys
}

func configShape() *shape {
	flag := &shape{kind: jsonc.Bool}
	name := stringThat("a name or path", func(s string) bool { return strings.TrimLeft(s, "! ") != "" && !strings.ContainsRune(s, 0) })
	names := &shape{kind: jsonc.Array, item: name, or: name}
	browser := &shape{kind: jsonc.String, wrong: func(v *jsonc.Value) string { return browsers.Wrong(v.Text) }}
	settings := map[string]*shape{
		"minifyScripts": flag, "minifyStylesheets": flag, "bundleStylesheets": flag, "dontProcess": flag, "watchForChanges": flag,
		"browsers": listOf(browser), "strictScripts": flag,
	}
	layer := &shape{kind: jsonc.Object, or: name, keys: with(settings, map[string]*shape{"path": name, "name": name, "before": names, "after": names})}
	layer.wrong = func(v *jsonc.Value) string {
		if v.Get("path") == nil && v.Get("name") == nil {
			return "an object with a `path`"
		}
		return ""
	}
	env := with(settings, map[string]*shape{
		"srcDir": name, "themeDir": name, "tsconfig": name, "metadata": name, "baseline": flag,
		"layers": listOf(layer), "plugins": pluginsShape(), "server": serverShape(), "rules": rulesShape(), "sharedScripts": flag,
		"assets": listOf(stringThat(`an alias such as "@/theme.ts", with letters, digits, - and _`, func(s string) bool {
			rest, aliased := strings.CutPrefix(s, "@/")
			return aliased && fs.ValidPath(rest) && component.Quotable(rest) && !strings.ContainsAny(rest, "*?# ")
		})),
		"externalScripts": listOf(stringThat(`a name of the import map, such as "@theme/*"`, func(s string) bool {
			return s != "" && strings.Count(s, "*") < 2 && !strings.ContainsAny(s[:1], "*.") && !strings.HasPrefix(s, "@/")
		})),
	})
	return &shape{kind: jsonc.Object, keys: with(env, map[string]*shape{
		"env":     {kind: jsonc.Object, item: &shape{kind: jsonc.Object, keys: env}},
		"$schema": {kind: jsonc.String},
	})}
}

func pluginsShape() *shape {
	command := listOf(&shape{kind: jsonc.String})
	command.hint = `Smelt runs it without a shell, so list the program and each argument: ["sass", "--stdin"].`
	command.wrong = func(v *jsonc.Value) string {
		if len(v.Items) == 0 || v.Items[0].Str() == "" {
			return "a list that starts with a program"
		}
		return ""
	}
	plugin := &shape{kind: jsonc.Object, required: []string{"type", "extension", "command"}, keys: map[string]*shape{
		"type": oneOf("scripts", "stylesheets"),
		"extension": stringThat(`a file extension such as "scss", and not "liquid" or "json"`, func(s string) bool {
			s = strings.TrimPrefix(s, ".")
			return s != "" && s != "liquid" && s != "json" && !strings.ContainsAny(s, `./\* `)
		}),
		"command": command,
		"cache":   {kind: jsonc.Bool},
		"inputs":  listOf(stringThat(`a glob such as "src/**/_*.scss"`, doublestar.ValidatePattern)),
		"timeout": numberThat("a number of seconds, up to 3600", func(n float64) bool { return n > 0 && n <= 3600 }),
	}}
	return &shape{kind: jsonc.Object, item: plugin, or: listOf(plugin)}
}

func rulesShape() *shape {
	rule := &shape{kind: jsonc.Object, required: []string{"path"}, keys: map[string]*shape{
		"path":   stringThat(`a path such as "./tools/stamp.ts"`, func(s string) bool { return s != "" && !path.IsAbs(s) }),
		"before": oneOf(Steps()...), "after": oneOf(Steps()...), "options": {kind: jsonc.Object, open: true},
	}}
	rule.wrong = func(v *jsonc.Value) string {
		if (v.Get("before") == nil) == (v.Get("after") == nil) {
			return "an object with either `before` or `after`"
		}
		return ""
	}
	return listOf(rule)
}

func serverShape() *shape {
	port := func(least float64) *shape {
		return numberThat("a port number, up to 65535", func(n float64) bool { return n >= least && n <= math.MaxUint16 && n == math.Trunc(n) })
	}
	prefix := stringThat("a path that starts with /", func(s string) bool { return s == "" || s[0] == '/' && !strings.ContainsAny(s, "?# ") })
	host := stringThat(`a host name alone, such as "127.0.0.1"`, func(s string) bool {
		return s != "" && !strings.ContainsAny(s, "/@?# ") && strings.Count(s, ":") != 1
	})
	return &shape{kind: jsonc.Object, keys: map[string]*shape{
		"port": port(0), "allowFromAll": {kind: jsonc.Bool},
		"proxies": listOf(&shape{kind: jsonc.Object, required: []string{"port"}, keys: map[string]*shape{
			"prefix": prefix, "proxyPrefix": prefix, "host": host, "port": port(1),
		}}),
	}}
}
