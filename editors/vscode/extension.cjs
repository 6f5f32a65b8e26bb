// Starts `diagrammar lsp` for language files. The server does everything else.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const command = workspace.getConfiguration("diagrammar").get("path", "diagrammar");
  const client = new LanguageClient(
    "diagrammar",
    "Diagrammar",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "diagrammar" }] },
  );
  context.subscriptions.push(client);
  await client.start();
};
