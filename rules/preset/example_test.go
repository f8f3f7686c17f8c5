package preset_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/smelt/smelt/rules/preset"
)

func Example() {
	type options struct{ Name string }
	type ignored struct{ Lines []string }

	gitignore := &preset.Block[options, ignored]{
		Name:     "gitignore",
		Defaults: ignored{Lines: []string{"*.log"}},
		Produce: func(in preset.Input[options, ignored]) (preset.Creation, error) {
			content := strings.Join(in.Addons.Lines, "\n") + "\n"
			return preset.Creation{Files: []preset.File{{Path: ".gitignore", Content: content}}}, nil
		},
	}
	program := &preset.Block[options, struct{}]{
		Name: "program",
		Produce: func(in preset.Input[options, struct{}]) (preset.Creation, error) {
			return preset.Creation{
				Files:  []preset.File{{Path: "go.mod", Content: "module " + in.Options.Name + "\n"}},
				Addons: []preset.Addon{gitignore.Addon(ignored{Lines: []string{"/" + in.Options.Name}})},
			}, nil
		},
	}
	starter := preset.Preset[options]{Blocks: []preset.AnyBlock[options]{gitignore, program}}

	t, err := starter.Source(options{Name: "kiln"})(context.Background())
	if err != nil {
		panic(err)
	}
	for _, action := range t.Actions() {
		fmt.Print(action.Path, ": ", action.After.Content)
	}
	// Output:
	// .gitignore: /kiln
	// go.mod: module kiln
}
