// An editor, as far as the protocol goes: the built server in a process of its own, over its standard streams.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createMessageConnection } from "vscode-languageserver/node.js";
import { ROOT } from "../command.ts";

/** All that the server can make use of. */
export const MODERN = {
  workspace: { applyEdit: true },
  textDocument: {
    hover: { contentFormat: ["markdown", "plaintext"] },
    completion: { completionItemKind: { valueSet: Array.from({ length: 25 }, (_, kind) => kind + 1) } },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } },
      isPreferredSupport: true,
    },
    publishDiagnostics: { tagSupport: { valueSet: [1, 2] }, versionSupport: true },
  },
};

export async function startEditor({
  options = {},
  env = process.env,
  flags = ["--stdio"],
  announced = MODERN,
} = {}) {
  const child = spawn(process.execPath, [`${ROOT}/dist/cli/main.js`, "lsp", ...flags], { env });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const [texts, versions, published, checked, watchers] = [new Map(), new Map(), [], [], new Set()];
  let errors = "";
  child.stderr.on("data", (chunk) => {
    errors += chunk;
  });
  const collect = (list) => (message) => {
    list.push(message);
    for (const watcher of watchers) watcher();
  };
  connection.onNotification("textDocument/publishDiagnostics", collect(published));
  connection.onNotification("$/ert/checked", collect(checked));
  connection.listen();
  process.on("exit", () => child.kill());
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: null,
    capabilities: announced,
    initializationOptions: options,
  });
  await connection.sendNotification("initialized", {});

  /** The first message of a list, from now on, that passes a test. */
  const next = (list, test) => {
    const from = list.length;
    return new Promise((resolve) => {
      const watcher = () => {
        const found = list.slice(from).find(test);
        if (found !== undefined && watchers.delete(watcher)) resolve(found);
      };
      watchers.add(watcher);
    });
  };
  const editor = {
    child,
    connection,
    capabilities,
    published,
    exited: once(child, "exit"),
    errors: () => errors,
    nextDiagnostics: (uri, test) => next(published, (each) => each.uri === uri && test(each.diagnostics)),
    /** The verdicts when the buffer has next been checked to its end. */
    async nextCheck(uri) {
      const { declarations, judged } = await next(
        checked,
        (each) => each.uri === uri && each.version === versions.get(uri),
      );
      const { diagnostics } = published.findLast((each) => each.uri === uri);
      const statuses = Object.fromEntries(declarations.map(({ name, status }) => [name, status]));
      return { statuses, judged, diagnostics };
    },
    /** Opens a buffer, or replaces its text. */
    type(uri, text) {
      const version = (versions.get(uri) ?? 0) + 1;
      versions.set(uri, version);
      texts.set(uri, text);
      return version === 1
        ? connection.sendNotification("textDocument/didOpen", {
            textDocument: { uri, version, text, languageId: "ert" },
          })
        : connection.sendNotification("textDocument/didChange", {
            textDocument: { uri, version },
            contentChanges: [{ text }],
          });
    },
    check(uri, text) {
      editor.type(uri, text);
      return editor.nextCheck(uri);
    },
    /** Replaces a part of a buffer, sending only that. */
    edit(uri, part, text) {
      const contentChanges = [{ range: editor.rangeOf(uri, part), text }];
      versions.set(uri, versions.get(uri) + 1);
      texts.set(
        uri,
        texts.get(uri).replace(part, () => text),
      );
      const textDocument = { uri, version: versions.get(uri) };
      connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
      return editor.nextCheck(uri);
    },
    close(uri) {
      versions.delete(uri);
      return connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
    },
    /** Of the first occurrence of some text. With `▸` in it, the range starts there. */
    rangeOf(uri, marked) {
      const [text, part] = [texts.get(uri), marked.replace("▸", "")];
      const start = text.indexOf(part);
      if (start < 0) throw new Error(`the buffer has no ${part}`);
      const at = (offset) => {
        const lines = text.slice(0, offset).split(/\r\n?|\n/);
        return { line: lines.length - 1, character: lines.at(-1).length };
      };
      return { start: at(start + Math.max(0, marked.indexOf("▸"))), end: at(start + part.length) };
    },
    ask: (method, uri, marked) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position: editor.rangeOf(uri, marked).start,
      }),
    hover: async (uri, marked) => (await editor.ask("hover", uri, marked))?.contents.value,
    actions: (uri, marked, ...token) =>
      connection.sendRequest(
        "textDocument/codeAction",
        { textDocument: { uri }, range: editor.rangeOf(uri, marked), context: { diagnostics: [] } },
        ...token,
      ),
    /** The exit status. */
    async quit() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [status] = await editor.exited;
      connection.dispose();
      return status;
    },
  };
  return editor;
}
