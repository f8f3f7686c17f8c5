// Package config reads a project's config file and those of its layers, and
// works out the layers' order and settings.
package config

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/internal/suggest"
	"github.com/smelt/smelt/tree"
)

// Flags are the command line's part of the configuration. They have the fields
// of theme.Flags, which documents them, so that one converts to the other.
type Flags struct {
	Dir, Config, Env                       string
	Layers                                 []string
	NoBaseline, Minify, Strict, NoValidate bool
	Targets                                []string
	Log                                    io.Writer
}

// A Config is a project's whole configuration. Its relative paths are
// slash-separated, and relative to Root.
type Config struct {
	// WorkDir and Root are absolute.
	WorkDir, Root string
	// File is the config file's name in Root, or "" if there is none.
	File     string
	ThemeDir string
	Metadata string
	// Layers starts with the project's own.
	Layers  []Layer
	Plugins []Plugin
	// Server is nil unless the config asks for one.
	Server *Server
	// Values are the project-wide keys, for showing.
	Values      []Value
	Diagnostics []tree.Diagnostic
	// Inputs are the absolute paths of the files that decide all this, also of
	// those that would if they existed.
	Inputs []string
}

// A Value is what a key came to, and why.
type Value struct {
	Key   string
	Value *jsonc.Value
	From  string
}

// A Plugin is a command that turns one kind of file into a script or stylesheet.
type Plugin struct {
	Stylesheet bool
	// Extension starts with a dot.
	Extension string
	Command   []string
	Inputs    []string
	Timeout   time.Duration
}

// Server is how `smelt dev` serves.
type Server struct {
	Port         int
	AllowFromAll bool
	Proxies      []Proxy
}

// DefaultPort is the port of a Server that names none.
const DefaultPort = 4020

// A Proxy sends the requests below Prefix to another server.
type Proxy struct {
	Prefix, Host string
	Port         int
	// ProxyPrefix replaces Prefix, unless it is empty.
	ProxyPrefix string
}

// A loader gathers mistakes as it goes, so that one run reports them all.
type loader struct {
	*Config
	ctx   context.Context
	flags Flags
	err   error
}

// Load reads the configuration. It fails with diagnostics for an author's
// mistakes, and even then returns a Config with Root and Inputs set.
func Load(ctx context.Context, flags Flags) (*Config, error) {
	if loaded, ok := ctx.Value(loadedKey{}).(*Config); ok {
		return loaded, nil
	}
	workDir, err := filepath.Abs(cmp.Or(flags.Dir, "."))
	if err != nil {
		return &Config{}, err
	}
	l := &loader{Config: &Config{WorkDir: workDir, Root: workDir}, ctx: ctx, flags: flags}
	name := ""
	if flags.Config != "" {
		l.Root, name = filepath.Split(absolute(workDir, flags.Config))
		l.Root = filepath.Clean(l.Root)
	}
	own := l.read(l.Root, name)
	if l.File = own.name; !l.failed() {
		l.apply(own)
	}
	switch {
	case l.err != nil:
		return l.Config, l.err
	case l.failed():
		return l.Config, diag.Fail(l.Diagnostics...)
	}
	return l.Config, nil
}

func (l *loader) failed() bool { return l.err != nil || diag.Failed(l.Diagnostics) }

func absolute(dir, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(dir, filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")))
}

// Relative returns how the project's root reaches an absolute path.
func (c *Config) Relative(name string) string {
	if short, err := filepath.Rel(c.Root, name); err == nil {
		name = short
	}
	return filepath.ToSlash(name)
}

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
			own.refuse(metadata, "Write, say, \"metadata.json\".", "`metadata` must name a .json file outside %s/", project.Src)
		}
	}
	_, themeInSources := source.Under(l.ThemeDir, project.Src)
	inTheme, _ := source.Under(project.Src, l.ThemeDir)
	if top, _, _ := strings.Cut(inTheme, "/"); themeInSources || slices.Contains(strings.Fields("assets blocks config layout locales sections snippets templates"), top) {
		own.refuse(srcDir, "Give the sources a folder of their own, such as \"src\".", "the sources in %s/ and the theme in %s/ would be mixed up", project.Src, l.ThemeDir)
	}

	baseline := get("baseline", boolean(true), flagScope(l.flags.NoBaseline, "--no-baseline", false, "baseline")).True()
	l.readPlugins(own, get("plugins", nil))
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
			Timeout:    30 * time.Second,
		}
		if seconds, ok := value.Get("timeout").Float(); ok {
			p.Timeout = time.Duration(seconds * float64(time.Second))
		}
		if l.hasPlugin(p.Extension) {
			own.refuse(value.Get("extension"), "Keep one, or join the two in a script.", "two plugins take %s files", p.Extension)
		}
		l.Plugins = append(l.Plugins, p)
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
