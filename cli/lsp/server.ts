// `ert-auto lsp`: the protocol. This thread reads only syntax, and so it answers while another proves.

import {
  type Location,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { endBy, SIGNALS } from "../signals.ts";
import { DEFAULT_TIMEOUT } from "../status.ts";
import { actionCapabilities, actionsAt, editOf } from "./actions.ts";
import { Client } from "./client.ts";
import { completionsAt } from "./completion.ts";
import type { Document } from "./document.ts";
import { Files, keyOf } from "./files.ts";
import { hoverAt } from "./hover.ts";
import { connect } from "./lifecycle.ts";
import { referenceAt } from "./members.ts";
import { tokenAt, VisibleNames } from "./names.ts";
import { Scheduler } from "./scheduler.ts";
import { Text } from "./text.ts";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  definitionProvider: true,
  completionProvider: { triggerCharacters: ["\\"] },
};

/** Serves until the editor says `exit`, closes the input or ends. */
export function serve(version: string): void {
  const connection = connect();
  let client = new Client({});
  const [buffers, files] = [new TextDocuments(TextDocument), new Files()];
  const publish = (document: Document): void => {
    const where = { uri: document.text.uri, version: document.version };
    void connection.sendDiagnostics(client.diagnostics(where.uri, where.version, document.diagnostics()));
    if (document.stage !== "done") return;
    const declarations = document.placed.map(({ finding: { name, status } }) => ({ name, status }));
    void connection.sendNotification("$/ert/checked", { ...where, declarations, judged: document.judged });
  };
  let scheduler = new Scheduler(files, DEFAULT_TIMEOUT, publish);

  connection.onInitialize(({ capabilities, initializationOptions }) => {
    const timeout: unknown = initializationOptions?.timeout;
    scheduler.close();
    scheduler = new Scheduler(
      files,
      typeof timeout === "number" && timeout > 0 ? timeout : DEFAULT_TIMEOUT,
      publish,
    );
    client = new Client(capabilities ?? {});
    return {
      capabilities: { ...CAPABILITIES, ...actionCapabilities(client) },
      serverInfo: { name: "ert-auto", version },
    };
  });
  connection.onShutdown(() => scheduler.close());
  process.on("exit", () => scheduler.close());
  for (const signal of SIGNALS) {
    process.once(signal, () => {
      scheduler.close();
      endBy(signal);
    });
  }

  buffers.onDidChangeContent(({ document }) => {
    scheduler.update(new Text(document.uri, keyOf(document.uri), document.getText()), document.version);
  });
  buffers.onDidClose(({ document: { uri } }) => {
    scheduler.remove(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) scheduler.touch(keyOf(uri));
    scheduler.poll();
  });

  const atPosition =
    <Result>(answer: (text: Text, offset: number) => Result) =>
    ({ textDocument, position }: TextDocumentPositionParams): Result | null => {
      const text = files.open.get(textDocument.uri);
      return text === undefined ? null : answer(text, text.offsetOf(position));
    };
  connection.onHover(
    atPosition((text, offset) => hoverAt(files, scheduler, text, offset, client.prefersMarkdown)),
  );
  connection.onDefinition(atPosition((text, offset) => definitionAt(files, text, offset)));
  connection.onCompletion(
    atPosition((text, offset) => completionsAt(files, text, offset).map((item) => client.completion(item))),
  );
  connection.onCodeAction((request, token) => actionsAt(scheduler, client, request, token));
  connection.onExecuteCommand(async (request) => {
    await connection.workspace.applyEdit({ edit: editOf(scheduler, client, request) });
  });
  buffers.listen(connection);
  connection.listen();
}

function definitionAt(files: Files, text: Text, offset: number): Location | null {
  const [item, token] = [text.itemAt(offset), tokenAt(text, offset)];
  if (item?.kind === "import" && token !== undefined) {
    const imported = files.imported(text.path, item.path)?.text;
    return imported ? { uri: imported.uri, range: imported.rangeOf({ start: 0, end: 0 }) } : null;
  }
  const referent =
    token?.kind === "name"
      ? referenceAt(new VisibleNames(files, text, offset), text, token, offset).referent
      : undefined;
  if (referent === undefined) return null;
  const [home, { name }] = "local" in referent ? [text, referent.local] : [referent.text, referent.heading];
  return { uri: home.uri, range: home.rangeOf(name) };
}
