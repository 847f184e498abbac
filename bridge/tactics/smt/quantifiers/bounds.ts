// Numbers that are worth trying for a quantifier: above all, those at which a comparison in it changes its truth.

import { partsOf } from "../../../proof/rules/transport.ts";
import { at, spine } from "../../../term/build.ts";
import { isInt, isNat, type Library, libraryName } from "../../../term/library.ts";
import { integerValue, numeralValue } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../../term/term.ts";

/** A sum of multiples. The key `undefined` has the constant. */
export type Combination = Map<Term | undefined, bigint>;

const MOST_COMBINED = 5;

export function addTo(sum: Combination, term: Term | undefined, factor: bigint): void {
  sum.set(term, (sum.get(term) ?? 0n) + factor);
}

/** Of type Int or Nat, like the terms in it. A Nat is 0 where the sum is negative. */
export function termOfSum(library: Library, sum: Combination, isInteger: boolean): Term {
  const prefix = isInteger ? "Int." : "";
  const number = (value: bigint): Term => (isInteger ? library.integer(value) : library.numeral(value));
  const [added, taken] = [1n, -1n].map((sign) =>
    [...sum]
      .filter(([, factor]) => sign * factor > 0n)
      .map(([term, factor]) => {
        if (term === undefined) return number(sign * factor);
        return sign * factor === 1n ? term : library.call(`${prefix}mul`, number(sign * factor), term);
      })
      .reduce<Term | undefined>(
        (left, right) => (left ? library.call(`${prefix}add`, left, right) : right),
        undefined,
      ),
  );
  return taken === undefined
    ? (added ?? number(0n))
    : library.call(`${prefix}sub`, added ?? number(0n), taken);
}

/** The successors of a few numbers of one type, and their sums, products and differences. */
export function combinationsOf(library: Library, type: Term, all: readonly Term[]): Term[] {
  if (!isInt(type) && !isNat(type)) return [];
  const [prefix, one] = isInt(type) ? ["Int.", library.integer(1n)] : ["", library.numeral(1n)];
  const values = all.slice(0, MOST_COMBINED);
  const pairs = values.flatMap((later, position) =>
    values.slice(0, position).map((earlier) => [earlier, later]),
  );
  return [
    ...values.map((value) => library.call(`${prefix}add`, value, one)),
    ...["add", "sub", "mul"].flatMap((name) =>
      pairs.toReversed().map((pair) => library.call(prefix + name, ...pair)),
    ),
  ];
}

/** Takes `-` on Nat for subtraction. That is only a guess, and a guess is all that is wanted. */
function gather(term: Term, factor: bigint, sum: Combination): void {
  const numberOf = (part: Term): bigint | undefined => numeralValue(part) ?? integerValue(part);
  const [value, { head, values }] = [numberOf(term), spine(term)];
  const name = head.kind === "succ" ? "succ" : libraryName(head)?.replace(/^Int\./, "");
  const constant = name === "mul" ? values.findIndex((each) => numberOf(each) !== undefined) : -1;
  if (value !== undefined) addTo(sum, undefined, factor * value);
  else if (constant >= 0)
    gather(at(values, 1 - constant), factor * (numberOf(at(values, constant)) ?? 1n), sum);
  else if (name === "add" || name === "sub" || name === "neg" || name === "succ") {
    for (const [side, each] of values.entries())
      gather(each, name === "neg" || (name === "sub" && side === 1) ? -factor : factor, sum);
    if (name === "succ") addTo(sum, undefined, factor);
  } else addTo(sum, term, factor);
}

/** For one of a quantifier's variables. No value mentions a variable that is bound in the quantifier. */
export function boundsOf(
  library: Library,
  subject: Variable,
  variables: readonly Variable[],
  body: Term,
): Term[] {
  const isInteger = isInt(subject.type);
  if (!isInteger && !isNat(subject.type)) return [];
  const [found, seen, bound] = [[] as Term[], new Set<Term>(), [...variables]];
  const solve = (left: Term, right: Term): void => {
    const sum: Combination = new Map();
    gather(left, 1n, sum);
    gather(right, -1n, sum);
    const factor = sum.get(subject) ?? 0n;
    if (factor === 0n) return;
    const others = [...sum].filter(([term]) => term === undefined || !mentions(term, bound));
    const rest: Combination = new Map(others.map(([term, own]) => [term, factor > 0n ? -own : own]));
    const size = factor > 0n ? factor : -factor;
    const divisor = isInteger ? library.integer(size) : library.numeral(size);
    const quotient = (): Term =>
      library.call(isInteger ? "Int.div" : "div", termOfSum(library, rest, isInteger), divisor);
    const base: Combination = size === 1n ? rest : new Map([[quotient(), 1n]]);
    for (const offset of [0n, 1n, -1n])
      found.push(
        termOfSum(library, new Map(base).set(undefined, (base.get(undefined) ?? 0n) + offset), isInteger),
      );
  };
  const visit = (given: Term): void => {
    if (given.sort === "proof" || seen.has(given) || !mentions(given, [subject])) return;
    seen.add(given);
    const term = expose(given);
    const { head, values } = spine(term);
    if (isBinding(term)) bound.push(term.operands[0]);
    if (term.kind === "equal") solve(term.operands[1], term.operands[2]);
    if (values.length === 2 && /^(?:Int\.|Nat\.)?(?:le|lt|equal)$/.test(libraryName(head) ?? ""))
      solve(at(values, 0), at(values, 1));
    partsOf(term).forEach(visit);
  };
  visit(body);
  return found;
}
