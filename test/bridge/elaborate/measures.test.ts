// Measures that are found, calls under `map` and its kin, and `mutual` groups: from `prove` to extraction.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { chooseMeasures } from "../../../bridge/elaborate/recursion/ranking.ts";
import { explainFile } from "../../../bridge/explain/explanation.ts";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { proveFile } from "../../../bridge/project/proving/prove.ts";
import { folderWith, proveText, stdlib, verdictOf, z3 } from "../../prove.ts";
import { compile, extracted } from "../extract/compile.ts";

const ROSE = "data Rose (A: Type) := node (value: A) (children: List (Rose A))";
const PARITY = `mutual
def even (n: Nat) : Bool := match n with | 0 => true | k + 1 => odd k end
def odd (n: Nat) : Bool := match n with | 0 => false | k + 1 => even k end
end`;
const NODES = "def nodes [A] (t: Rose A) : Nat := match t with | node _ kids => 1 + sum (map nodes kids) end";

const SOURCE = `${ROSE}
${PARITY}
${NODES}
def ackermann (m n: Nat) : Nat :=
  match m, n with | 0, _ => n + 1 | k + 1, 0 => ackermann k 1 | k + 1, j + 1 => ackermann k (ackermann m j) end
def weave [A] (l m: List A) : List A := match l with | [] => m | a :: r => a :: weave m r end
def toward (n: Int) : Int := if n = 0 then 0 else if n < 0 then toward (n + 1) else toward (n - 1)
def upto (n: Nat) : Nat := let rec go (i s: Nat) : Nat := if i = n then s else go (i + 1) (s + i) in go 0 0
def either (a b c: Nat) (x: Bool) : Nat decreasing (a, b, c) :=
  if a = 0 ∨ c = 0 then b else either (if x then a - 1 else a) (if x then 9 else b) (c - 1) x
def small (l: List Nat) : Nat := match l with | [] => 0 | p :: r => 1 + small (filter (λ x, x < p) r) end
def stated (l: List Nat) : Nat decreasing l := match l with | [] => 0 | _ :: r => 1 + stated (drop 1 r) end
def inner (l: List Nat) : {r: Nat | r ≤ length l} :=
  let r : Nat = match l with | [] => 0 | x :: t => let y = x + 1 in if y = 2 then inner t + 1 else 0 end in r
def kin (t: Rose Bool) : Bool :=
  match t with
  | node v kids =>
    all kin kids ∧ any (λ k: Rose Bool, kin k) kids ∧ (filter (λ k, kin k) kids).length = 1
      ∨ foldl (λ b k, b ∧ kin k) v kids ∧ foldr (λ k b, kin k ∨ b) v kids
  end
mutual
def outer [A] (l: List A) : {n: Nat | n ≤ length l} := middle l true
def middle [B] (l: List B) (b: Bool) : {n: Nat | n ≤ length l} := match l with | [] => 0 | _ :: r => 1 + outer r end
end
mutual
def ping (n: Nat) : Nat decreasing n := pong n
def pong (n: Nat) : Nat decreasing n := if n = 0 then 7 else ping (n / 2)
end
mutual
theorem even_mod (n: Nat) : even n ⇔ n % 2 = 0 := match n with | 0 => smt | k + 1 => smt [odd_mod k] end
theorem odd_mod (n: Nat) : odd n ⇔ n % 2 = 1 := match n with | 0 => smt | k + 1 => smt [even_mod k] end
end
theorem values : ackermann 2 2 + ping 5 + outer [1, 2] + nodes (node 1 [node 2 []]) = 18 := β
theorem unrolled (n: Nat) : ping n = pong n := ping.equation n
theorem above (v: Nat) (kids: List (Rose Nat)) : nodes (node v kids) = 1 + sum (map (λ k, nodes k) kids) := smt
theorem grows (m n: Nat) : n < ackermann m n := auto
theorem parity (n: Nat) : even n ⇔ n % 2 = 0 := auto
`;

const failures = (reports) =>
  reports.flatMap(({ name, status, message }) => (status === "proved" ? [] : `${name}: ${message}`));

