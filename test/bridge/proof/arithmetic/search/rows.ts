// Rows written as text, and a checker of witnesses that shares no code with the search.
import * as assert from "uvu/assert";
import type { Linear } from "../../../../../bridge/proof/arithmetic/search/linear.ts";
import type { Witness } from "../../../../../bridge/proof/arithmetic/search/refute.ts";

export function sum(terms: readonly (readonly [bigint, Linear])[], offset: bigint = 0n): Linear {
  const totals = new Map<number, bigint>();
  let constant = offset;
  for (const [factor, form] of terms) {
    constant += factor * form.constant;
    for (const [index, value] of form.coefficients)
      totals.set(index, (totals.get(index) ?? 0n) + factor * value);
  }
  return { coefficients: new Map([...totals].filter(([, value]) => value !== 0n)), constant };
}

/** Reads a sum such as `3x - y + 4`. Variables are single letters. */
export function parseForm(text: string): Linear {
  const terms = text.replaceAll(" ", "").match(/[+-]?[^+-]+/g) ?? [];
  return sum(
    terms.map((term) => {
      const letter = /[a-z]/.exec(term)?.[0];
      const size = BigInt(/\d+/.exec(term)?.[0] ?? "1");
      const coefficients = new Map(letter === undefined ? [] : [[letter.charCodeAt(0), 1n]]);
      return [
        term.startsWith("-") ? -size : size,
        { coefficients, constant: letter === undefined ? 1n : 0n },
      ];
    }),
  );
}

/** Reads comma-separated chains of `<=`, `<` and `=`. */
export function parseRows(text: string): Linear[] {
  return text.split(",").flatMap((chain) => {
    const sides = chain.split(/<=|<|=/).map(parseForm);
    return (chain.match(/<=|<|=/g) ?? []).flatMap((relation, position) => {
      const difference = sum(
        sides.slice(position, position + 2).map((side, index) => [index ? -1n : 1n, side]),
      );
      if (relation === "=") return [difference, sum([[-1n, difference]])];
      return [sum([[1n, difference]], relation === "<" ? 1n : 0n)];
    });
  });
}

/** Throws unless the witness refutes the rows and needs all its splits. Returns the rows used by each leaf. */
export function check(rows: readonly Linear[], witness: Witness): number[][] {
  if (witness.kind === "split") {
    const below = check([...rows, witness.form], witness.below);
    const above = check([...rows, sum([[-1n, witness.form]], 1n)], witness.above);
    for (const side of [below, above]) assert.ok(side.flat().includes(rows.length), "a split is superfluous");
    return [...below, ...above];
  }
  const total = sum(
    witness.combination.map(({ row, factor }) => {
      const form = rows[row];
      if (form === undefined) throw new Error(`there is no row ${row}`);
      assert.ok(factor > 0n, "a factor is not positive");
      return [factor, form];
    }),
  );
  assert.is(total.coefficients.size, 0, "a variable is left");
  assert.ok(total.constant > 0n, "the constant is not positive");
  assert.ok(
    witness.combination.map(({ factor }) => factor).reduce(euclid) === 1n,
    "the factors share a divisor",
  );
  return [witness.combination.map(({ row }) => row)];
}

function euclid(a: bigint, b: bigint): bigint {
  return b === 0n ? a : euclid(b, a % b);
}
