// The candidates of a site: the instances of qualifiers that its refinement may be made of, the simplest first.
// Each mentions a subject, which is one of the variables that the refinement is about.

import type { Environment } from "../elaborate/elaborator.ts";
import type { Site } from "../elaborate/proofs/templates.ts";
import { apply, at, spine } from "../term/build.ts";
import { same, sameHead } from "../term/compare.ts";
import { isInt } from "../term/library.ts";
import { TermMap } from "../term/map.ts";
import { refinedIn } from "../term/recognise.ts";
import { baseOf } from "../term/subsets.ts";
import { mentions } from "../term/substitute.ts";
import { type Term, type Variable, ZERO } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import { Instances } from "./instances.ts";
import { formerOf, isNumber, type Mined, type Qualifier } from "./qualifiers.ts";

/** A numeric variable, or a measure of a variable. It is compared with those of its own family. */
interface Quantity {
  readonly term: Term;
  /** A measure into Int is set against other such measures, and against variables only where a goal does so. */
  readonly family: "Nat" | "Int" | "Int measure";
  readonly isSubject: boolean;
}

/** A mined qualifier with more instances than this keeps all but one of its own names. */
const MOST_INSTANCES = 12;
const MOST_FIELD_DEPTH = 3;
const [MOST_CANDIDATES, MOST_ASSIGNMENTS] = [600, 20_000];

interface Sources extends Mined {
  /** The user's own qualifiers, which are tried at all variables. */
  readonly given: readonly Qualifier[];
}

export function candidatesOf(site: Site, environment: Environment, sources: Sources): Term[] {
  const [found, known]: [Term[], TermMap<number>] = [[], new TermMap()];
  for (const each of byPreference(site, environment, sources)) {
    if (site.known !== undefined && same(each, site.known)) continue;
    if (known.obtain(each, () => found.length) === found.length) found.push(each);
    if (found.length === MOST_CANDIDATES) break;
  }
  return found;
}

function* byPreference(site: Site, environment: Environment, sources: Sources): Generator<Term> {
  const { given, qualifiers } = sources;
  const [{ library }, instances] = [environment, new Instances(environment, site.symbol.parameters)];
  const call = (name: string, left: Term, right: Term): Term =>
    library.call(isInt(typeOf(left)) ? `Int.${name}` : name, left, right);
  const holds = (name: string, left: Term, right: Term): Term => library.is(call(name, left, right), true);
  const bounds = (one: Term, other: Term, name = "le"): Term[] => [
    holds(name, one, other),
    holds(name, other, one),
  ];
  const comparisons = (...sides: [Term, Term]): Term[] => [...bounds(...sides), ...bounds(...sides, "lt")];
  const next = (term: Term): Term =>
    call("add", term, isInt(typeOf(term)) ? library.integer(1n) : library.numeral(1n));

  const quantities = quantitiesOf(site, sources, instances);
  const subjects = quantities.filter(({ isSubject }) => isSubject);
  const pairs = subjects.flatMap((subject) =>
    quantities
      .filter(({ family }) => family === subject.family)
      .filter((other) => !other.isSubject || subjects.indexOf(other) > subjects.indexOf(subject))
      .map((other) => [subject.term, other.term] as const),
  );

  for (const { term, family } of subjects) {
    const zero = family === "Nat" ? ZERO : library.integer(0n);
    yield* family === "Int" ? comparisons(zero, term) : [holds("lt", zero, term), holds("le", term, zero)];
  }
  for (const pair of pairs) yield* comparisons(...pair);
  // An Int against a Nat, as an index that may be −1 is against a size.
  for (const integer of quantities.filter(({ family }) => family === "Int"))
    for (const { term, family, isSubject } of quantities)
      if (family === "Nat" && (isSubject || integer.isSubject))
        yield* comparisons(integer.term, library.toInt(term));
  // Comparisons of two variables have all been tried.
  const compound = qualifiers.filter((each) => !numericSides(each.body)?.every(isVariable));
  for (const qualifier of [...given, ...compound])
    for (const values of assignments(site, qualifier, given.includes(qualifier))) {
      const instance = instances.of(qualifier, values);
      const sides = instance && numericSides(instance);
      if (instance !== undefined && numericSides(qualifier.body) === undefined) yield instance;
      else if (sides !== undefined) yield* comparisons(...sides);
    }
  for (const [one, other] of pairs) yield* [holds("le", one, next(other)), holds("le", other, next(one))];
  // Two subjects whose sum or difference stays level with something, or one that is the sum of two other things.
  for (const [position, first] of quantities.entries())
    for (const second of quantities.slice(position + 1).filter(({ family }) => family === first.family))
      for (const whole of quantities.filter(({ family }) => family === first.family)) {
        const count = [first, second, whole].filter(({ isSubject }) => isSubject).length;
        if (whole !== first && whole !== second && (subjects.length === 1 ? whole.isSubject : count === 2))
          yield* bounds(call("add", first.term, second.term), whole.term);
      }
  // From `r = 2 * n`, that a result is an accumulator plus what is still to come: `r = total + 2 * i`.
  for (const qualifier of site.kind === "result" ? compound.filter(isDefining) : [])
    for (const values of assignments(site, qualifier, false)) {
      const instance = site.subjects.includes(at(values, 0)) ? instances.of(qualifier, values) : undefined;
      const sides = instance && numericSides(instance);
      if (sides === undefined) continue;
      for (const each of site.symbol.parameters) {
        const total = values.includes(each) ? undefined : instances.unpacked(each, typeOf(sides[0]));
        if (total !== undefined) yield* bounds(sides[0], call("add", total, sides[1]));
      }
    }
}

