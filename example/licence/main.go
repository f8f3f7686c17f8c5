// Licence is a chain that knows nothing of Shopify. Run it in this folder.
package main

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/rules/template"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

// licensed adds a licence line to each script, and warns of debugger statements.
func licensed(_ context.Context, t *tree.Tree) error {
	const header = "// SPDX-License-Identifier: MIT\n"
	names, err := t.Glob("src/**/*.ts")
	if err != nil {
		return err
	}
	for _, name := range names {
		edit, err := t.Record(name)
		if err != nil {
			return err
		}
		if strings.Contains(edit.Original(), "debugger") {
			t.Report(tree.Diagnostic{Severity: tree.Warning, Code: "debugger", File: name, Message: "a debugger statement is left"})
		}
		if !strings.Contains(edit.Original(), header) {
			edit.InsertLeft(0, header)
		}
		if err := edit.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	files := sources.Apply(sources.URL("files"), template.Apply(template.Options{"name": "orderLine"}), rules.Move(".", "src"))
	chain := rules.Chain(rules.MergeWith(files), rules.SkipIgnored(rules.New("licensed", licensed)))
	report, err := tree.Run(context.Background(), sources.Dir("."), chain, sinks.NewDryRunSink(os.Stdout))
	for _, d := range report.Diagnostics {
		log.Println(d)
	}
	if err != nil {
		log.Fatal(err)
	}
}
