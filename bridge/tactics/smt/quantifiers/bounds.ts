// Numbers that are worth trying for a quantifier: above all, those at which a comparison in it changes its truth.

import { absolute, gcd } from "../../../proof/arithmetic/search/linear.ts";
import { partsOf } from "../../../proof/rules/transport.ts";
import { at, spine } from "../../../term/build.ts";
import { isInt, isNat, type Library, libraryName } from "../../../term/library.ts";
import { integerValue, numeralValue } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../../term/term.ts";

/** A sum of multiples. The key `undefined` has the constant. */
export type Combination = Map<Term | undefined, bigint>;

const MOST_COMBINED = 5;
const LONGEST_PERIOD = 32n;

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

function numberOf(term: Term): bigint | undefined {
  return numeralValue(term) ?? integerValue(term);
}

/** Takes `-` on Nat for subtraction. That is only a guess, and a guess is all that is wanted. */
function gather(term: Term, factor: bigint, sum: Combination): void {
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

/** The comparisons in a formula that mention a variable, each as the difference of its sides; and the moduli there. */
function comparisonsOf(subject: Variable, variables: readonly Variable[], body: Term): Survey {
  const survey: Survey = { differences: [], moduli: [], bound: [...variables] };
  const seen = new Set<Term>();
  const compare = (left: Term, right: Term): void => {
    const sum: Combination = new Map();
    gather(left, 1n, sum);
    gather(right, -1n, sum);
    survey.differences.push(sum);
  };
  const visit = (given: Term): void => {
    if (given.sort === "proof" || seen.has(given) || !mentions(given, [subject])) return;
    seen.add(given);
    const term = expose(given);
    const { head, values } = spine(term);
    const name = values.length === 2 ? (libraryName(head) ?? "") : "";
    if (isBinding(term)) survey.bound.push(term.operands[0]);
    if (term.kind === "equal") compare(term.operands[1], term.operands[2]);
    if (/^(?:Int\.|Nat\.)?(?:le|lt|equal)$/.test(name)) compare(at(values, 0), at(values, 1));
    if (/^(?:Int\.)?(?:mod|div)$/.test(name)) survey.moduli.push(numberOf(at(values, 1)) ?? 1n);
    partsOf(term).forEach(visit);
  };
  visit(body);
  return survey;
}

interface Survey {
  readonly differences: Combination[];
  readonly moduli: bigint[];
  /** The variables that no value may mention. */
  readonly bound: Variable[];
}

/** Where each comparison is an equation, rounded down, if the other bound variables are zero. */
function rootsOf(library: Library, subject: Variable, { differences, bound }: Survey): Combination[] {
  const isInteger = isInt(subject.type);
  const call = (name: string, ...values: Term[]): Term =>
    library.call(isInteger ? `Int.${name}` : name, ...values);
  return differences.flatMap((sum) => {
    const others = [...sum].filter(([term]) => term === undefined || !mentions(term, bound));
    return [...sum].flatMap(([term, factor]): Combination[] => {
      const cofactor = term && cofactorOf(subject, term, bound);
      if (term === undefined || factor === 0n || cofactor === undefined) return [];
      const rest: Combination = new Map(others.map(([each, own]) => [each, factor > 0n ? -own : own]));
      const inner = cofactor.reduce<Term | undefined>(
        (left, right) => (left ? call("mul", left, right) : right),
        undefined,
      );
      if (inner === undefined && absolute(factor) === 1n) return [rest];
      const divisor = termOfSum(library, new Map([[inner, absolute(factor)]]), isInteger);
      return [new Map([[call("div", termOfSum(library, rest, isInteger), divisor), 1n]])];
    });
  });
}

/** The other factors of a product that has the subject as one, if they are free. */
function cofactorOf(subject: Variable, term: Term, bound: readonly Variable[]): Term[] | undefined {
  if (term === subject) return [];
  const { head, values } = spine(term);
  const free = /^(?:Int\.)?mul$/.test(libraryName(head) ?? "")
    ? values.findIndex((each) => !mentions(each, bound))
    : -1;
  const rest = free < 0 ? undefined : cofactorOf(subject, at(values, 1 - free), bound);
  return rest && [at(values, free), ...rest];
}

function shifted(library: Library, subject: Variable, root: Combination, offset: bigint): Term {
  return termOfSum(
    library,
    new Map(root).set(undefined, (root.get(undefined) ?? 0n) + offset),
    isInt(subject.type),
  );
}

/** For one of a quantifier's variables. No value mentions a variable that is bound in the quantifier. */
export function boundsOf(
  library: Library,
  subject: Variable,
  variables: readonly Variable[],
  body: Term,
): Term[] {
  if (!isInt(subject.type) && !isNat(subject.type)) return [];
  return rootsOf(library, subject, comparisonsOf(subject, variables, body)).flatMap((root) =>
    [0n, 1n, -1n].map((offset) => shifted(library, subject, root, offset)),
  );
}

/**
 * The bounds and zero, and the numbers near them. How near is the period: the step after which each remainder in the
 * formula comes round again, as does whether an equation can be solved for a later variable.
 */
export function witnessesOf(
  library: Library,
  subject: Variable,
  variables: readonly Variable[],
  body: Term,
): Term[] {
  const survey = comparisonsOf(subject, variables, body);
  const later = variables.filter((each) => each !== subject);
  const steps = [
    ...survey.moduli,
    ...survey.differences.flatMap((sum) => later.map((each) => sum.get(each) ?? 0n)),
  ];
  const period = steps.reduce(
    (all, step) => (step === 0n ? all : (all / gcd(all, step)) * absolute(step)),
    1n,
  );
  const roots = [...rootsOf(library, subject, survey), new Map()];
  const offsets = [0n];
  for (let offset = 1n; offset <= period && offset <= LONGEST_PERIOD; offset++) offsets.push(offset, -offset);
  const near = (own: readonly Combination[]): Term[] =>
    offsets.flatMap((offset) => own.map((root) => shifted(library, subject, root, offset)));
  // Where another variable makes up the difference, a numeral is a simpler witness than a quotient.
  const isMadeUp = steps.slice(survey.moduli.length).some((step) => absolute(step) > 1n);
  return isMadeUp ? [...near(roots.slice(-1)), ...near(roots.slice(0, -1))] : near(roots);
}
