// `prove` and `check` on the 200 true linear goals, against Z3 alone on the same goals in the same run.
// Given a Coq file of the same goals, it times `coqc` on that too.
import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseFile } from "../../bridge/syntax/parser.ts";
import { unwrap } from "../../bridge/syntax/tree.ts";
import { folderWith } from "../prove.ts";
import { timeCommand, timeZ3 } from "./measure.ts";

const OPERATORS = {
  "≤": "<=",
  "≥": ">=",
  "≠": "distinct",
  "∧": "and",
  "∨": "or",
  "⇒": "=>",
  "-": "monus",
  "/": "div",
  "%": "mod",
};
const PRELUDE = `(define-fun monus ((a Int) (b Int)) Int (ite (<= b a) (- a b) 0))
(define-fun min ((a Int) (b Int)) Int (ite (<= a b) a b))
(define-fun max ((a Int) (b Int)) Int (ite (<= a b) b a))`;

function term(written) {
  const { kind, ...parts } = unwrap(written);
  if (kind === "binary")
    return `(${OPERATORS[parts.operator] ?? parts.operator} ${term(parts.left)} ${term(parts.right)})`;
  if (kind === "application") return `(${[parts.callee, ...parts.values].map(term).join(" ")})`;
  return kind === "prefix" ? `(not ${term(parts.operand)})` : `${parts.name ?? parts.value}`;
}

function script({ groups, statement }) {
  const lines = groups.flatMap(({ names, type }) =>
    type.name === "Nat"
      ? names.map(({ name }) => `(declare-const ${name} Int) (assert (<= 0 ${name}))`)
      : `(assert ${term(type)})`,
  );
  return [PRELUDE, ...lines, `(assert (not ${term(statement)}))`].join("\n");
}

const all = readFileSync(new URL("../acceptance/core/linear_goals.ert", import.meta.url), "utf8");
const text = all.replace(/^theorem bad_.*$/gm, "");
const file = join(folderWith({ "goals.ert": text }), "goals.ert");
const alone = await timeZ3(parseFile(text).map(script));
console.log(`Z3 alone: ${alone.unsatisfiable} unsatisfiable, ${alone.seconds.toFixed(2)} s`);
for (const [label, ...command] of [
  ["prove --fresh", "prove", "--fresh", file],
  ["prove again", "prove", file],
  ["check", "check", `${file}c`],
]) {
  const { seconds, megabytes, reports } = timeCommand(...command);
  const proved = reports.filter(({ status }) => status === "proved").length;
  console.log(
    `${label}: ${proved} proved, ${seconds.toFixed(2)} s, ${(seconds / alone.seconds).toFixed(2)} × Z3, ${megabytes.toFixed(0)} MB`,
  );
}
console.log(`certificate: ${(statSync(`${file}c`).size / 1e6).toFixed(2)} MB`);

if (process.argv[2] !== undefined) {
  const started = performance.now();
  const { status } = spawnSync("coqc", ["goals.v"], {
    cwd: folderWith({ "goals.v": readFileSync(process.argv[2]) }),
  });
  console.log(`coqc: status ${status}, ${((performance.now() - started) / 1000).toFixed(1)} s`);
}
