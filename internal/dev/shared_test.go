package dev

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/internal/engine/treetest"
)

func TestSharedScriptsStayEqualToAFreshBuild(t *testing.T) {
	scripts := []string{"theme.ts", "m0.ts", "m1.ts", "m2.ts", "components/a/a.ts", "components/b/b.ts", "components/c/c.ts"}
	for seed := range uint64(2) {
		r := rand.New(rand.NewPCG(seed, 20))
		pick := func(options ...string) string { return options[r.IntN(len(options))] }
		config := func(shared string) string {
			return `{"assets": ["@/theme.ts", "@/theme.css"], "externalScripts": ["@theme/*"], "sharedScripts": ` + shared + "}"
		}
		files := map[string]string{
			"shop/smelt.config.json": config("true"), "shop/src/theme.css": "", "shop/src/x.css": "", "shop/src/p.png": "",
			"shop/src/components/b/b.liquid": "", "shop/src/components/c/c.liquid": "",
		}
		for _, name := range scripts {
			files["shop/src/"+name] = "export const v = {}"
		}
		b, at, _ := newProject(t, nil, files)
		for step := range 40 {
			name, content := "src/"+pick(scripts...), fmt.Sprintf("export const v = {}; alert(%q);", strings.Repeat("x", []int{1, 2, 3, 5000, 11000}[r.IntN(5)]))
			for i := range r.IntN(3) {
				from := pick("@/m0", "@/m1", "@/m2", "@theme/x")
				content += pick(fmt.Sprintf("import { v as v%d } from %q; alert(v%[1]d);", i, from), "import '"+from+"';", "import('"+from+"');", "import '@/x.css';")
			}
			switch r.IntN(14) {
			case 0:
				name, content = pick("src/theme.css", "src/x.css"), pick("a { top: 0 }", "a { background: url(@/p.png) }")
			case 1:
				name, content = "src/p.png", fmt.Sprint(step)
			case 2:
				name, content = "smelt.config.json", config(pick("true", "true", "false"))
			case 3:
				name, content = "src/"+pick(scripts[4:]...), ""
			case 4: // a mistake, which the save below fixes
				put(t, at("shop/"+name), "import '@/gone'")
				b.update(t.Context(), watch.Changes{Paths: []string{at("shop/" + name)}})
			}
			if put(t, at("shop/"+name), content); content == "" {
				treetest.Must(t, os.Remove(at("shop/"+name)))
			}
			build, _ := b.update(t.Context(), watch.Changes{Paths: []string{at("shop/" + name)}})
			if diff, err := fresh(t.Context(), b.flags); diff != "" || err != nil || build.Err != nil {
				t.Fatalf("seed %d, step %d, after %s: %v, %v\n%.2000s", seed, step, name, build.Err, err, strings.ReplaceAll(diff, "xxxxxxxxxx", ""))
			}
		}
	}
}
