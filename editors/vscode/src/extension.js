// Starts `tplgen lsp`, and starts it again when its settings or the folder's trust change.

const fs = require("fs");
const path = require("path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { registerPreview } = require("./preview");

let client;
let ready = Promise.resolve();

function activate(context) {
  const output = vscode.window.createOutputChannel("tplgen");
  const restart = () => (ready = ready.then(() => start(context, output)));
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("tplgen.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("tplgen") && restart()),
    ...registerPreview(() => ready.then(() => client)),
  );
  restart();
}

async function start(context, outputChannel) {
  await deactivate();
  // Any file may be a model or an output, so the server sees them all.
  const documentSelector = [{ scheme: "file" }, { scheme: "untitled", language: "clarion-template" }];
  const server = serverCommand(context);
  client = new LanguageClient("tplgen", "tplgen", server, { documentSelector, outputChannel });
  try {
    await client.start();
  } catch {
    const advice = "Install tplgen with its lsp extra, or set tplgen.path.";
    vscode.window.showErrorMessage(`Cannot start "${server.command} lsp". ${advice}`);
  }
}

function serverCommand(context) {
  const settings = vscode.workspace.getConfiguration("tplgen");
  // Nothing is started from an untrusted folder, nor in it: Windows looks there for programs first.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0].uri.fsPath : undefined;
  const cwd = folder ?? context.extensionPath;
  const inVenv = path.join(cwd, ".venv", process.platform === "win32" ? "Scripts/tplgen.exe" : "bin/tplgen");
  const command = settings.get("path") || (fs.existsSync(inVenv) ? inVenv : "tplgen");
  const flags = Object.entries({ runFunctions: "--run-functions", runFormatters: "--run-formatters" })
    .filter(([setting]) => folder && settings.get(setting))
    .map(([, flag]) => flag);
  return { command, args: ["lsp", ...flags], options: { cwd } };
}

async function deactivate() {
  await client?.stop().catch(() => {}); // it may never have started
}

module.exports = { activate, deactivate };
