package main

import (
	"testing"

	"github.com/smelt/smelt/rules/ruletest"
)

func TestLicence(t *testing.T) {
	files := ruletest.Tree(map[string]string{"a.ts": "run();\r\n", "dist/b.ts": "", ".gitignore": "dist"})
	ruletest.Run(t, licence, files).Actions("overwrite a.ts").Stable().
		Files(map[string]string{"a.ts": "// SPDX-License-Identifier: MIT\r\nrun();\r\n"})
}