test("they are proved, read by `check --source`, and written out for no solver", async () => {
  const folder = folderWith({ "a.ert": SOURCE });
  const [file, path] = [join(folder, "a.ert"), join(folder, "a.ertc")];
  const [settings, reports] = [{ timeout: 120, fresh: false, solver: z3 }, []];
  await proveFile(stdlib, settings, file, path, (report) => reports.push(report));
  assert.equal(failures(reports), []);
  const mismatches = async (text) => {
    const [other, read] = [join(folder, "b.ert"), []];
    writeFileSync(other, text);
    await checkAgainst(stdlib, path, other, (report) => read.push(report));
    return read.flatMap(({ name, status }) => (status === "proved" ? [] : name));
  };
  assert.equal(await mismatches(SOURCE), []);
  const changes = [
    ["ackermann k 1", "ackermann k 2", "ackermann"],
    ["(c - 1) x", "(c - 2) x", "either"],
    ["k + 1 => even k", "k + 1 => odd k", "even"],
    ["ping (n / 2)", "pong (n / 2)", "ping"],
    ["all kin kids", "any kin kids", "kin"],
    ["map nodes kids", "map nodes (reverse kids)", "nodes"],
  ];
  const changed = await mismatches(changes.reduce((text, [from, to]) => text.replace(from, to), SOURCE));
  for (const [, to, name] of changes) assert.ok(changed.includes(name), to);
  assert.not(changed.includes("weave"));
  const { text } = await explainFile(stdlib, settings, file, undefined);
  assert.match(text, '"go decreasing n - i"');
  const solver = { solve: () => assert.unreachable("the solver was asked") };
  assert.equal(failures((await proveText(text, { solver })).reports), []);
});

test("what does not end, or cannot be a group, says why", async () => {
  const rows = [
    ["def a (n: Nat) : Nat := if n = 0 then 0 else a (n + 1)", "termination", "`a` calls itself"],
    ["def b (n: Int) : Int := if n = 0 then 0 else b (n - 1)", "termination", "`b` calls itself"],
    [
      "def c (m n: Nat) : Nat decreasing (m, n) := if n = 0 then 0 else c (m + 1) (n - 1)",
      "termination",
      "does not always",
    ],
    [
      "def d (m n: Nat) : Nat := match m, n with | i + 1, j + 1 => d i (n + 1) + d (m + 1) j | _, _ => 0 end",
      "termination",
      "`d` calls",
    ],
    ["def e (n: Nat) : Nat decreasing n := sum (map e (range 1 n))", "termination", "does not always"],
    [
      "mutual def f (n: Nat) : Nat := g n def g (n: Nat) : Nat := f n end",
      "termination",
      "call each other",
      "same `mutual` group",
    ],
    [
      "mutual theorem h (n: Nat) : ⊥ := i n theorem i (n: Nat) : ⊥ := h n end",
      "termination",
      "call each other",
      "same `mutual` group",
    ],
    [
      "mutual def j (n: Nat) : Nat decreasing n := k n def k (n: Nat) : Nat decreasing n := j (n - 1) end",
      "termination",
      "same `mutual` group",
      "`j (n - 1)`",
    ],
  ];
  const groups = [
    ["mutual def l [A] (x: A) : Nat := 0 def m (n: Nat) : Nat := 0 end", "type", "the same number"],
    ["mutual def o (n: Nat) : Nat := 0 def p (n: Nat) := o n end", "type", "needs its result type"],
    ["mutual def q (n: Nat) : Nat := 0 def r : Nat := q 0 end", "unsupported", "needs a parameter"],
  ];
  const { reports } = await proveText([...rows, ...groups].map(([text]) => text).join("\n"));
  const expected = [
    ...rows.flatMap(([, verdict, ...messages]) => messages.map((message) => [verdict, message])),
    ...groups.flatMap(([, verdict, message]) => [
      ["dependency", "same `mutual` group"],
      [verdict, message],
    ]),
  ];
  assert.equal(
    reports.map(verdictOf),
    expected.map(([verdict]) => verdict),
  );
  for (const [position, [, message]] of expected.entries()) assert.match(reports[position].message, message);
});

test("components are chosen without trying their orders", () => {
  const count = 40;
  // The call at a position lowers that candidate, keeps the later ones, and may raise the earlier ones.
  const calls = Array.from({ length: count }, () => ({ caller: 0, callee: 0 }));
  const change = (call, from) => (from === call ? "falls" : from > call ? "stays" : undefined);
  const [measure] = chooseMeasures({ counts: [count], calls, change });
  assert.equal(
    measure.map(({ candidate }) => candidate),
    [...calls.keys()].reverse(),
  );
});

test("extracted, they call each other and the plain `map`, at any depth", async () => {
  const text = await extracted(`${ROSE}\n${PARITY}\n${NODES}
    def tower (n: Nat) : Rose Nat := match n with | 0 => node 0 [] | k + 1 => node n [tower k] end
    def count (n: Nat) : Nat := nodes (tower n)`);
  assert.not.match(text, /Within|recursor|fuel/);
  const { even, odd, count } = await compile(text);
  assert.equal([even(100_000n), odd(100_000n), count(50_000n)], [true, false, 50_001n]);
});

test.run();
