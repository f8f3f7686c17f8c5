package sinks_test

import (
	"context"
	"fmt"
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

func ExampleFileSystemSink() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	greet := rules.New("greet", func(_ context.Context, t *tree.Tree) error { return t.Write("docs/hi.txt", "hi\n") })
	for range 2 {
		report, err := tree.Run(context.Background(), sources.Dir(dir), greet, sinks.NewFileSystemSink(dir))
		fmt.Println(report.Actions, err)
	}
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [create docs/hi.txt] <nil>
	// [] <nil>
}
