package angular

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/tree"
)

// factory writes a rule's body, and further files as names and contents.
func factory(t *testing.T, body string, files ...string) *Factory {
	t.Helper()
	dir := t.TempDir()
	files = append(files, "rule.ts", `import * as s from "@angular-devkit/schematics"; import * as core from "@angular-devkit/core";
export default () => async (tree, context) => { const say = (...all) => tree.create("said", all.join(" "));
`+body+"\n};")
	for ; len(files) > 0; files = files[2:] {
		name := filepath.Join(dir, files[0])
		_ = os.MkdirAll(filepath.Dir(name), 0o755) // writing reports a failure
		if err := os.WriteFile(name, []byte(files[1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return NewFactory(dir, "./rule", func(p diag.Problem) tree.Diagnostic { return p.In("config") })
}

// outcome returns the error, or else what the rule said, reported or did.
func outcome(t *testing.T, f *Factory) string {
	t.Helper()
	start := tree.New(nil)
	_ = start.Create("lib/a", "one\ntwo\n") // the Tree is empty
	after, err := f.Run(t.Context(), start, Call{})
	if err != nil {
		return err.Error()
	} else if said, err := after.Read("said"); err == nil {
		return said
	} else if all := after.Diagnostics(); len(all) > 0 {
		return fmt.Sprintf("%v [%s] %s|%s", all[0], all[0].Code, all[0].LineText, all[0].Hint)
	}
	return fmt.Sprint(after.Actions())
}

func TestRules(t *testing.T) {
	const caught = `const caught = (f) => { try { f() } catch (e) { return e } };`
	for body, want := range map[string]string{
		`context.report({ severity: "warning", code: "c", message: "m", file: "/lib/a", line: 2, column: 3, hint: "h" })`: "lib/a:2:3: warning: m [c] two|h",
		`return s.applyToSubtree("lib", [(_, { report }) => report({ message: "m", file: "a", line: 9 })])`:               "lib/a:9:1: error: m [rule] |",
		`context.report({ message: "m" }); return s.Tree.empty()`:                                                         "rule.ts: error: m",
		`context.report({ message: "m" }); throw new Error("then")`:                                                       "rule.ts: error: m",
		`core.template("\n<%= a.b %>")({ a: null })`:                                                                      "rule.ts:3:29: error: at 2:7 of the template: TypeError",
		`say(Buffer.alloc(3, "ab"), Buffer.alloc(1, 255).toString("hex"), Buffer.alloc(1).toString("hex"))`:               "aba ff 00",
		`say(typeof process === "undefined" || process.browser ? "portable" : require("util").deprecate())`:               "portable",
		`context.report("m")`:                                "rule.ts:3:9: error: context.report needs an object with a `message`",
		`context.report({ message: "m", line: -1 })`:         "`line` cannot be",
		`context.report({ message: "m", severity: "info" })`: `not "info"`,
		`context.addTask({ toConfiguration: () => ({}) })`:   "only a generator can add a task",
		`return s.schematic("other", {})`:                    "only a generator can call",

		`return s.applyToSubtree("lib", [s.move("x")])`:                                                             "[create lib/x/a]",
		`return s.applyToSubtree("lib", [(sub) => { sub.overwrite("a", "1"); tree.overwrite("lib/a", "2") }])`:      "lib/a: changed since",
		`say((await s.callRule(s.move("x"), tree.branch(), context).toPromise()).exists("x/lib/a"))`:                "true",
		`return s.callRule(() => 1, tree, context)`:                                                                 "not number",
		`s.callRule(() => { throw new Error("lost") }, tree, context).subscribe()`:                                  "lost",
		`say(new s.HostTree().actions.length, tree instanceof s.HostTree, core.template("<%= a %>!")({ a: 1 }))`:    "0 true 1!",
		`say(JSON.stringify(process.env), s.applyPathTemplate({ f: (p) => p[0] == "/" })({ path: "/__f__" }).path)`: "{} /true",
		`tree.visit(() => { throw s.FileVisitorCancelToken }); say("on")`:                                           "on",
		caught + `const e = caught(() => tree.readText("none"));
			say(e instanceof s.FileDoesNotExistException, e instanceof core.BaseException, e instanceof s.FileAlreadyExistException, e instanceof s.SchematicsException,
			caught(() => tree.create("lib/a", "")) instanceof s.FileAlreadyExistException, new Error() instanceof core.BaseException)`: "true true false false true false",

		`Promise.reject(new Error("lost"))`:                                             "rule.ts:3:16: error: lost",
		`Promise.reject(new Error("lost")); await new Promise(() => {})`:                "error: lost",
		`const late = Promise.reject(1); await null; await late.catch(() => say("ok"))`: "ok",
	} {
		if got := outcome(t, factory(t, body)); !strings.Contains(got, want) {
			t.Errorf("%s\ngot %s, want %s", body, got, want)
		}
	}
}

func TestWorkspaces(t *testing.T) {
	const before = `{
  "version": 1, // kept
  "cli": { "old": 1.0, "size": 2.0, "last": 3 },
  "projects": {
    "a": {
      "root": "",
      "schematics": {},
      "targets": {
        "build": { "builder": "b", "options": { "list": [1] } }
      }
    }
  }
}`
	const after = `{
  "version": 1, // kept
  "cli": { "size": 2.0 },
  "projects": {
    "a": {
      "root": "",
      "schematics": {
        "x": 1
      },
      "targets": {
        "build": { "builder": "b", "options": { "list": [2] } }
      },
      "prefix": "p"
    },
    "b": {
      "projectType": "library",
      "root": "b",
      "architect": {
        "test": {
          "builder": "t"
        }
      }
    }
  }
}`
	got := outcome(t, factory(t, `const files = { isDirectory: (p) => p == "/", isFile: () => true, readFile: () => `+"`"+before+"`"+`, writeFile: say };
const { workspace } = await core.workspaces.readWorkspace("/", files);
await core.workspaces.writeWorkspace(workspace, files);
const a = workspace.projects.get("a");
delete workspace.extensions.cli.old, delete workspace.extensions.cli.last;
a.extensions.schematics.x = 1, a.prefix = "p", a.targets.get("build").options.list[0] = 2;
workspace.projects.add({ name: "b", root: "b", projectType: "library" }).targets.add({ name: "test", builder: "t", options: {} });
await core.workspaces.writeWorkspace(workspace, files);`))
	if got != "/angular.json "+after {
		t.Error(got)
	}
}

func TestTheCompilerLoadsOnFirstUse(t *testing.T) {
	f := factory(t, `const ts = require("typescript").default, before = globalThis.loads;
say(before, ts.version, Object.keys(ts), (await import("typescript")).version, globalThis.loads)`,
		"node_modules/typescript/package.json", `{"main": "lib/typescript.js"}`,
		"node_modules/typescript/lib/typescript.js", `let optional; try { optional = require("typescript-etw") } catch {}
globalThis.loads = (globalThis.loads ?? 0) + 1; module.exports = { version: optional?.logEvent ?? 5 }`)
	if got := outcome(t, f); got != " 5 __esModule,default,version 5 1" {
		t.Error(got)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	wide := func(text string) string { return strings.Join(strings.Split(text, ""), "\x00") + "\x00" }
	const render, text = `tree.merge(await s.callSource(s.apply(s.url("./files"), [s.template({ a: 1 })]), context).toPromise()); say(tree.read("a").toString("hex"))`, `say(require("./a.txt"))`
	for _, c := range []struct{ body, name, content, want string }{
		{render, "files/a", "\xFF\xFE" + wide("<%= a %>"), "31"},
		{render, "files/a", wide("<% if (a) { %>b<% } %>"), "UTF-16 without a byte order mark"},
		{render, "files/a", "<% if (a) { %>\xE9<% } %>", "legacy code page"},
		{render, "files/a", "\x01\xE9" + wide("<%>"), "01e93c0025003e00"},
		{text, "a.txt", "a\r\n", "a\r\n"},
		{text, "a.txt", "\xFF\xFE" + wide("text"), "text"},
		{text, "a.txt", "\xE9", "a.txt:1:1: error: the file is not UTF-8"},
		{"", "tsconfig.json", "\xFF\xFE" + wide("{\r\n}"), "tsconfig.json: error: the file is UTF-16"},
		{"", "package.json", wide("{\r\n}"), "package.json: error: the file is UTF-16"},
	} {
		if got := outcome(t, factory(t, c.body, c.name, c.content)); !strings.Contains(got, c.want) {
			t.Errorf("%s with %q: got %s", c.name, c.content, got)
		}
	}
	f := factory(t, "", "run.ts", "#!/usr/bin/env node\nexport default () => () => { throw new Error('ran') }")
	f.module = "./run"
	if got := outcome(t, f); !strings.Contains(got, "run.ts:2:36: error: ran") {
		t.Errorf("with a #! line, got %s", got)
	}
}

func TestFiles(t *testing.T) {
	for body, want := range map[string]string{
		`require("./text.txt"); return s.mergeWith(s.url("./files"))`: "[files files/a rule.ts text.txt]",
		`require("./later/missing")`:                                  "[later rule.ts]",
	} {
		f := factory(t, body, "text.txt", "", "files/a", "", "unused.ts", "")
		outcome(t, f)
		dir, _ := filepath.EvalSymlinks(f.dir)
		if got := filepath.ToSlash(strings.ReplaceAll(fmt.Sprint(f.Files()), dir+string(filepath.Separator), "")); got != want {
			t.Errorf("%s: got %s", body, got)
		}
	}
}
