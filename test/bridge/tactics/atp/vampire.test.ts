// Vampire's derivations: those that version 4.9 printed, replayed, and one written by hand for each further inference.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Provers } from "../../../../bridge/host/provers.ts";
import { proveText } from "../../../prove.ts";

const recorded = (name) => readFileSync(new URL(`vampire/${name}`, import.meta.url), "utf8");

async function proveWith(source, answer) {
  const provers = new Provers("vampire");
  provers.run = async (_, problem) => ({ ms: 0, output: answer(problem), fault: undefined });
  const solver = { solve: () => assert.unreachable("Z3 is asked") };
  return (await proveText(source, { provers, solver })).reports[0];
}

const ORDERS = {
  "as printed": (steps) => steps,
  reversed: (steps) => steps.toReversed(),
  sorted: (steps) => steps.toSorted(),
};

for (const name of ["modus", "group", "barber"]) {
  for (const [order, arrange] of Object.entries(ORDERS)) {
    test(`what Vampire 4.9 answered for ${name}, with the steps ${order}`, async () => {
      const steps = /^fof\([\s\S]*\)\.\n/m;
      const output = recorded(`${name}.out`).replace(steps, (all) =>
        arrange(all.split(/^(?=fof)/m)).join(""),
      );
      const { status, message } = await proveWith(recorded(`${name}.ert`), (problem) => {
        assert.is(problem, recorded(`${name}.p`));
        return output;
      });
      assert.is(status, "proved", message);
    });
  }
}

const CONTEXT = "[A] (a b c: A) (f g: A → A) (m: A → A → A) (p q: A → Bool) (r: A → A → Bool)";
/** A first hypothesis that mentions every symbol fixes the names that they have in the problem. */
const NAMING = "p a ∨ q b ∨ r c (f (g (m a a)))";
const SYMBOLS = ["p", "a", "q", "b", "r", "c", "f", "g", "m"];

/** Each step is `formula` for an input, or `formula ← rule parents`, where steps count from 1. */
function derivation(steps, problem) {
  const names = problem.split("\n")[0].match(/f\d+/g);
  const lines = steps.map((step, position) => {
    const [formula, from] = step.split(" ← ");
    const [rule, ...parents] = from?.split(" ") ?? [];
    const source = from
      ? `inference(${rule},[],[${parents.map((each) => `f${each}`)}])`
      : "file('/dev/stdin',unknown)";
    const clause = formula.replace(/\b[a-z]\b/g, (symbol) => names[SYMBOLS.indexOf(symbol)]);
    return `fof(f${position + 1},plain,(\n  ( ! [X,Y,Z] : (${clause}) )),\n  ${source}).`;
  });
  const frame = ["% SZS status Unsatisfiable for ", "% SZS output start Proof for "];
  return [...frame, ...lines.toReversed(), "% SZS output end Proof for "].join("\n");
}

const tower = (count, wrap, base) => (count === 0 ? base : wrap(tower(count - 1, wrap, base)));

