// A TPTP problem is imported as the theorem that it states.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseFormulas } from "../../../bridge/formats/tptp/parser.ts";
import { importProblem } from "../../../bridge/project/source/problems.ts";
import { folderWith, proveText, verdictOf } from "../../prove.ts";
import { problems } from "./problem.ts";

const imported = (files, name = "a.p") =>
  importProblem(join(folderWith(typeof files === "string" ? { [name]: files } : files), name));
const conjecture = (formula) => `fof(c, conjecture, ${formula}).`;

for (const [problem, verdict] of [
  [conjecture("(p <= q) <=> (q => p)"), "proved"],
  [conjecture("(p <= q) <=> (p => q)"), "refuted"],
  [conjecture("(p <~> q) <=> ((p & ~q) | (~p & q))"), "proved"],
  [conjecture("((p ~| q) <=> (~p & ~q)) & ((p ~& q) <=> (~p | ~q))"), "proved"],
  [conjecture("((p => q) => p) => p"), "proved"],
  [conjecture("$true & ~$false & ~ ~ a = a & ~ a != a"), "proved"],
  [conjecture("'a' = a"), "proved"],
  [conjecture("'$true'"), "refuted"],
  [conjecture("'a b' = a_b"), "refuted"],
  [conjecture('"a" != "b" & "b" != "c" & "c" != "a"'), "proved"],
  [conjecture('"a" = a'), "refuted"],
  [conjecture("p(p, p(p)) => p(p, p(p))"), "proved"],
  [conjecture("(let(fun) & 'Bool' & atp & smt & goal & true & 'Domain') => true"), "proved"],
  [conjecture("true"), "refuted"],
  [`fof(1, axiom, p). ${conjecture("p")} ${conjecture("q")}`, "refuted"],
  [
    "cnf(a, axiom, p | q). /* % */ cnf(a, negated_conjecture, ~p, file('x', y), [z]). % /*\ncnf(b, lemma, (~q)).",
    "proved",
  ],
  ["", "refuted"],
]) {
  test(`${verdict}: ${problem}`, async () => {
    const { reports } = await proveText(imported(problem).text.replace(/atp\n$/, "smt"));
    assert.is(verdictOf(reports[0]), verdict, reports[0].message);
  });
}

problems(
  [
    [conjecture("? [X] : (p(X) => ! [Y] : p(Y))")],
    [`fof(a, axiom, ! [X] : ? [Y] : r(X, Y)). ${conjecture("? [Y] : ! [X] : r(X, Y)")}`, "not proved"],
    ["cnf(a, axiom, f(f(X)) = X). cnf(b, negated_conjecture, f(f(f(c))) != f(c))."],
    ['cnf(a, axiom, X = Y). cnf(b, axiom, p("one") | p("two")).'],
    ["cnf(a, axiom, p(X) | q(X)). cnf(b, conjecture, p(Y)).", "not proved"],
  ],
  "",
  "a.p",
);

problems(
  [
    ["tff(a, axiom, ![X: animal]: barks(X)). tff(c, conjecture, barks(rex))."],
    ["tff(c, conjecture, ?[X: animal]: barks(X)).", "not proved"],
    [
      "tff(a, axiom, ![X: animal]: owns(owner(X), X)). tff(c, conjecture, ?[P: person, X: animal]: owns(P, X)).",
    ],
    [
      "tff(a, axiom, ![X: animal, Y: animal]: X = Y). tff(c, conjecture, ![X: person, Y: person]: X = Y).",
      "not proved",
    ],
    ["tff(a, axiom, ![X: animal, Y: animal]: X = Y). tff(c, conjecture, ![X, Y: $i]: X = Y).", "not proved"],
    ["tff(c, conjecture, ![X: animal]: ((?[X: person]: X = X) & (barks(X) | ~barks(X))))."],
    ["fof(a, axiom, barks(rex)). cnf(b, axiom, p(X)). tff(c, conjecture, p(k) & barks(rex))."],
    ["tff(a, axiom, $distinct(rex, 'Fido', 'Fido')). tff(c, conjecture, rains)."],
    ["tff(a, axiom, $distinct(a, b, c)). tff(c, conjecture, c != a)."],
  ],
  `tff(1, type, animal: $tType). tff(2, type, (person: $tType)). tff(3, type, rex: animal). tff(4, type, 'Fido': animal).
   tff(5, type, barks: animal > $o). tff(6, type, owns: (person * animal) > $o, file('a', b)). tff(7, type, rains: $o).
   tff(8, type, owner: (animal > person)). tff(9, type, age: animal > $int). tff(10, type, list: $tType > $tType).
   tff(11, type, nil: !>[A: $tType]: list(A)).`,
  "a.p",
);

test("a quantifier reaches over one unit, and a clause is closed", () => {
  const { text } = imported(
    "fof(a, axiom, ! [X] : p(X) => ? [X, Nat] : X = Nat). cnf(b, axiom, p(Y) | X = Y).",
  );
  assert.match(text, "(a: (∀ X: Domain, p X) ⇒ (∃ X Nat_1: Domain, X = Nat_1))");
  assert.match(text, "(b: ∀ Y X: Domain, p Y ∨ X = Y)");
});