/** A field that some goal reads counts as a variable. */
function quantitiesOf(site: Site, { measures, fields }: Mined, instances: Instances): Quantity[] {
  const partsOf = (value: Term | undefined, depth: number): Term[] => {
    if (value === undefined) return [];
    const positions = depth < MOST_FIELD_DEPTH ? [...(fields.get(formerOf(typeOf(value))) ?? [])] : [];
    return [value, ...positions.flatMap((position) => partsOf(instances.field(value, position), depth + 1))];
  };
  const values = site.symbol.parameters.flatMap((root) => partsOf(root, 0).map((value) => ({ root, value })));
  return values.flatMap(({ root, value }) => {
    const isOwn = isNumber(baseOf(typeOf(value)));
    const heads = measures.flatMap(([head, former]) => (former === formerOf(typeOf(value)) ? head : []));
    const distinct = heads.filter(
      (head, index) => heads.findIndex((each) => sameHead(spine(head).head, spine(each).head)) === index,
    );
    const calls = isOwn ? [value] : distinct.flatMap((head) => instances.retyped(apply(head, value)) ?? []);
    return calls.flatMap((call) => {
      const term = instances.unpacked(call);
      if (term === undefined || !isNumber(typeOf(term))) return [];
      const family = !isInt(typeOf(term)) ? "Nat" : isOwn ? "Int" : "Int measure";
      return { term, family, isSubject: site.subjects.includes(root) };
    });
  });
}

function numericSides(body: Term): [Term, Term] | undefined {
  if (body.kind !== "equal" || !isNumber(body.operands[0])) return undefined;
  return [body.operands[1], body.operands[2]];
}

function isVariable(term: Term): boolean {
  const refined = refinedIn(term);
  return refined === undefined ? term.kind === "variable" : isVariable(refined);
}

/** Whether a qualifier sets its first parameter against a number that is made of the others. */
function isDefining({ parameters, body }: Qualifier): boolean {
  const sides = numericSides(body);
  return sides !== undefined && isVariable(sides[0]) && !mentions(sides[1], parameters.slice(0, 1));
}

/** Ways to give distinct variables for the parameters, one of them a subject. Those that rename least come first. */
function assignments(site: Site, { parameters }: Qualifier, isExhaustive: boolean): Variable[][] {
  const variables = site.symbol.parameters;
  let all: Variable[][] = [[]];
  for (const { type } of parameters) {
    const alike = variables.filter((each) => formerOf(each.type) === formerOf(type));
    const extended = (chosen: Variable[]): Variable[][] =>
      alike.filter((each) => !chosen.includes(each)).map((each) => [...chosen, each]);
    all = all.flatMap(extended).slice(0, MOST_ASSIGNMENTS);
  }
  all = all.filter((chosen) => chosen.some((each) => site.subjects.includes(each)));
  const namesakes = parameters.map(({ name }) =>
    isExhaustive ? undefined : variables[site.names.indexOf(name)],
  );
  const renamings = (chosen: readonly Variable[]): number =>
    namesakes.filter((each, position) => each !== undefined && each !== chosen[position]).length;
  all.sort((one, other) => renamings(one) - renamings(other));
  if (isExhaustive || all.length <= MOST_INSTANCES) return all;
  return all.filter((chosen) => renamings(chosen) <= 1).slice(0, 2 * MOST_INSTANCES);
}
