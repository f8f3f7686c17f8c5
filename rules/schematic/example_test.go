package schematic_test

import (
	"context"
	"fmt"
	"os"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func Example() {
	type noteOptions struct{ Title, Folder string }
	team := &schematic.Collection{Name: "team", Schematics: []schematic.Schematic{{
		Name:   "note",
		Schema: `{"required": ["title"], "properties": {"folder": {"type": "string", "default": "notes"}}}`,
		Factory: schematic.Typed(func(c *schematic.Context, o noteOptions) tree.Rule {
			c.AddTask(schematic.Command("git", "add", o.Folder))
			return rules.New("note", func(_ context.Context, t *tree.Tree) error {
				return t.Create(o.Folder+"/"+o.Title+".md", "# "+o.Title+"\n")
			})
		}),
	}}}

	engine := &schematic.Engine{Host: schematic.Hosts{schematic.Registry{team}, schematic.Disk(".")}}
	call := schematic.Call{Collection: "team", Name: "note", Options: schematic.Options{"title": "glaze"}}
	report, err := engine.Run(context.Background(), sources.Empty(), call, sinks.NewDryRunSink(os.Stdout))
	if err != nil {
		panic(err)
	}
	fmt.Println("would run:", report.Tasks)
	// Output:
	// diff --git a/notes/glaze.md b/notes/glaze.md
	// new file mode 100644
	// index 0000000..ad4d342
	// --- /dev/null
	// +++ b/notes/glaze.md
	// @@ -0,0 +1 @@
	// +# glaze
	// would run: [git add notes]
}