for (const [problem, code, message, column] of [
  ["thf(a, type, t: $tType).", "unsupported", "`thf`", 1],
  ["tcf(a, axiom, p).", "unsupported", "`tcf`", 1],
  ["tff(a, axiom, ![X: $int]: X = X).", "unsupported", "arithmetic", 20],
  ["tff(a, axiom, n = n). tff(n, type, n: $real).", "unsupported", "`$real`", 15],
  ["tff(a, axiom, $ite(p & q, a, b) = a).", "unsupported", "`$ite`", 15],
  ["tff(a, axiom, $let(a: $i, a := b, p(a))).", "unsupported", "`$let`", 15],
  ["tff(a, axiom, ![X: $o]: X).", "unsupported", "`$o`", 20],
  ["tff(a, axiom, p(q & r)).", "unsupported", "TXF", 19],
  ["tff(a, axiom, p(~q)).", "unsupported", "TXF", 17],
  ["tff(a, axiom, p(q)). tff(q, type, q: $o).", "unsupported", "TXF", 17],
  ["tff(a, axiom, ![A: $tType]: p(A)).", "unsupported", "TF1", 20],
  ["tff(a, axiom, p(a)). tff(p, type, p: !>[A: $tType]: (A > $o)).", "unsupported", "TF1", 15],
  ["tff(a, axiom, ![X: t]: p(X)).", "scope", "`t` is not declared", 20],
  ["tff(a, axiom, ![X: t]: p(X)). tff(t, type, t: $tType).", "type", "of type $i, but this has type t", 26],
  ["tff(a, axiom, ![X: t, Y]: X = Y). tff(t, type, t: $tType).", "type", "of type t", 31],
  ["tff(a, axiom, p). tff(p, type, p: $i > $o).", "type", "takes 1 arguments", 15],
  ["tff(a, axiom, p(X)).", "scope", "`X` is not bound", 17],
  ["fof(a, axiom, p(1.5)).", "unsupported", "numbers", 17],
  ["fof(a, axiom, $less(a, b)).", "unsupported", "`$less`", 15],
  ["fof(a, conjecure, p).", "syntax", "not a role", 1],
  ["fof(a, axiom, ![X]: p(X) & q(X)).", "scope", "`X` is not bound", 30],
  ["fof(a, axiom, p & q | r).", "syntax", "needs parentheses", 21],
  ["fof(a, axiom, X).", "syntax", "expected a formula", 15],
  ["fof(a, axiom, p)", "syntax", "the end of the file", 17],
  ["fof(a, axiom, 'p).", "syntax", "no end", 15],
  ["# comment", "syntax", "`#`", 1],
  ["include('absent.ax').", "dependency", "cannot find absent.ax", 1],
  ["include('a.p').", "dependency", "cycle", 1],
]) {
  test(`${code}: ${problem}`, () => {
    const [failure] = imported(problem).failures;
    assert.equal([failure.name, failure.code, failure.column], ["goal", code, column]);
    assert.match(failure.message, message);
  });
}

test("includes are found above the problem and under $TPTP, selected from, and read once", () => {
  process.env.TPTP = folderWith({ "Axioms/far.ax": "fof(far, axiom, s)." });
  const { text } = imported(
    {
      "Problems/SET/a.p":
        "include('Axioms/one.ax', [first, inner]). include('Axioms/two.ax'). include('Axioms/far.ax').",
      "Axioms/one.ax": "fof(first, axiom, p). fof(second, axiom, q). include('two.ax').",
      "Axioms/two.ax": "fof(inner, axiom, r).",
    },
    "Problems/SET/a.p",
  );
  delete process.env.TPTP;
  assert.equal(text.match(/\(\w+: [p-s]\)/g), ["(first: p)", "(inner: r)", "(far: s)"]);
});

test("a fault is placed in the file that has it", () => {
  const place = (problem, axioms) => {
    const [{ file, line, code }] = imported({ "a.p": problem, "b.ax": axioms }).failures;
    return [file.replace(/.*\//, ""), line, code];
  };
  assert.equal(place("include('b.ax').", "\n\nfof("), ["b.ax", 3, "syntax"]);
  assert.equal(place("include('b.ax').", "\nfof(a, axiom, p(X))."), ["b.ax", 2, "scope"]);
  assert.equal(place("include('b.ax', [b]).", "\nfof(a, axiom, p)."), ["a.p", 1, "scope"]);
});

test("the source of a derived formula is a tree", () => {
  const [{ name, source }] = parseFormulas(
    "cnf(7, plain, $false, inference(r, [], [3:[bind(X, $fot(f(a)))]])).",
  );
  const functor = (name, ...operands) => ({ kind: "functor", name, operands });
  const list = (...items) => ({ kind: "list", items });
  const binding = functor("bind", functor("X"), { kind: "data", name: "$fot", text: "f(a)" });
  assert.is(name, "7");
  assert.equal(
    source,
    functor(
      "inference",
      functor("r"),
      list(),
      list({ kind: "colon", left: functor("3"), right: list(binding) }),
    ),
  );
});

test.run();
