// `ert-auto lsp`: the protocol. This thread reads only syntax, and so it answers while another proves.

import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  createConnection,
  type Location,
  MarkupKind,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { DEFAULT_TIMEOUT } from "../status.ts";
import { completionsAt } from "./completion.ts";
import type { Document } from "./document.ts";
import { Files, keyOf } from "./files.ts";
import { hoverAt } from "./hover.ts";
import { Sight, tokenAt, tokensOf } from "./names.ts";
import { Scheduler } from "./scheduler.ts";
import { Text } from "./text.ts";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  definitionProvider: true,
  completionProvider: { triggerCharacters: ["\\"] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** Each may take seconds, and a selection can have any number. */
const MOST_HOLES = 4;

/** Serves until the editor says `exit`, closes the input or ends. */
export function serve(version: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  const [buffers, files] = [new TextDocuments(TextDocument), new Files()];
  const publish = (document: Document): void => {
    const where = { uri: document.text.uri, version: document.version };
    void connection.sendDiagnostics({ ...where, diagnostics: document.diagnostics() });
    if (document.stage !== "done") return;
    const declarations = document.placed.map(({ finding: { name, status } }) => ({ name, status }));
    void connection.sendNotification("$/ert/checked", { ...where, declarations, judged: document.judged });
  };
  let scheduler = new Scheduler(files, DEFAULT_TIMEOUT, publish);
  let [isMarkdown, isShutDown] = [true, false];

  connection.onInitialize(({ capabilities, initializationOptions }) => {
    const timeout: unknown = initializationOptions?.timeout;
    if (typeof timeout === "number" && timeout > 0) scheduler = new Scheduler(files, timeout, publish);
    isMarkdown = capabilities?.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? true;
    return { capabilities: CAPABILITIES, serverInfo: { name: "ert-auto", version } };
  });
  connection.onShutdown(() => {
    isShutDown = true;
    scheduler.close();
  });
  process.on("exit", () => scheduler.close());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      scheduler.close();
      process.kill(process.pid, signal);
    });
  }

  buffers.onDidChangeContent(({ document }) => {
    const { uri } = document;
    const key = files.open.get(uri)?.key ?? keyOf(uri);
    if (!isShutDown) scheduler.update(new Text(uri, key, document.getText()), document.version);
  });
  buffers.onDidClose(({ document: { uri } }) => {
    scheduler.remove(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes) scheduler.touch(keyOf(uri));
  });

  const atPosition =
    <Result>(answer: (text: Text, offset: number) => Result) =>
    ({ textDocument, position }: TextDocumentPositionParams): Result | null => {
      const text = files.open.get(textDocument.uri);
      return text === undefined ? null : answer(text, text.offsetOf(position));
    };
  connection.onHover(atPosition((text, offset) => hoverAt(files, scheduler, text, offset, isMarkdown)));
  connection.onDefinition(atPosition((text, offset) => definitionAt(files, text, offset)));
  connection.onCompletion(atPosition((text, offset) => completionsAt(files, text, offset)));
  connection.onCodeAction((request, token) => fillings(scheduler, request, token));
  buffers.listen(connection);
  connection.listen();
}

function definitionAt(files: Files, text: Text, offset: number): Location | null {
  const [item, token] = [text.itemAt(offset), tokenAt(text, offset)];
  if (item?.kind === "import" && token !== undefined) {
    const imported = files.imported(text, item.path);
    return imported ? { uri: imported.uri, range: imported.rangeOf({ start: 0, end: 0 }) } : null;
  }
  const referent = token?.kind === "name" ? new Sight(files, text, offset).referentOf(token) : undefined;
  if (referent === undefined) return null;
  const [home, { name }] = "local" in referent ? [text, referent.local] : [referent.text, referent.heading];
  return { uri: home.uri, range: home.rangeOf(name) };
}

async function fillings(
  scheduler: Scheduler,
  { textDocument, range, context }: CodeActionParams,
  token: CancellationToken,
): Promise<CodeAction[]> {
  const document = scheduler.documentAt(textDocument.uri);
  const isWanted = context?.only?.some((kind) => CodeActionKind.QuickFix.startsWith(kind)) ?? true;
  if (document === undefined || !isWanted) return [];
  const { text, epoch } = document;
  const [from, to] = [text.offsetOf(range.start), text.offsetOf(range.end)];
  const holes = text.items
    .filter(({ kind, start, end }) => kind !== "broken" && start <= to && from <= end)
    .flatMap((item) => tokensOf(text, item))
    .filter(({ kind, start, end }) => kind === "hole" && start <= to && from <= end)
    .slice(0, MOST_HOLES);
  const found = await Promise.all(
    holes.map(({ start, end }) => scheduler.fill(document, { start, end }, token)),
  );
  return holes.flatMap((hole, position) => {
    const newText = found[position];
    if (newText === undefined || document.epoch !== epoch) return [];
    return {
      title: `Fill ${hole.text} with ${newText.trim()}`,
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      edit: { changes: { [text.uri]: [{ range: text.rangeOf(hole), newText }] } },
    };
  });
}
