// The VS Code extension: starts `ert-auto lsp` for the buffers of the language.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { launchOf } = require("./launch.cjs");

let client;

exports.activate = () => {
  const { command, timeout } = workspace.getConfiguration("ert");
  const options = { documentSelector: [{ language: "ert" }], initializationOptions: { timeout } };
  client = new LanguageClient("ert", "ert-auto", launchOf(command), options);
  return client.start();
};

exports.deactivate = () => client?.stop();
