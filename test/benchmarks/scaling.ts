// Start-up against `node -e 0`, and the cost of ten times the input. An argument is a pattern for the shapes to run.
import { join } from "node:path";
import { folderWith } from "../prove.ts";
import { MAIN, median, timeCommand, timeNode } from "./measure.ts";

const fileWith = (text) => join(folderWith({ "a.ert": text }), "a.ert");
const range = (count, each) => Array.from({ length: count }, (_, index) => each(index));

const one = fileWith("theorem halves (x: Nat) (h: x % 2 = 0) : x / 2 + x / 2 = x := smt");
timeNode(MAIN, "prove", one);
const rounds = range(21, () =>
  [
    ["-e", "0"],
    [MAIN, "check", `${one}c`],
    [MAIN, "prove", one],
  ].map((values) => timeNode(...values).seconds),
);
const [bare, check, again] = range(3, (column) => median(rounds.map((round) => round[column])));
console.log(
  `node -e 0: ${(1000 * bare).toFixed(0)} ms; check: ${(check / bare).toFixed(1)} ×; prove again: ${(again / bare).toFixed(1)} ×`,
);

const variables = (count, type) => `(${range(count + 1, (index) => `x${index}`).join(" ")}: ${type})`;
const links = (count, relation) =>
  range(count, (index) => `(h${index}: x${index} ${relation} x${index + 1})`).join(" ");
const block = (statement) => (count) =>
  `def f (n: Nat) : Nat := do var s = n; ${range(count, statement).join("\n")} return s; end`;
const inLoop = (statement) => (count) =>
  block(() => `for i in 0 .. n do ${range(count, statement).join("\n")} end`)(1);
const SHAPES = [
  ["assignments", 200, block((index) => `s := s + ${index};`)],
  ["ifs", 50, block((index) => `if s < ${index} then s := s + 2; else s := s - 1; end`)],
  [
    "ifs that may return",
    50,
    block((index) => `if s = ${index} then return 0; elif s < n then s := s + 1; end`),
  ],
  ["ifs in a loop", 20, inLoop((index) => `if s < ${index} then s := s + i; end`)],
  ["ifs that may break", 20, inLoop((index) => `if s = ${index} then break; end s := s + 1;`)],
  ["fors", 20, block((index) => `for i in 0 .. n do s := s + ${index}; end`)],
  ["whiles", 5, block((index) => `var i = ${index}; while i < n do s := s + i; i := i + 1; end`)],
  [
    "theorems",
    100,
    (count) =>
      range(count, (index) => `theorem t${index} (x y: Nat) (h: x + ${index} < y) : x ≤ y := smt`).join("\n"),
  ],
  [
    "hypotheses, one needed",
    1000,
    (count) => `theorem t ${variables(count, "Nat")} ${links(count, "≤")} : x0 ≤ x1 + 1 := smt`,
  ],
  [
    "a chain of equations",
    1000,
    (count) => `theorem t [A] ${variables(count, "A")} ${links(count, "=")} : x0 = x${count} := smt`,
  ],
  [
    "a chain of inequalities",
    100,
    (count) => `theorem t ${variables(count, "Nat")} ${links(count, "<")} : x0 < x${count} := smt`,
  ],
  ...[10, 100].map((fields) => [
    "fields of a record",
    fields,
    (count) =>
      `record R := ${range(count, (index) => `(f${index}: Nat)`).join(" ")}
      def made (n: Nat) : {r: R | r.f1 = n + 1} := {${range(count, (index) => `f${index} := n + ${index}`).join(", ")}}
      def bumped (r: R) : {s: R | s.f0 = r.f0 + 1 ∧ s.f${count - 1} = r.f${count - 1}} := {r with f0 := r.f0 + 1}
      theorem kept (n: Nat) : (bumped (made n)).f2 = n + 2 := smt`,
  ]),
  ...[
    ["constructors", "T"],
    ["constructors of a nested datatype", "List T"],
  ].map(([label, field]) => [
    label,
    10,
    (count) =>
      `data T := leaf ${range(count, (index) => `| c${index} (n: Nat) (inner: ${field})`).join(" ")}
      def number (t: T) : Nat := match t with | leaf => 0 ${range(count, (index) => `| c${index} n _ => n`).join(" ")} end
      theorem first : number leaf = 0 := smt`,
  ]),
  [
    "a chain of haves",
    1000,
    (count) =>
      `theorem t (a b: Nat) (h0: a = b) : a = b := ${range(count, (index) => `have h${index + 1} := symm h${index} in`).join(" ")} h${count}`,
  ],
];

for (const [label, count, text] of SHAPES.filter(([name]) => new RegExp(process.argv[2] ?? "").test(name))) {
  const [small, large] = [count, 10 * count].map((size) => {
    const file = fileWith(text(size));
    return [timeCommand("prove", "--fresh", "--timeout", "30", file), timeCommand("check", `${file}c`)];
  });
  const growth = (index) => {
    const [before, after] = [small[index], large[index]];
    if (after.reports.length === 0 || after.reports.some(({ status }) => status !== "proved"))
      return `fails after ${after.seconds.toFixed(1)} s`;
    return `${after.seconds.toFixed(1)} s, ×${(after.seconds / before.seconds).toFixed(1)} time, ×${(after.megabytes / before.megabytes).toFixed(1)} memory`;
  };
  console.log(`${label}, ${count} → ${10 * count}: prove ${growth(0)}; check ${growth(1)}`);
}
