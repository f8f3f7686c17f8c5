package project

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// editorTime is how long a schema may run in an editor, where answers may wait for it.
const editorTime = time.Second

var errSkippedPlugin = errors.New("the language server does not run plugins")

// ForEditor returns the project as `smelt check` reads it, except that it runs no plugin
// and stops a schema sooner.
func ForEditor(ctx context.Context, c *config.Config) *Project {
	p := New(c, config.Flags{})
	p.settings.SchemaTime, p.settings.Incremental = editorTime, true
	for i := range p.settings.Plugins {
		p.settings.Plugins[i].Run = func(context.Context, string, string) (string, error) { return "", errSkippedPlugin }
		p.settings.Plugins[i].Cache = nil
	}
	_ = p.PrepareForChecking(ctx) // a folder that is no theme yet has nothing to find
	return p
}

// Hurried returns a copy that stops a schema which does not end almost at once.
func (p *Project) Hurried() *Project {
	other := *p
	other.settings.SchemaTime = editorTime / 10
	return &other
}

// IsAboutSkippedPlugin reports whether a finding is only there because of [ForEditor].
func IsAboutSkippedPlugin(d tree.Diagnostic) bool {
	return strings.Contains(d.Message+d.Hint, errSkippedPlugin.Error())
}

// IsFlat reports whether [Project.PrepareForChecking] found that it has no sources.
func (p *Project) IsFlat() bool { return p.Stack[0].Src == noSources }

// Tree returns a Tree of the project's folder as it is, which may be missing.
func (p *Project) Tree() *tree.Tree {
	t, err := sources.Layers(p.Stack[0], p.Stack[1:]...)(context.Background())
	if err != nil {
		return tree.New(nil)
	}
	return t
}
