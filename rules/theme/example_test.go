package theme_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

func inMemory(files map[string]string) *tree.Tree {
	fsys := fstest.MapFS{}
	for name, content := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(content), Mode: 0o644}
	}
	return tree.New(afero.FromIOFS{FS: fsys})
}

func ExampleBuild() {
	t, err := theme.Build()(context.Background(), inMemory(map[string]string{
		"src/components/price/price.liquid": "{{ price | money }}\n",
		"src/sections/hero/hero.liquid":     "{% render '@/components/price' with 100 %}\n",
		"src/sections/hero/hero.schema.ts":  `export const schema = { name: "Hero" };`,
	}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(t.Actions()[0].After.Content)
	// Output:
	// {%- comment -%} Built by Smelt from src/sections/hero/hero.liquid. Edit that, not this file. {%- endcomment -%}
	// {% render 'built--components--price' with 100 as price %}
	//
	// {% schema %}
	// {
	//   "name": "Hero"
	// }
	// {% endschema %}
}
