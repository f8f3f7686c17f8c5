package liquid

import (
	"slices"
	"testing"
)

func TestStatements(t *testing.T) {
	var got []string
	for _, s := range Statements("{{- a | b -}}{{-}}{% # no %}{% raw %}{{ no }}{% endraw %}{% liquid\n if c\n # no\n endif %}{% assign d = 'e|f' | g %}") {
		got = append(got, s.Name+":"+s.Markup)
	}
	if want := []string{"echo:a | b", "echo:", "if:c", "endif:", "assign:d = 'e|f' | g"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if got := Split("'e|f' | g: \"|", '|'); !slices.Equal(got, []string{"'e|f'", `g: "|`}) {
		t.Errorf("Split gives %q", got)
	}
	if got := slices.Collect(Strings(`a 'b"' "c" 'open`)); !slices.Equal(got, []string{`b"`, "c"}) {
		t.Errorf("Strings gives %q", got)
	}
}
