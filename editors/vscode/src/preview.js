// The preview: a read-only document beside a template, which follows every edit.

const path = require("path");
const vscode = require("vscode");

const SCHEME = "tplgen-preview";
const PAUSE_MILLISECONDS = 150;

// A preview's URI ends in the output's name, which selects its colours. Its query is the template's URI.
class Previews {
  constructor(client) {
    this.client = client;
    this.modules = new Map(); // by template: the one that the user chose
    this.texts = new Map(); // by template: the last text that rendered
    this.changed = new vscode.EventEmitter();
    this.onDidChange = this.changed.event;
  }

  async render(template) {
    await vscode.workspace.openTextDocument(vscode.Uri.parse(template)); // its tab may have been closed
    const parameters = { command: "tplgen.preview", arguments: [template, this.modules.get(template) ?? ""] };
    const result = await (await this.client()).sendRequest("workspace/executeCommand", parameters);
    return result ?? { modules: [], files: [], errors: [] }; // a later request has replaced this one
  }

  async provideTextDocumentContent({ query: template }) {
    const { module, files, errors } = await this.render(template);
    if (module && !errors.length) {
      const heading = (file) => (files.length > 1 ? `==> ${file.path} <==\n` : "");
      this.texts.set(template, files.map((file) => heading(file) + file.text).join("\n"));
    }
    return [...errors, this.texts.get(template) ?? ""].join("\n");
  }

  async show(template, viewColumn) {
    const { files } = await this.render(template);
    const name = `/Preview ${path.posix.basename(files[0]?.path ?? "")}`.trim();
    const uri = vscode.Uri.from({ scheme: SCHEME, path: name, query: template });
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true });
  }

  async chooseModule(template, viewColumn) {
    const { modules, errors } = await this.render(template);
    if (errors.length && !modules.length) {
      throw new Error(errors[0]);
    }
    const chosen = await vscode.window.showQuickPick(modules, { placeHolder: "The module to preview" });
    if (chosen) {
      this.modules.set(template, chosen);
      await this.show(template, viewColumn);
    }
  }

  refreshSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const open = vscode.workspace.textDocuments.filter((document) => document.uri.scheme === SCHEME);
      open.forEach((document) => this.changed.fire(document.uri));
    }, PAUSE_MILLISECONDS);
  }
}

// `client` returns a promise of the language client.
function registerPreview(client) {
  const previews = new Previews(client);
  const command = (name, action) =>
    vscode.commands.registerTextEditorCommand(name, ({ document: { uri }, viewColumn }) => {
      const target = uri.scheme === SCHEME ? [uri.query, viewColumn] : [uri.toString(), vscode.ViewColumn.Beside];
      action(...target).catch((error) => vscode.window.showErrorMessage(`No preview: ${error.message}`));
    });
  return [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, previews),
    vscode.workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === "file" && previews.refreshSoon()),
    command("tplgen.showPreview", (...target) => previews.show(...target)),
    command("tplgen.chooseModule", (...target) => previews.chooseModule(...target)),
  ];
}

module.exports = { registerPreview };
