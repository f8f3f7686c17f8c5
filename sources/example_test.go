package sources_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sources"
)

func ExampleApply() {
	files := fstest.MapFS{"run.sh": {Data: []byte("echo hi"), Mode: 0o555}}
	t, err := sources.Apply(sources.FS(files), rules.Move(".", "bin"))(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range t.Actions() {
		fmt.Println(a, a.After.Mode)
	}
	// Output: create bin/run.sh -rwxr-xr-x
}

func ExampleURL() {
	_, err := sources.URL("https://example.com/files")(context.Background())
	fmt.Println(err)
	// Output: load https://example.com/files: invalid argument: only paths and file: URLs on this machine can be loaded
}
