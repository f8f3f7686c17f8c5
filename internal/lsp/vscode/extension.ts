// The VS Code extension: it runs one `smelt lsp` for all folders of a window.
import { dirname } from "node:path";
import { commands, type ExtensionContext, type LogOutputChannel, Uri, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findBinary } from "./binary";

const documentSelector = [
  // By name, since other extensions give a file such as base.css.liquid another language.
  { scheme: "file", pattern: "**/*.liquid" },
  // A schema may import any script or JSON file, so the server needs their unsaved text too.
  ...["json", "jsonc", "typescript", "javascript", "css"].map((language) => ({ scheme: "file", language })),
  { scheme: "smelt" },
];

let client: LanguageClient | undefined;
// Starts and stops take turns.
let pending = Promise.resolve();

async function locate(): Promise<string> {
  const configs = await workspace.findFiles("**/smelt.config.{ts,js,json}", "**/node_modules/**", 20);
  const open = workspace.textDocuments.map((document) => document.uri).filter((uri) => uri.path.endsWith(".liquid") && workspace.getWorkspaceFolder(uri));
  return findBinary({
    trusted: workspace.isTrusted,
    folders: (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    themes: [...open.map((uri) => dirname(uri.fsPath)), ...configs.map((uri) => dirname(uri.fsPath)).sort()],
    // The manifest restricts this setting: VS Code leaves out an untrusted workspace's value.
    configured: workspace.getConfiguration("smelt").get<string>("path") ?? "",
    path: process.env.PATH ?? "",
  });
}

async function stop(): Promise<void> {
  const old = client;
  client = undefined;
  await old?.dispose().catch(() => {}); // one that never started cannot be stopped
}

async function start(outputChannel: LogOutputChannel): Promise<void> {
  const command = await locate();
  outputChannel.info(`Running ${command}`);
  client = new LanguageClient("smelt", "Smelt", { command, args: ["lsp"] }, {
    documentSelector,
    outputChannel,
    uriConverters: {
      // VS Code would shorten the server's smelt:///baseline to smelt:/baseline.
      code2Protocol: (uri) => (uri.scheme === "smelt" ? `smelt://${uri.path}` : uri.toString()),
      protocol2Code: (text) => Uri.parse(text),
    },
  });
  await client.start();
}

export function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel("Smelt", { log: true });
  const restart = () =>
    (pending = pending
      .then(stop)
      .then(() => start(output))
      .catch((error: Error) => void window.showErrorMessage(error.message)));
  context.subscriptions.push(
    output,
    commands.registerCommand("smelt.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("smelt.path") && restart()),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return pending.then(stop);
}
