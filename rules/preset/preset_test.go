package preset

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/smelt/smelt/tree"
)

type data struct {
	List   []string       `json:",omitempty"`
	Steps  [][]int        `json:",omitempty"`
	Object map[string]any `json:",omitempty"`
	Word   string         `json:",omitempty"`
	On     *bool          `json:",omitempty"`
}

type block = Block[string, data]

// echo makes a Block that writes its Addons to a file, and sends what send returns.
func echo(name string, send func(data) []Addon) *block {
	return &block{Name: name, Produce: func(in Input[string, data]) (Creation, error) {
		content, err := json.Marshal(in.Addons)
		made := Creation{Files: []File{{Path: name, Content: string(content)}}}
		if send != nil {
			made.Addons = send(in.Addons)
		}
		return made, err
	}}
}

func sender(name string, to *block, values ...data) *block {
	return echo(name, func(data) (addons []Addon) {
		for _, value := range values {
			addons = append(addons, to.Addon(value))
		}
		return addons
	})
}

func received(t *testing.T, name string, blocks ...AnyBlock[string]) (string, error) {
	t.Helper()
	made, err := Preset[string]{Blocks: blocks}.Source("")(t.Context())
	if err != nil {
		return "", err
	}
	return made.Read(name)
}

func TestMerging(t *testing.T) {
	for name, c := range map[string]struct {
		defaults, a, b data
		want           string
	}{
		"lists":              {a: data{List: []string{"x", "y", "x"}}, b: data{List: []string{"z", "y"}}, want: `{"List":["x","y","z"]}`},
		"inner order":        {a: data{Steps: [][]int{{1, 2}}}, b: data{Steps: [][]int{{2, 1}, {1, 2}}}, want: `{"Steps":[[1,2],[2,1]]}`},
		"number and text":    {a: data{Object: map[string]any{"k": []any{1, nil}}}, b: data{Object: map[string]any{"k": []any{"1", nil}}}, want: `{"Object":{"k":[1,null,"1"]}}`},
		"deep":               {a: data{Object: map[string]any{"k": map[string]any{"a": 1}}}, b: data{Object: map[string]any{"k": map[string]any{"b": 2}}}, want: `{"Object":{"k":{"a":1,"b":2}}}`},
		"defaults":           {defaults: data{Word: "w", List: []string{"d"}, Object: map[string]any{"d": 1}}, a: data{List: []string{"x"}, Object: map[string]any{"a": 2}}, want: `{"List":["x"],"Object":{"a":2,"d":1},"Word":"w"}`},
		"false over default": {defaults: data{On: new(true)}, a: data{On: new(false)}, want: `{"On":false}`},
		"scalars clash":      {a: data{Word: "x"}, b: data{Word: "y"}, want: `the blocks "a" and "b" disagree about the addon to.Word: "x" or "y"`},
		"shapes clash":       {a: data{Object: map[string]any{"k": false}}, b: data{Object: map[string]any{"k": []any{}}}, want: `the blocks "a" and "b" disagree about the addon to.Object.k: false or []`},
		"no plain data":      {a: data{Object: map[string]any{"k": func() {}}}, want: `block "a": its addon for "to" is not plain data: json: unsupported type: func()`},
	} {
		to := echo("to", nil)
		to.Defaults = c.defaults
		got, err := received(t, "to", to, sender("a", to, c.a), sender("b", to, c.b))
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestStaleAddonsAreWithdrawnInAnyOrder(t *testing.T) {
	last := echo("last", nil)
	middle := echo("middle", func(in data) []Addon { return []Addon{last.Addon(data{Word: in.Word, List: []string{in.Word}})} })
	middle.Defaults.Word = "stale"
	blocks := []AnyBlock[string]{last, middle, sender("first", middle, data{Word: "fresh"}), sender("other", last, data{Word: "fresh"})}
	for range blocks {
		if got, err := received(t, "last", blocks...); got != `{"List":["fresh"],"Word":"fresh"}` {
			t.Errorf("got %s, %v", got, err)
		}
		blocks = append(blocks[1:], blocks[0])
	}
}

func TestCycles(t *testing.T) {
	for name, c := range map[string]struct {
		next    func(string) string
		settles bool
	}{
		"fixed":    {func(string) string { return "x" }, true},
		"growing":  {func(s string) string { return s + "x" }, false},
		"doubling": {func(s string) string { return s + s + "x" }, false},
	} {
		var a, b *block
		a = echo("a", func(in data) []Addon { return []Addon{b.Addon(data{Word: c.next(in.Word)})} })
		b = echo("b", func(in data) []Addon { return []Addon{a.Addon(data{Word: c.next(in.Word)})} })
		_, err := received(t, "a", a, b, sender("bystander", a, data{List: []string{"x"}}))
		if cycle, endless := errors.AsType[*CycleError](err); c.settles != (err == nil) || endless && !slices.Equal(cycle.Blocks, []string{"a", "b"}) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func writer(name string, files ...File) *block {
	return &block{Name: name, Produce: func(Input[string, data]) (Creation, error) { return Creation{Files: files}, nil }}
}

func TestFilesOfTwoBlocks(t *testing.T) {
	mine := File{Path: "d/f", Content: "x", Executable: true}
	if got, err := received(t, "d/f", writer("a", mine), writer("b", mine)); got != "x" {
		t.Errorf("equal files: %q, %v", got, err)
	}
	for _, other := range []File{{Path: "./d//f", Content: "y", Executable: true}, {Path: "d/f", Content: "x"}, {Path: "d"}, {Path: "d/f/g"}} {
		_, err := received(t, "d/f", writer("a", mine), writer("b", other))
		if conflict, ok := errors.AsType[*ConflictError](err); !ok || conflict.Blocks != [2]string{"a", "b"} {
			t.Errorf("%+v: %v", other, err)
		}
	}
}

func TestStageKeepsWhatIsThere(t *testing.T) {
	made := Creation{Files: []File{{Path: "a", Content: "new"}, {Path: "b", Content: "new", Update: true}}}
	for force, want := range map[bool]string{false: "old", true: "new"} {
		project := tree.New(nil)
		if err := errors.Join(project.Create("a", "old"), project.Create("b", "old")); err != nil {
			t.Fatal(err)
		}
		kept, err := made.Stage(project, force)
		a, _ := project.Read("a")
		if b, _ := project.Read("b"); err != nil || a != want || b != "new" || slices.Contains(kept, "a") == force {
			t.Errorf("force %v: a=%s b=%s kept=%v, %v", force, a, b, kept, err)
		}
	}
}

func TestRefine(t *testing.T) {
	c := writer("c")
	c.Needs = []string{"b"}
	p := Preset[string]{Blocks: []AnyBlock[string]{writer("a")}, Optional: []AnyBlock[string]{writer("b"), c}}
	for _, c := range []struct{ add, exclude, want string }{
		{"", "", "a"}, {"c", "a", "bc"}, {"a", "c", "a"},
		{"c", "b", `the block "c" needs the block "b", which is left out`},
		{"b", "b", `the block "b" is both added and excluded`},
		{"x", "", `there is no block "x"; the blocks are a, b, c`},
	} {
		refined, err := p.Refine(strings.Fields(c.add), strings.Fields(c.exclude))
		got := ""
		for _, b := range refined.Blocks {
			got += b.Info().Name
		}
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
