// The server keeps to what an editor announces, and to the order of the protocol.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../command.ts";
import { MODERN, startEditor } from "./client.ts";

const URI = "untitled:a";
const SOURCE =
  "theorem a (x: Nat) (idle: x < 9) : x ≤ x := smt\ntheorem b : 1 = 1 := ?goal\ndef c : Nat := 1 -- \\fun";

// biome-ignore format: a table
for (const [what, announced, expected] of [
  ["nothing", {},
    { provider: undefined, hover: "plaintext", tags: undefined, version: undefined, kinds: [12, 4, 1], action: [] }],
  ["a little", { textDocument: {
    hover: { contentFormat: ["plaintext", "markdown"] }, completion: { completionItemKind: { valueSet: [4, 21] } },
    publishDiagnostics: { tagSupport: { valueSet: [2] } }, codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } } },
    { provider: { codeActionKinds: ["quickfix"] }, hover: "plaintext", tags: undefined, version: undefined, kinds: [21, 4, undefined], action: ["title", "kind", "edit"] }],
  ["all", MODERN,
    { provider: { codeActionKinds: ["quickfix"] }, hover: "markdown", tags: [1], version: 1, kinds: [21, 20, 24], action: ["title", "kind", "isPreferred", "edit"] }],
]) {
  test(`an editor that announces ${what}`, async () => {
    const editor = await startEditor({ announced });
    const { diagnostics } = await editor.check(URI, SOURCE);
    const items = [...(await editor.ask("completion", URI, "1 -- ")), ...(await editor.ask("completion", URI, "\\fu▸n"))];
    const seen = {
      provider: editor.capabilities.codeActionProvider,
      hover: (await editor.ask("hover", URI, "?goal")).contents.kind,
      tags: diagnostics.find(({ severity }) => severity === 4).tags,
      version: editor.published.at(-1).version,
      kinds: ["a", "cons", "\\fun"].map((label) => items.find((item) => item.label === label).kind),
      action: Object.keys((await editor.actions(URI, "?goal"))[0] ?? {}),
    };
    assert.is(await editor.quit(), 0);
    assert.equal(seen, expected);
  });
}

test("with no code action literals a quick fix is a command, which holds for one version", async () => {
  const editor = await startEditor({ announced: { workspace: { applyEdit: true } } });
  const edits = [];
  editor.connection.onRequest("workspace/applyEdit", ({ edit }) => ({ applied: edits.push(edit) > 0 }));
  const execute = (command) =>
    editor.connection.sendRequest("workspace/executeCommand", command).catch(({ code }) => code);
  await editor.check(URI, SOURCE);
  const [action] = await editor.actions(URI, "?goal");
  const { codeActionProvider, executeCommandProvider } = editor.capabilities;
  assert.equal([codeActionProvider, executeCommandProvider.commands], [true, [action.command]]);
  assert.is(await execute(action), null);
  const expected = [{ changes: { [URI]: [{ range: editor.rangeOf(URI, "?goal"), newText: "β" }] } }];
  await editor.check(URI, `\n${SOURCE}`);
  assert.equal([await execute(action), await execute({ command: action.command })], [-32801, -32602]);
  assert.equal(edits, expected);
  await editor.quit();
});

const PARAMETERS = {
  initialize: { processId: null, rootUri: null, capabilities: {} },
  "textDocument/didOpen": {
    textDocument: { uri: URI, version: 1, text: "def c : Nat := 1", languageId: "ert" },
  },
  "textDocument/didClose": { textDocument: { uri: URI } },
  "textDocument/definition": { textDocument: { uri: URI }, position: { line: 0, character: 4 } },
};
const [OPEN, CLOSE, ASK] = Object.keys(PARAMETERS).slice(1);

// biome-ignore format: a table
for (const [methods, answers, status] of [
  [["initialize", OPEN, ASK, "shutdown", "exit"], ["result", "result", null], 0],
  [[ASK, "shutdown", "unheard/of", "exit"], [-32002, -32002, -32002], 1],
  [[OPEN, "initialize", ASK, "exit"], ["result", null], 1],
  [["initialize", "initialize", "unheard/of"], ["result", -32600, -32601], 1],
  [["initialize", OPEN, "shutdown", ASK, CLOSE, "shutdown", "initialize"], ["result", null, -32600, -32600, -32600], 0],
]) {
  test(`${methods.join(", ")} and the end of the input`, () => {
    const input = methods
      .map((method, id) => ({ jsonrpc: "2.0", method, params: PARAMETERS[method], ...([OPEN, CLOSE, "exit"].includes(method) || { id }) }))
      .map((message) => JSON.stringify(message))
      .map((text) => `Content-Length: ${text.length}\r\n\r\n${text}`)
      .join("");
    const run = spawnSync(process.execPath, [`${ROOT}/dist/cli/main.js`, "lsp"], { input, encoding: "utf8" });
    const seen = run.stdout.split(/Content-Length: \d+\r\n\r\n/).slice(1).map((text) => JSON.parse(text))
      // What is said of an open buffer comes at no fixed time.
      .filter(({ params }) => params?.diagnostics?.[0]?.code !== "pending")
      .sort((one, other) => one.id - other.id)
      .map(({ method, error, result }) => method ?? error?.code ?? (result && "result"));
    assert.equal([seen, run.status, run.stderr], [answers, status, ""]);
  });
}

test.run();
