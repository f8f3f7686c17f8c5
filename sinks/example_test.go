package sinks_test

import (
	"context"
	"log"
	"os"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func ExampleDryRunSink() {
	greet := rules.New("greet", func(_ context.Context, t *tree.Tree) error { return t.Create("hi.txt", "hi\n") })
	if _, err := tree.Run(context.Background(), sources.Empty(), greet, sinks.NewDryRunSink(os.Stdout)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// diff --git a/hi.txt b/hi.txt
	// new file mode 100644
	// index 0000000..45b983b
	// --- /dev/null
	// +++ b/hi.txt
	// @@ -0,0 +1 @@
	// +hi
}
