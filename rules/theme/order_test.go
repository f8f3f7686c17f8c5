package theme_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func editing(name string, edit func(string) string) tree.Rule {
	return rules.New("edit", func(_ context.Context, t *tree.Tree) error {
		text, err := t.Read(name)
		return errors.Join(err, t.Write(name, edit(text)))
	})
}

func TestNoOrderLosesWork(t *testing.T) {
	wrap := func(text string) string { return strings.Replace(text, "é\n{% render", "<p>é</p>{% render", 1) }
	want, _ := built(t, rules.Chain(theme.Build(), editing(output, wrap)), section())
	for name, steps := range map[string][]tree.Rule{
		"an edit of the output": {theme.InjectSchema(), theme.InlineAssets(), editing(output, wrap), theme.RewriteRenders()},
		"an edit of the source": {theme.InjectSchema(), theme.InlineAssets(), editing(source+".liquid", wrap), theme.RewriteRenders()},
		"renders twice":         {theme.RewriteRenders(), editing(output, wrap), theme.InjectSchema(), theme.RewriteRenders(), theme.InlineAssets()},
		"sweeping last":         {theme.RewriteRenders(), editing(output, wrap), theme.InjectSchema(), theme.InlineAssets(), theme.CleanBuilt()},
		"two builds":            {theme.Build(), editing(output, strings.ToUpper), editing(source+".liquid", wrap), theme.Build()},
		"inputs of one's own": {
			rules.New("inputs", func(_ context.Context, t *tree.Tree) error { t.AddInputs(output, "tokens.json"); return nil }),
			theme.InjectSchema(), theme.InlineAssets(), theme.RewriteRenders(), editing(output, wrap),
		},
	} {
		if got, said := built(t, rules.Chain(steps...), section()); got != want || said != "" {
			t.Errorf("%s gives\n%s%s\nwant\n%s", name, said, got, want)
		}
	}
	both := rules.Chain(theme.InjectSchema(), editing(output, wrap), editing(source+".liquid", func(s string) string { return s + "more" }), theme.RewriteRenders())
	if _, err := both(t.Context(), inMemory(section())); err == nil || !strings.Contains(err.Error(), "rules have changed both") {
		t.Errorf("got %v", err)
	}
}

func TestACorrectedMistakeIsGone(t *testing.T) {
	files := section()
	files[source+".liquid"] = "{% render '@/components/c' %}"
	correct := editing(source+".liquid", func(s string) string { return strings.Replace(s, "/c'", "/b'", 1) })
	if _, said := built(t, rules.Chain(theme.Build(), correct, theme.Build()), files); said != "" {
		t.Error(said)
	}
	// A run on other components says nothing about this one.
	if _, said := built(t, rules.Chain(theme.Build(), theme.Build(theme.Only(func(string) bool { return false }))), files); said == "" {
		t.Error("the mistake is no longer reported")
	}
}
