// Starts one server for specs, and one for each language in the setting `lexgen.languages`.
"use strict";
const { workspace } = require("vscode"), { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context @returns {void} */
exports.activate = function (context) {
  const settings = workspace.getConfiguration("lexgen");
  const own = settings.get("languages").map(({ spec, files }) => ({ args: ["lsp", spec], filter: { pattern: files } }));
  for (const { args, filter } of [{ args: ["lsp"], filter: { language: "lexgen" } }, ...own]) {
    const name = ["lexgen", ...args].join(" ");
    const client = new LanguageClient(name, { command: settings.get("command"), args }, { documentSelector: [filter] });
    context.subscriptions.push(client);
    client.start();
  }
};
