// Opens a file in a language server, "smelt" or "shopify", and prints as JSON what the server does there:
//
//   language-server.ts SERVER FILE TEXT...
//
// It asks for completions and for a rename at the end of each TEXT's first occurrence in the file.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { startServer } from "@shopify/theme-language-server-node";
import * as lsp from "vscode-languageserver-protocol/node.js";
import "./offline";

async function ask(command: string, args: string[], file: string, places: string[]): Promise<void> {
  // With NODE_ENV=test, Shopify's server does not start the Shopify CLI.
  const server = spawn(command, args, { env: { ...process.env, NODE_ENV: "test" }, stdio: ["pipe", "pipe", "ignore"] });
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  const text = readFileSync(file, "utf8");
  const textDocument = { uri: pathToFileURL(file).href };
  const findings = new Promise<lsp.Diagnostic[]>((resolve) => {
    connection.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => {
      if (uri === textDocument.uri && diagnostics.length > 0) resolve(diagnostics);
    });
  });
  connection.listen();
  await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: process.pid,
    rootUri: pathToFileURL(".").href,
    capabilities: { workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } } },
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});
  await connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: { ...textDocument, languageId: "liquid", version: 1, text } });

  const lines = (await findings).map(({ range }) => range.start.line + 1);
  const completions: Record<string, string[]> = {};
  const renamed: Record<string, string[]> = {};
  for (const place of places) {
    const before = text.slice(0, text.indexOf(place) + place.length).split("\n");
    const position = { line: before.length - 1, character: before.at(-1)?.length ?? 0 };
    const offered = (await connection.sendRequest(lsp.CompletionRequest.type, { textDocument, position })) ?? [];
    completions[place] = (Array.isArray(offered) ? offered : offered.items).map(({ label }) => label);
    const edit = await connection.sendRequest(lsp.RenameRequest.type, { textDocument, position, newName: "renamed" }).catch(() => null);
    const edited = edit?.documentChanges?.filter(lsp.TextDocumentEdit.is).map((change) => change.textDocument.uri);
    renamed[place] = (edited ?? Object.keys(edit?.changes ?? {})).map((uri) => uri.slice(pathToFileURL("./").href.length));
  }
  console.log(JSON.stringify({ lines, completions, renamed }));
  server.kill();
}

const [, self = "", name, file = "", ...places] = process.argv;
if (name === "smelt") await ask("smelt", ["lsp"], file, places);
else if (name === "shopify") await ask(process.execPath, [self], file, places);
else startServer();
