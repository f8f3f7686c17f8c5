//go:build e2e && unix

package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
)

// loadExtension activates the packed extension in a VS Code that has only a workspace, where
// every other member is a class that does nothing. It prints what the extension logs or shows.
const loadExtension = `
const Module = require("node:module"), load = Module._load;
const anything = (known) => new Proxy(known, { get: (_, key) => key in known ? known[key] : class {} });
const say = (text) => { console.log(text); process.exit(); }, nothing = () => {};
const vscode = anything({
	commands: { registerCommand: nothing },
	window: { createOutputChannel: () => ({ info: say }), showErrorMessage: say },
	workspace: {
		isTrusted: process.argv[1] === "trusted", workspaceFolders: [{ uri: { fsPath: process.cwd() } }], textDocuments: [],
		findFiles: async () => [], getConfiguration: () => new Map(), onDidGrantWorkspaceTrust: nothing, onDidChangeConfiguration: nothing,
	},
	__esModule: true,
});
Module._load = (name, ...rest) => name === "vscode" ? vscode : load(name, ...rest);
process.env.PATH = "";
require(process.argv[2]).activate({ subscriptions: [] });
`

// testExtension checks the .vsix in dist against a project that has the release installed.
func testExtension(t *testing.T, dist string, p project) {
	names, _ := filepath.Glob(filepath.Join(dist, "*.vsix"))
	if len(names) != 1 {
		t.Fatalf("the release has the extensions %v", names)
	}
	archive, err := os.ReadFile(names[0])
	treetest.Must(t, err)
	files, dir := unpack(t, names[0], archive), t.TempDir()
	treetest.Must(t, os.CopyFS(dir, files))

	type identity struct {
		Name      string `xml:"Id,attr"`
		Publisher string `xml:",attr"`
		Version   string `xml:",attr"`
	}
	var outer struct {
		Identity identity `xml:"Metadata>Identity"`
	}
	var inner struct {
		identity
		Capabilities struct {
			UntrustedWorkspaces struct{ RestrictedConfigurations []string }
		}
	}
	treetest.Must(t, xml.Unmarshal(files["extension.vsixmanifest"].Data, &outer))
	treetest.Must(t, json.Unmarshal(files["extension/package.json"].Data, &inner))
	if outer.Identity != inner.identity || filepath.Base(names[0]) != "smelt-"+inner.Version+".vsix" {
		t.Errorf("%s says that it is %v and %v", names[0], outer.Identity, inner.identity)
	}
	if got := inner.Capabilities.UntrustedWorkspaces.RestrictedConfigurations; len(got) != 1 || got[0] != "smelt.path" {
		t.Errorf("an untrusted workspace may set all but %v", got)
	}
	p.expect(t, 0, `"`+inner.Publisher+"."+inner.Name+`"`, "cat", ".vscode/extensions.json")

	dir = filepath.Join(dir, "extension")
	p.expect(t, 0, "License.txt", "grep", "^vscode-languageclient ", filepath.Join(dir, "THIRD-PARTY-NOTICES.txt"))
	p.expect(t, 0, filepath.Join("node_modules", host().npmName(), "smelt")+"\n", "node", "-e", loadExtension, "trusted", dir)
	p.expect(t, 0, "only once you trust it", "node", "-e", loadExtension, "untrusted", dir)
}
