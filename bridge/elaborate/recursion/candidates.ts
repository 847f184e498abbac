// What might get smaller in a recursive function: the sizes of its parameters, their sums, and the differences that
// the conditions around its calls suggest. They are in order of preference.

import { partsOf } from "../../proof/rules/transport.ts";
import { show } from "../../syntax/printer.ts";
import { apply, at, hypothesis, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { isBool, isInt, isNat, type Library, libraryName } from "../../term/library.ts";
import { GENERATED, LIBRARY_MODULE } from "../../term/names.ts";
import {
  booleanValue,
  computationalVariables,
  destructure,
  integerValue,
  libraryCall,
  numeralValue,
} from "../../term/recognise.ts";
import { sizeOf } from "../../term/size.ts";
import { baseOf } from "../../term/subsets.ts";
import { contains, expose, freeVariables, isUnsolved, settle, substitute } from "../../term/substitute.ts";
import { type Global, globalUse, NAT, node, type Term, type Variable, ZERO } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import { type Elaborator, type Recursive, unrefined } from "../elaborator.ts";
import type { Call } from "./calls.ts";

export interface Candidate {
  /** A number, over the parameters. */
  readonly term: Term;
  /** Tells it from the member's other candidates, in every elaboration of the same source. */
  readonly label: string;
  /** matching: only the matches around a call can show that it falls. solver: only the solver can. */
  readonly shownBy: "matching" | "solver" | "either";
}

/** More sizes than this are added up only all at once. */
const MOST_SUMMANDS = 5;
const MOST_DIFFERENCES = 12;

/** `calls` are those that the member makes. */
export function candidatesOf(elaborator: Elaborator, member: Recursive, calls: readonly Call[]): Candidate[] {
  const { library } = elaborator;
  const isProof = member.result.sort === "proposition";
  const parameters = member.parameters.filter(
    ({ mode }) => mode === "value" || (isProof && mode === "ghost"),
  );
  const functions = measuringFunctions(elaborator, calls);
  const [sizes, lengths, others]: [Candidate[], Candidate[], Candidate[]] = [[], [], []];
  for (const parameter of parameters) {
    const { term, type } = unrefined({ term: parameter, type: parameter.type });
    const [size, length] = [sizeOf(library, parameter), lengthOf(library, term)];
    const shownBy = asLength(library, sizeOf(library, term) ?? ZERO) ? "matching" : "either";
    if (size !== undefined) sizes.push({ term: size, label: parameter.name, shownBy });
    if (length !== undefined) lengths.push(bySolver(length));
    if (isInt(type)) others.push(bySolver(library.call("toNat", term)));
    if (isBool(type)) others.push(...[true, false].map((value) => bySolver(indicator(library, term, value))));
    others.push(...functions.flatMap((each) => measuredBy(library, each, term) ?? []).map(bySolver));
  }
  const numbers = [...sizes.filter(({ shownBy }) => shownBy === "either"), ...lengths];
  const differences = differencesIn(library, member, calls, isProof).map(bySolver);
  const found = [
    ...sizes,
    ...lengths,
    ...differences,
    ...others,
    ...sumsOf(library, sizes),
    ...sumsOf(library, numbers),
    ...sumsOf(library, differences).slice(-1),
  ];
  return distinct(found);
}

export function distinct(found: readonly Candidate[]): Candidate[] {
  const kept: Candidate[] = [];
  for (const each of found) {
    if (kept.some(({ term }) => same(term, each.term))) continue;
    // A label stands in a string, in a list of labels and ranks.
    let label = each.label.replace(/["\\;\s]+/g, " ").replace(/^\d*$/, "($&)");
    while (kept.some((other) => other.label === label)) label += "'";
    kept.push({ ...each, label });
  }
  return kept;
}

function bySolver(term: Term): Candidate {
  return { term, label: show(term), shownBy: "solver" };
}

/** The `length` of a list, if a term is its size and counts nothing else. */
export function asLength(library: Library, size: Term): Term | undefined {
  const list = size.kind === "cases" ? size.operands[1] : undefined;
  const isList = list !== undefined && libraryName(expose(typeOf(list))) === "List";
  return isList && same(size, sizeOf(library, list) ?? ZERO) ? lengthOf(library, list) : undefined;
}

/** For a collection of the library's, the number that its theorems speak of. */
function lengthOf(library: Library, value: Term): Term | undefined {
  const name = libraryName(expose(typeOf(value)));
  const names = name === "List" ? ["length"] : name === undefined ? [] : [`${name}.size`, "size"];
  return names
    .flatMap((each) => library.find(each) ?? [])
    .flatMap((each) => measuredBy(library, each, value) ?? [])[0];
}

/** A function at a value, if it takes just a value of that datatype and gives a number. */
function measuredBy(library: Library, global: Global, value: Term): Term | undefined {
  const { variables, body } = telescope("pi", global.statement);
  const [domain, type] = [expose(variables[0]?.type ?? NAT), expose(typeOf(value))];
  if (variables.length !== 1 || domain.kind !== "global" || type.kind !== "global") return undefined;
  const types = global.parameters.flatMap((each) => type.operands[domain.operands.indexOf(each)] ?? []);
  const isNumber = isNat(baseOf(body)) || isInt(baseOf(body));
  if (!isNumber || types.length < global.parameters.length || at(variables, 0).mode !== "value")
    return undefined;
  if (!same(substitute(domain, global.parameters, types), type) || isInt(type)) return undefined;
  const call = apply(globalUse(global, types), value);
  const { term } = unrefined({ term: call, type: typeOf(call) });
  return isInt(baseOf(body)) ? library.call("toNat", term) : term;
}

/** The user's definitions that a rule speaks of, or the type of something that a call's arguments are made with. */
function measuringFunctions({ environment }: Elaborator, calls: readonly Call[]): Global[] {
  const [found, seen] = [new Set<Global>(), new Set<Term>()];
  const visit = (given: Term, isStated: boolean): void => {
    if (given.sort === "proof" || (!isStated && seen.has(given))) return;
    seen.add(given);
    const term = expose(given);
    if (term.kind === "global" && term.global.kind === "definition" && libraryName(term) === undefined) {
      if (!isStated) visit(term.global.statement, true);
      else if (!term.global.name.includes(GENERATED)) found.add(term.global);
    }
    for (const part of partsOf(term)) visit(part, isStated);
  };
  for (const { values, variables } of calls)
    for (const term of [...values, ...variables.map(({ type }) => type)]) visit(term, false);
  for (const { theorem } of environment.rules ?? [])
    if (theorem.module !== LIBRARY_MODULE) visit(theorem.statement, true);
  return [...found];
}

/** 1 if a Boolean has the value, and otherwise 0. */
function indicator(library: Library, test: Term, value: boolean): Term {
  const branches = [true, false].map((side) =>
    node("lambda", hypothesis(library.is(test, side)), side === value ? library.numeral(1n) : ZERO),
  );
  return apply(library.instance("ite", NAT), test, ...branches);
}

/** Each pair, and then all of them. */
function sumsOf(library: Library, summands: readonly Candidate[]): Candidate[] {
  const add = (one: Candidate, other: Candidate): Candidate => ({
    term: library.call("add", one.term, other.term),
    label: `${one.label} + ${other.label}`,
    shownBy: one.shownBy === "either" ? other.shownBy : one.shownBy,
  });
  const few = summands.length > MOST_SUMMANDS ? [] : summands;
  const pairs = few.flatMap((one, position) => few.slice(position + 1).map((other) => add(one, other)));
  return summands.length > 2 ? [...pairs, summands.reduce(add)] : pairs;
}

/** For each comparison that holds at a call, how far it is from failing. */
function differencesIn(
  library: Library,
  { parameters }: Recursive,
  calls: readonly Call[],
  isProof: boolean,
): Term[] {
  const found: Term[] = [];
  for (const { variables, known, selves } of calls) {
    const locals = variables.slice(Math.max(...parameters.map((each) => variables.indexOf(each))) + 1);
    const lets = known.flatMap(({ left, right }) =>
      left.kind === "variable" && isLet(variables, left, right) ? [[left, right] as const] : [],
    );
    const note = (low: Term, high: Term, isStrict: boolean): void => {
      const gap = gapBetween(library, low, high, isStrict);
      const term =
        gap && settle(lets.reduceRight((inner, [name, value]) => substitute(inner, [name], [value]), gap));
      if (term === undefined || isUnsolved(term) || found.some((each) => same(each, term))) return;
      const free = freeVariables(term);
      const isOwn = free.every(
        (each) => !locals.includes(each) && selves.every(({ variable }) => variable !== each),
      );
      const isComputed = isProof || [...computationalVariables(term)].every(({ mode }) => mode !== "ghost");
      const isSimple = !contains(term, -1, (part) => part.kind === "use");
      if (isOwn && isComputed && isSimple && free.some((each) => parameters.includes(each))) found.push(term);
    };
    const first = Math.min(...parameters.map((each) => variables.indexOf(each)));
    const conditions = [...locals, ...variables.slice(first, variables.length - locals.length)];
    for (const { mode, type } of conditions) if (mode === "proof") readProposition(type, true, note);
  }
  return found.slice(0, MOST_DIFFERENCES);
}

/** Whether an equation defines a variable, and is not what a match found of it. */
function isLet(scope: readonly Variable[], name: Variable, value: Term): boolean {
  const next = scope[scope.indexOf(name) + 1]?.type;
  const isLink = next?.kind === "equal" && next.operands[1] === name && next.operands[2] === value;
  return isLink && destructure(value) === undefined;
}

/** A number that is positive just while `low < high`, or while `low ≤ high`. */
function gapBetween(library: Library, low: Term, high: Term, isStrict: boolean): Term | undefined {
  const type = typeOf(low);
  if (!isNat(type) && !isInt(type)) return undefined;
  const [prefix, one] = isInt(type) ? ["Int.", library.integer(1n)] : ["", library.numeral(1n)];
  const top = isStrict ? high : library.call(`${prefix}add`, high, one);
  const gap = (numeralValue(low) ?? integerValue(low)) === 0n ? top : library.call(`${prefix}sub`, top, low);
  return isInt(type) ? library.call("toNat", gap) : gap;
}

type Note = (low: Term, high: Term, isStrict: boolean) => void;

function readProposition(proposition: Term, holds: boolean, note: Note): void {
  const shape = expose(proposition);
  if (shape.kind === "sum") for (const side of shape.operands) readProposition(side, holds, note);
  else if ((shape.kind === "pi" || shape.kind === "sigma") && shape.operands[0].mode === "proof") {
    readProposition(shape.operands[0].type, holds === (shape.kind === "sigma"), note);
    readProposition(shape.operands[1], holds, note);
  } else if (shape.kind === "equal") {
    const [, left, right] = shape.operands;
    const value = booleanValue(right);
    if (value !== undefined) readTest(left, holds === value, note);
    else if (!holds) readDisequality(left, right, note);
  }
}

function readTest(test: Term, holds: boolean, note: Note): void {
  const { name = "", values = [] } = libraryCall(test) ?? {};
  const [left, right] = values;
  const relation = /^(?:Int\.|Nat\.)?(lt|le|equal)$/.exec(name)?.[1];
  if (relation !== undefined && left !== undefined && right !== undefined) {
    if (relation === "equal" && !holds) readDisequality(left, right, note);
    else if (relation !== "equal" && holds) note(left, right, relation === "lt");
    else if (relation !== "equal") note(right, left, relation === "le");
  } else if (name === "not" || name === "and" || name === "or" || name === "ite") {
    for (const value of values) readTest(telescope("lambda", value).body, holds !== (name === "not"), note);
  }
}

function readDisequality(left: Term, right: Term, note: Note): void {
  note(left, right, true);
  note(right, left, true);
}
