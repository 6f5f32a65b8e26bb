// Starts `diagrammar lsp` for language files and diagrams. The server does everything else.
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const command = workspace.getConfiguration("diagrammar").get("path", "diagrammar");
  const settings = workspace.createFileSystemWatcher("**/{diagrammar.toml,*.mg,*.xpg}");
  const client = new LanguageClient(
    "diagrammar",
    "Diagrammar",
    { command, args: ["lsp"] },
    {
      documentSelector: [
        { language: "diagrammar" },
        // By ending too, since VS Code knows Mermaid and DOT only through other extensions.
        { scheme: "file", pattern: "**/*.{mmd,mermaid,dot,gv,md,markdown,mdx,qmd}" },
        ...["markdown", "mermaid", "dot"].map((language) => ({ scheme: "untitled", language })),
      ],
      synchronize: { fileEvents: settings },
    },
  );
  context.subscriptions.push(settings, client);
  await client.start();
};
