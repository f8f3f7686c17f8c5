package config

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/suggest"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/tree"
)

func (l *loader) apply(own *file) {
	if envs := own.root.Get("env"); l.flags.Env != "" && envs.Get(l.flags.Env) == nil {
		l.unknownEnv(own, envs)
		return
	}
	scopes := own.scopes(l.flags.Env)
	get := func(key string, fallback *jsonc.Value, more ...scope) *jsonc.Value {
		value := strongest(slices.Concat(scopes, more), key, fallback)
		l.Values = append(l.Values, value)
		return value.Value
	}
	project := Layer{Name: "project", Dir: l.Root}
	srcDir := get("srcDir", jsonc.NewString("src"))
	project.Src = own.inside(srcDir)
	l.ThemeDir = own.inside(get("themeDir", jsonc.NewString(".")))
	if tsconfig := get("tsconfig", nil); tsconfig != nil {
		project.TSConfig = l.Relative(absolute(l.Root, tsconfig.Text))
	}
	if metadata := get("metadata", nil); metadata != nil {
		l.Metadata = own.inside(metadata)
		if _, inSources := source.Under(l.Metadata, project.Src); inSources || !strings.HasSuffix(l.Metadata, ".json") {
			own.refuse(metadata, `For example, write "metadata.json".`, "`metadata` must name a .json file outside %s/", project.Src)
		}
	}
	_, themeInSources := source.Under(l.ThemeDir, project.Src)
	inTheme, _ := source.Under(project.Src, l.ThemeDir)
	if top, _, _ := strings.Cut(inTheme, "/"); themeInSources || slices.Contains(folder.All(), top) {
		own.refuse(srcDir, "Give the sources a folder of their own, such as \"src\".", "the sources in %s/ and the theme in %s/ would be mixed up", project.Src, l.ThemeDir)
	}

	baseline := get("baseline", boolean(true), flagScope(l.flags.NoBaseline, "--no-baseline", false, "baseline")).True()
	l.readPlugins(own, get("plugins", nil))
	l.SharedScripts, l.ExternalScripts = get("sharedScripts", boolean(false)).True(), strs(get("externalScripts", nil))
	l.readAssets(own, get("assets", nil))
	for _, rule := range get("rules", nil).Children() {
		name := rule.Get("path").Str()
		if !strings.HasPrefix(name, ".") {
			name = "./" + name
		}
		l.Rules = append(l.Rules, Rule{Path: name, Options: cmp.Or(rule.Get("options"), jsonc.NewObject()).Compact(), Before: rule.Get("before").Str(), After: rule.Get("after").Str(),
			Place: func(p diag.Problem) tree.Diagnostic { return own.place(rule.Get("path"), p) }})
	}
	l.readServer(scopes)
	l.arrange(project, own, baseline)
}

func (l *loader) unknownEnv(own *file, envs *jsonc.Value) {
	var names []string
	for _, env := range envs.Children() {
		names = append(names, env.Key)
	}
	hint := "Add it to the config: env: { " + l.flags.Env + ": { ... } }"
	if near := suggest.Nearest(l.flags.Env, slices.Values(names)); near != "" {
		hint = "Did you mean `" + near + "`?"
	} else if len(names) > 0 {
		hint = "The config has: " + strings.Join(names, ", ") + "."
	}
	own.refuse(envs, hint, "there is no environment `%s`", l.flags.Env)
}

func (l *loader) readPlugins(own *file, plugins *jsonc.Value) {
	for _, value := range plugins.Children() {
		p := Plugin{
			Stylesheet: value.Get("type").Str() == "stylesheets",
			Extension:  extension(value),
			Command:    strs(value.Get("command")),
			Inputs:     strs(value.Get("inputs")),
			Cache:      value.Get("cache").True(),
			Timeout:    30 * time.Second,
		}
		if seconds, ok := value.Get("timeout").Float(); ok {
			p.Timeout = time.Duration(seconds * float64(time.Second))
		}
		if l.hasPlugin(p.Extension) {
			own.refuse(value.Get("extension"), "Keep one, or join the two in a script.", "two plugins handle %s files", p.Extension)
		}
		l.Plugins = append(l.Plugins, p)
	}
}

func (l *loader) readAssets(own *file, entries *jsonc.Value) {
	taken := map[string]string{}
	for _, entry := range entries.Children() {
		ext, name := path.Ext(entry.Text), component.AssetName(entry.Text)
		built := name + ".js"
		i := slices.IndexFunc(l.Plugins, func(p Plugin) bool { return p.Extension == ext })
		if ext == ".css" || i >= 0 && l.Plugins[i].Stylesheet {
			built = name + ".css"
		}
		switch other := taken[strings.ToLower(built)]; {
		case i < 0 && !bundle.HasImports(entry.Text) || i < 0 && !bundle.Understands(ext):
			own.refuse(entry, "Name a script or a stylesheet, or add a plugin for this kind of file.", "%s cannot be an entry", entry.Text)
		case strings.HasPrefix(strings.ToLower(name)+"--", component.Shared+"--"):
			own.refuse(entry, "Rename it.", "%s would be built as %s, a name that is reserved for shared scripts", entry.Text, built)
		case other != "":
			own.refuse(entry, "Rename one of them.", "%s and %s would both be built as %s", other, entry.Text, built)
		}
		taken[strings.ToLower(built)], l.Assets = entry.Text, append(l.Assets, entry.Text)
	}
}

func extension(plugin *jsonc.Value) string {
	return "." + strings.TrimPrefix(plugin.Get("extension").Str(), ".")
}

func (l *loader) hasPlugin(extension string) bool {
	return slices.ContainsFunc(l.Plugins, func(p Plugin) bool { return p.Extension == extension })
}

// readServer merges `server` key by key, so an environment can change the port alone.
func (l *loader) readServer(scopes []scope) {
	var servers []scope
	for _, s := range scopes {
		if server := s.values.Get("server"); server != nil {
			servers = append(servers, scope{server, s.from})
		}
	}
	if len(servers) == 0 {
		l.Values = append(l.Values, strongest(nil, "server", nil))
		return
	}
	get := func(key string, fallback *jsonc.Value) *jsonc.Value {
		value := strongest(servers, key, fallback)
		value.Key = "server." + key
		l.Values = append(l.Values, value)
		return value.Value
	}
	l.Server = &Server{Port: integer(get("port", number(DefaultPort))), AllowFromAll: get("allowFromAll", boolean(false)).True()}
	for _, proxy := range get("proxies", &jsonc.Value{Kind: jsonc.Array}).Children() {
		l.Server.Proxies = append(l.Server.Proxies, Proxy{
			Prefix:      cmp.Or(proxy.Get("prefix").Str(), "/"),
			Host:        cmp.Or(proxy.Get("host").Str(), "127.0.0.1"),
			Port:        integer(proxy.Get("port")),
			ProxyPrefix: proxy.Get("proxyPrefix").Str(),
		})
	}
}