// biome-ignore format: a table
for (const [what, hypotheses, steps, objection] of [
  ["duplicate literals", ["∀ x: A, p x ∨ r x a", "∀ x: A, p x ∨ ¬ r x a", "¬ p b"],
    ["p(X) | r(X,a)", "p(X) | ~r(X,a)", "~p(b)", "p(X) | p(X) ← resolution 1 2", "p(X) ← duplicate_literal_removal 4", "$false ← resolution 5 3"]],
  ["three literals matched onto one, beside others", ["r a a ∨ q a", "∀ x y: A, ¬ r x y ∨ ¬ r y x ∨ ¬ r x x ∨ q y", "¬ q a"],
    ["r(a,a) | q(a)", "~r(X,Y) | ~r(Y,X) | ~r(X,X) | q(Y)", "~q(a)", "q(a) ← forward_subsumption_resolution 1 2", "$false ← forward_subsumption_resolution 4 3"]],
  ["two equations matched onto one", ["∀ x: A, f x ≠ g x", "∀ x y: A, f x = g y ∨ g x = f y"],
    ["f(X) != g(X)", "f(X) = g(Y) | g(X) = f(Y)", "$false ← subsumption_resolution 1 2"]],
  ["demodulation, with either parent first", ["∀ x: A, f x = x", "r (f a) (f b)", "¬ r a b"],
    ["f(X) = X", "r(f(a),f(b))", "~r(a,b)", "r(a,f(b)) ← forward_demodulation 2 1", "r(a,b) ← backward_demodulation 1 4", "$false ← resolution 5 3"]],
  ["subsumption demodulation", ["∀ x: A, q x ∨ f x = x", "q a ∨ p (f a)", "¬ q a", "¬ p a"],
    ["q(X) | f(X) = X", "q(a) | p(f(a))", "~q(a)", "~p(a)", "p(a) | q(a) ← forward_subsumption_demodulation 2 1", "$false ← unit_resulting_resolution 3 4 5"]],
  ["superposition in all literals at once", ["f a = b", "∀ x: A, p (f x) ∨ r (f x) (f a)", "¬ p b", "¬ r b b"],
    ["b = f(a)", "p(f(X)) | r(f(X),f(a))", "~p(b)", "~r(b,b)", "p(b) | r(b,b) ← superposition 2 1", "p(b) ← subsumption_resolution 5 4", "$false ← subsumption_resolution 6 3"]],
  ["equality resolution", ["∀ x y: A, f x ≠ y ∨ r x y", "¬ r a (f a)"],
    ["f(X) != Y | r(X,Y)", "~r(a,f(a))", "r(X,f(X)) ← equality_resolution 1", "$false ← resolution 3 2"]],
  ["equality factoring", ["∀ x y: A, f x = y ∨ f y = x", "f a ≠ a"],
    ["f(X) = Y | f(Y) = X", "a != f(a)", "X != X | f(X) = X ← equality_factoring 1", "f(X) = X ← trivial_inequality_removal 3", "$false ← subsumption_resolution 2 4"]],
  ["steps that only restate", ["a = b", "p a", "¬ p b"],
    ["a = b", "p(a)", "~p(b)", "a = b ← cnf_transformation 1", "b = a ← reorient_equations 4", "p(b) ← definition_unfolding 2 5", "$false ← resolution 6 3"]],
  ["definitions unfolded at many places", ["∀ x: A, f x = m x c", "b = g a", `r (${tower(14, (x) => `f (${x})`, "b")}) (f (f b))`, `¬ r (${tower(14, (x) => `m (${x}) c`, "g a")}) (m (m (g a) c) c)`],
    ["m(X,c) = f(X)", "b = g(a)", `r(${tower(14, (x) => `f(${x})`, "b")},f(f(b)))`, `~r(${tower(14, (x) => `m(${x},c)`, "g(a)")},m(m(g(a),c),c))`,
      `r(${tower(14, (x) => `m(${x},c)`, "g(a)")},m(m(g(a),c),c)) ← definition_unfolding 3 1 2`, "$false ← resolution 5 4"]],
  ["literals that do not all match", ["r a b", "∀ x y: A, ¬ r x y ∨ ¬ r y x", "¬ p c", "p c"],
    ["r(a,b)", "~r(X,Y) | ~r(Y,X)", "$false ← subsumption_resolution 1 2"], "its clause f3 does not follow"],
  ["steps that rest on each other", ["p a", "¬ p a"],
    ["p(b) ← factoring 2", "p(b) ← factoring 1", "~p(b) ← factoring 3", "$false ← resolution 1 3"], "is not in the problem"],
]) {
  test(`${objection ? "rejected" : "rebuilt"}: ${what}`, async () => {
    const binders = [NAMING, ...hypotheses].map((each, position) => `(h${position}: ${each})`).join(" ");
    const { status, message } = await proveWith(`theorem t ${CONTEXT} ${binders} : ⊥ := atp`, (problem) => derivation(steps, problem));
    assert.is(status, objection ? "unknown" : "proved", message);
    if (objection) assert.match(message, objection);
  });
}

test.run();
