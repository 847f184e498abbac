// Files as people save them give the clean file's result, or a message that names the cause.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readSource } from "../../../bridge/project/source/graph.ts";
import { Source } from "../../../bridge/syntax/source.ts";
import { folderWith, proveText, table } from "../../prove.ts";

const CLEAN =
  "-- é\ndef größe (名: Nat) : Nat := 名 -- ∀\ntheorem t (α: Nat) :\n  größe α ≠ α ∧ 𝑥 = 0 := smt\n";
const read = (contents) => readSource(join(folderWith({ "a file.ert": contents }), "a file.ert"));
const outcome = async (contents) =>
  (await proveText(read(contents).text)).reports.map(({ name, code, line, column }) => [
    name,
    code,
    line,
    column,
  ]);
const expected = (column) => [
  ["größe", undefined, undefined, undefined],
  ["t", "scope", 4, column],
];

for (const [what, contents, column = 17] of [
  ["clean", CLEAN],
  ["a byte-order mark", `\uFEFF${CLEAN}`],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["UTF-16, little-endian", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["UTF-16, big-endian", Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16()],
  ["tabs", CLEAN.replaceAll(" ", "\t")],
  ["no-break spaces", CLEAN.replaceAll(" ", "\u00a0")],
  ["decomposed accents", CLEAN.normalize("NFD")],
  ["no last newline", CLEAN.trim()],
]) {
  test(what, async () => assert.equal(await outcome(contents), expected(column)));
}

test("a character outside the basic plane is one column", () => {
  const text = "𝔸\n𝔹 x𝔸y z";
  const { line, column, width } = new Source(text).place({
    start: text.indexOf("x"),
    end: text.indexOf(" z"),
  });
  assert.equal([line, column, width], [2, 3, 3]);
});

test("a legacy encoding", () =>
  assert.throws(
    () => read(Buffer.from("def a := 1\n-- caf\xe9\n", "latin1")),
    /line 2 is not UTF-8.*save it as UTF-8/,
  ));
test("UTF-16 with no mark", () =>
  assert.throws(() => read(Buffer.from("def a := 1", "utf16le")), /UTF-16 with no byte-order mark/));

table([
  ["def a := 2 − 1", "syntax", "(U+2212); did you mean `-`?"],
  ["def a ∥n: Nat∥ := 1", "syntax", "did you mean `‖`?"],
  ["theorem a : 1 ＝ 1 := rfl", "syntax", "did you mean `=`?"],
  ["def a := 1\u200b", "syntax", "U+200B, which is invisible"],
  [`def a := ${"9".repeat(10_001)}`, "syntax", "at most 10000 digits"],
]);

test.run();
