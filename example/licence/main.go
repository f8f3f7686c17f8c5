// Licence adds a licence line to each script.
package main

import (
	"context"
	"strings"

	"github.com/smelt/smelt/cmd/program"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

var licence = rules.SkipIgnored(rules.New("licence", func(_ context.Context, t *tree.Tree) error {
	names, err := t.Glob("**/*.ts")
	for i := 0; i < len(names) && err == nil; i++ {
		var edit *tree.Recorder
		if edit, err = t.Record(names[i]); err == nil && !strings.Contains(edit.Original(), "SPDX-License") {
			edit.FollowLineEnds().InsertLeft(0, "// SPDX-License-Identifier: MIT\n")
			err = edit.Commit()
		}
	}
	return err
}))

func main() { program.Main(sources.Dir, licence) }
