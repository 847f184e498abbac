// The remainder of a product by a small numeral follows from the remainders of its factors, taken one case at a time.

import { equals } from "../../../proof/rules/equation.ts";
import { at, not } from "../../../term/build.ts";
import { isInt, isNat } from "../../../term/library.ts";
import { integerValue, libraryCall, numeralValue } from "../../../term/recognise.ts";
import { freeVariables } from "../../../term/substitute.ts";
import type { Term } from "../../../term/term.ts";
import { Theory, type TheoryContext } from "../theory.ts";

const LARGEST_MODULUS = 8n;

export class Residues extends Theory {
  /** The cases of one variable are many, so they are begun only as a last resort, but then gone through at once. */
  override check(): void {
    const next = nextResidue(this.problem);
    if (next?.isBegun) this.problem.split(next.proposition);
  }

  override lastResort(): void {
    this.problem.split(nextResidue(this.problem)?.proposition);
  }
}

interface Residue {
  /** `x % m = r` */
  readonly proposition: Term;
  /** Whether a smaller remainder has been ruled out. */
  readonly isBegun: boolean;
}

/** The next case of a variable that is a factor of a product, and occurs in what is divided by a small numeral. */
function nextResidue({ graph, assumptions, setting }: TheoryContext): Residue | undefined {
  if (setting.isQuick) return undefined;
  const { library, vertices } = graph;
  const factors = freeVariables(
    ...vertices.flatMap((vertex) => vertex.factors ?? []).map((position) => at(vertices, position).term),
  );
  for (const { term } of factors.length === 0 ? [] : vertices) {
    const call = libraryCall(term);
    const [dividend, divisor] = /^(?:Int\.)?(?:mod|div)$/.test(call?.name ?? "") ? (call?.values ?? []) : [];
    const modulus = divisor && (numeralValue(divisor) ?? integerValue(divisor));
    if (dividend === undefined || modulus === undefined || modulus < 2n || modulus > LARGEST_MODULUS)
      continue;
    for (const factor of dividend.kind === "variable" ? [] : freeVariables(dividend)) {
      if (!factors.includes(factor) || !(isInt(factor.type) || isNat(factor.type))) continue;
      const number = (value: bigint): Term =>
        isInt(factor.type) ? library.integer(value) : library.numeral(value);
      const remainder = library.call(isInt(factor.type) ? "Int.mod" : "mod", factor, number(modulus));
      const cases = Array.from({ length: Number(modulus) }, (_, each) =>
        equals(remainder, number(BigInt(each))),
      );
      const open = cases.filter((each) => assumptions.proofOf(not(each)) === undefined);
      if (open[0] !== undefined && open.every((each) => assumptions.proofOf(each) === undefined))
        return { proposition: open[0], isBegun: open.length < cases.length };
    }
  }
  return undefined;
}
