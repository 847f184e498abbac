// On seeded goals in the decidable fragment, `smt` never gives up, and agrees with trying small values.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText } from "../../../prove.ts";

const COUNT = Number(process.env.GOALS ?? 120);
const SEED = Number(process.env.SEED ?? 7);

const modulo = (a, b) => ((a % b) + b) % b;
const VARIABLES = ["a", "b", "c"];

/** Each goal is its text, and its meaning as a function of the variables and of f. */
function goals(isInt) {
  const operators = {
    "+": (a, b) => a + b,
    "-": (a, b) => (isInt ? a - b : Math.max(0, a - b)),
    min: Math.min,
    max: Math.max,
  };
  const byNumeral = { "*": (a, k) => a * k, "/": (a, k) => (a - modulo(a, k)) / k, "%": modulo };
  const comparisons = {
    "=": (a, b) => a === b,
    "≠": (a, b) => a !== b,
    "<": (a, b) => a < b,
    "≤": (a, b) => a <= b,
  };
  const connectives = {
    "∧": (a, b) => a && b,
    "∨": (a, b) => a || b,
    "⇒": (a, b) => !a || b,
    "⇔": (a, b) => a === b,
  };
  const numeral = (least) => fc.integer({ min: least, max: 6 }).map((k) => [`(${k} : T)`, () => k]);
  const combine = (table, left, right) =>
    fc
      .tuple(fc.constantFrom(...Object.keys(table)), left, right)
      .map(([name, [a, first], [b, second]]) => [
        /^m/.test(name) ? `(${name} ${a} ${b})` : `(${a} ${name} ${b})`,
        (values) => table[name](first(values), second(values)),
      ]);
  const term = fc.memo((depth) => {
    const leaves = [...VARIABLES.map((name) => fc.constant([name, (values) => values[name]])), numeral(0)];
    if (depth <= 1) return fc.oneof(...leaves);
    const called = term().map(([text, meaning]) => [`(f ${text})`, (values) => values.f(meaning(values))]);
    const chosen = fc
      .tuple(combine(comparisons, term(), term()), term(), term())
      .map(([[c, test], [a, yes], [b, no]]) => [
        `(if ${c} then ${a} else ${b})`,
        (values) => (test(values) ? yes(values) : no(values)),
      ]);
    return fc.oneof(
      ...leaves,
      combine(operators, term(), term()),
      combine(operators, term(), term()),
      combine(byNumeral, term(), numeral(1)),
      called,
      chosen,
    );
  });
  const atom = combine(comparisons, term(3), term(3));
  const formula = fc.oneof(atom, atom, combine(connectives, atom, atom));
  return fc.sample(fc.array(formula, { minLength: 6, maxLength: 9 }), { seed: SEED, numRuns: COUNT });
}

for (const type of ["Nat", "Int"]) {
  test(`goals over ${type}`, async () => {
    const all = goals(type === "Int");
    const lines = all.map(
      (parts, index) =>
        `theorem t${index} (f: T → T) (a b c: T) : ¬(${parts.map(([text]) => text).join(" ∧ ")}) := smt`,
    );
    const { reports } = await proveText(`type T := ${type}\n${lines.join("\n")}`);
    const range = type === "Int" ? [-3, -2, -1, 0, 1, 2, 3] : [0, 1, 2, 3, 4, 5, 6];
    const points = range.flatMap((a) =>
      range.flatMap((b) =>
        range.flatMap((c) => [(x) => x, () => 1, (x) => modulo(x * x, 5)].map((f) => ({ a, b, c, f }))),
      ),
    );
    const counts = { proved: 0, refuted: 0 };
    for (const [index, { status, message }] of reports.slice(1).entries()) {
      const isFalse = points.some((point) => all[index].every(([, meaning]) => meaning(point)));
      assert.ok(
        status === "refuted" || (status === "proved" && !isFalse),
        `${lines[index]}: ${status} ${message}`,
      );
      counts[status]++;
    }
    assert.ok(counts.proved > COUNT / 5 && counts.refuted > COUNT / 10, JSON.stringify(counts));
  });
}

test.run();
