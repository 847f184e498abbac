// Turns the lemmas that a search asks for about products into facts.

import { at, hypothesis } from "../../term/build.ts";
import { node, type Term } from "../../term/term.ts";
import { within } from "../rules/equation.ts";
import { type Fact, factOf, instance } from "../rules/steps.ts";
import type { Carrier } from "./carrier.ts";
import type { Lemma } from "./search/elimination.ts";
import type { Linear } from "./search/linear.ts";
import { ONE, summandsOf } from "./search/ring.ts";

/** `factorsOf` gives the terms whose product a variable of the forms stands for. */
export function factsOf(
  carrier: Carrier,
  { kind, factors }: Lemma,
  factorsOf: (monomial: number) => readonly Term[],
): Fact[] {
  const joined = (operator: string, terms: readonly Term[]): Term =>
    terms.reduceRight((rest, term) => carrier.call(operator, term, rest));
  // A form is the difference of two sides with no negative number in them, so that it means the same over Nat.
  const sideOf = (form: Linear, sign: bigint): Term | undefined => {
    const summands = summandsOf(form)
      .filter(([, coefficient]) => sign * coefficient > 0n)
      .sort(([one], [other]) => other - one)
      .map(([monomial, coefficient]) => {
        const own = monomial === ONE ? [] : factorsOf(monomial);
        const isBare = sign * coefficient === 1n && own.length > 0;
        return joined("mul", isBare ? own : [carrier.numeral(sign * coefficient), ...own]);
      });
    return summands.length === 0 ? undefined : joined("add", summands);
  };
  const sidesOf = (form: Linear): Term[] =>
    [1n, -1n].map((sign) => sideOf(form, sign) ?? carrier.numeral(0n));
  if (kind === "signs") {
    const law = carrier.library.global(carrier.isInt ? "Int.mul_le_mul_cross" : "mul_le_mul_cross");
    return [instance(law, [], factors.flatMap(sidesOf))];
  }
  const sides = sidesOf(factors[0]);
  const [left, right] = [at(sides, 0), at(sides, 1)];
  const given = hypothesis(node("equal", carrier.type, left, right));
  return [1n, -1n]
    .flatMap((sign) => sideOf(factors[1], sign) ?? [])
    .map((cofactor) => {
      const multiplied = within({ left, right, proof: given }, (side) => carrier.call("mul", side, cofactor));
      const { proof, statement } = factOf(multiplied);
      return { proof: node("lambda", given, proof), statement: node("pi", given, statement) };
    });
}
