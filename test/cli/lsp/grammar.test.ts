// The TextMate grammar, run by the engine that VS Code has.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "uvu";
import * as assert from "uvu/assert";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { filesAt } from "../../../bridge/host/folders.ts";
import { tokenize } from "../../../bridge/syntax/lexer.ts";
import { TACTIC_NAMES } from "../../../bridge/tactics/registry.ts";
import { ROOT } from "../command.ts";

const FOLDER = `${ROOT}/cli/lsp/vscode`;
const read = (name) => JSON.parse(readFileSync(`${FOLDER}/${name}`, "utf8"));
const { contributes, main } = read("package.json");
await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => read(contributes.grammars[0].path),
}).loadGrammar(contributes.grammars[0].scopeName);

/** Each piece that has a scope, as its text and that scope. */
function scoped(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes.at(-1)]);
  });
}

for (const [source, expected] of [
  ["theorem a.b' : ⊤ := ?goal", "theorem storage, a.b' entity, ⊤ constant, := keyword, ?goal invalid"],
  ["@[opaque] def f := @g", "@[opaque storage, def storage, f entity, := keyword, @ keyword"],
  [
    "do var x = y; for i in a .. b invariant p do break; end",
    "do keyword, var keyword, = keyword, for keyword, in keyword, .. keyword, invariant keyword, do keyword, break keyword, end keyword",
  ],
  ["var (index: T) | while (body: T)", "| keyword"],
  ["data T -- smt", "data storage, T entity, -- smt comment"],
  ["λx, β_ty smt_fact x1 my.end Nat.equal define 12", "λ keyword, β_ty support, 12 constant"],
  ["/-/-\n-/def-/if", "/- comment, /- comment, -/ comment, def comment, -/ comment, if keyword"],
  ['import "a--b" a /\\ b', 'import keyword, "a--b" string, /\\ keyword'],
]) {
  test(source, () => {
    assert.is(
      scoped(source)
        .map(([text, scope]) => `${text} ${scope.split(".")[0]}`)
        .join(", "),
      expected,
    );
  });
}

test("it knows every tactic of the registry", () => {
  const words = TACTIC_NAMES.flatMap((name) => [name, `Std.${name}`]);
  assert.equal(
    scoped(words.join(" ")),
    words.map((word) => [word, "support.function.tactic.ert"]),
    "add the tactic to cli/lsp/vscode/ert.tmLanguage.json",
  );
});

test("it finds the numerals and the declarations that the lexer finds", () => {
  for (const file of filesAt(`${ROOT}/test/acceptance/programs`, ".ert")) {
    const text = readFileSync(file, "utf8");
    const found = scoped(text).filter(([, scope]) => /^(?:constant\.numeric|storage)/.test(scope));
    const lexed = tokenize(text).filter(
      ({ kind, text }) => kind === "numeral" || /^(?:def|theorem|type|prop|data)$/.test(text),
    );
    assert.equal(
      found.map(([piece]) => piece),
      lexed.map((token) => token.text),
      file,
    );
  }
});

test("the extension's files are there, and its words are the language's", () => {
  assert.ok(existsSync(`${FOLDER}/${main}`));
  const { pattern, flags } = read(contributes.languages[0].configuration).wordPattern;
  assert.equal("λx', Array.get \\to ?h".match(new RegExp(pattern, `g${flags}`)), [
    "x'",
    "Array.get",
    "\\to",
    "?h",
  ]);
});

test.run();
