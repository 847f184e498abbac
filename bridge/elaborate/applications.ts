// Names, and functions and theorems applied to arguments.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import { type Expression, type Identifier, unwrap } from "../syntax/tree.ts";
import { applyAll, argumentFor, at, close, telescope } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { isArray, libraryName } from "../term/library.ts";
import { asSubset, baseOf, hasRefinedElements, isAnonymousSubset } from "../term/subsets.ts";
import {
  atUse,
  contains,
  expose,
  instantiate,
  isUnsolved,
  mentions,
  Substituter,
} from "../term/substitute.ts";
import { construct, globalUse, PENDING, type Term, unknown, type Variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import {
  complain,
  type Declared,
  type Elaborator,
  foreseenType,
  inhabitantOf,
  refuseUntyped,
  sorted,
  unrefined,
} from "./elaborator.ts";
import { flexibility, isSurelyTerm, opensParameter, RIGID } from "./flexibility.ts";
import type { Meaning, Typed } from "./scope.ts";
import { awaitingProof } from "./subtyping.ts";

/** A name of the user's or the library's, with its arguments. */
export function call(
  elaborator: Elaborator,
  name: Identifier,
  values: readonly Expression[],
  span: Span,
  expected?: Term,
): Typed {
  const { scope, environment } = elaborator;
  const meaning = scope.lookup(name.name);
  if (meaning?.kind === "untyped") refuseUntyped(meaning.name);
  if (meaning?.kind === "recursive") return recursiveCall(elaborator, meaning, values, span, expected);
  const declared =
    meaning === undefined
      ? (constructorAt(elaborator, name, expected) ?? environment.resolve(name))
      : undefined;
  if (meaning === undefined && declared === undefined) environment.refuseUnknown(name, scope.names());
  const given = name.isExplicit ? values.slice(0, declared?.global.parameters.length ?? 0) : [];
  const callee =
    meaning?.kind === "term" ? meaning.typed : declared && use(elaborator, declared, name, given);
  if (callee === undefined || callee.term.sort === "type" || callee.term.sort === "proposition") {
    fail("type", name, `expected a term or a proof, but \`${name.name}\` is a type or a proposition`);
  }
  scope.noteUse(callee.term, name);
  const written = given.length > 0 ? elaborator.evidence.annotated(callee) : callee;
  return applyTo(elaborator, written, values.slice(given.length), expected);
}

/** Of the user's constructors that share a name, the one of the expected datatype. */
function constructorAt(
  { environment }: Elaborator,
  { name }: Identifier,
  expected?: Term,
): Declared | undefined {
  const type = expected && expose(baseOf(expected));
  if (type?.kind !== "global" || libraryName(type) !== undefined) return undefined;
  const constructorIndex = type.global.constructors.findIndex((each) => each.name === name);
  return constructorIndex >= 0 && environment.isConstructor(name)
    ? { global: type.global, constructorIndex }
    : undefined;
}

/** A declaration at some parameters, with the others to be inferred; nothing if it is a type or a proposition. */
function use(
  elaborator: Elaborator,
  { global, constructorIndex }: Declared,
  name: Identifier,
  given: readonly Expression[],
): Typed | undefined {
  const isInhabitant = global.kind === "definition" || global.kind === "theorem";
  if (!isInhabitant && constructorIndex === undefined) return undefined;
  const substituter = new Substituter();
  const parameters = global.parameters.map((parameter, position) => {
    const [{ mode, type }, written] = [parameter, given[position]];
    if (mode === "proof") fail("unsupported", name, "a datatype's parameter cannot be a proof");
    const what = `the parameter \`${parameter.name}\` of \`${name.name}\``;
    if (written === undefined) return elaborator.output.infer(name, what, mode === "type" ? "type" : "term");
    const value =
      mode === "type"
        ? sorted(elaborator, written, "type")
        : elaborator.scope.upgraded(() => elaborator.elaborate(written, substituter.apply(type)).term);
    substituter.set(parameter, value);
    return value;
  });
  const term = globalUse(global, parameters);
  if (constructorIndex === undefined) return { term, type: atUse(term, global.statement) };
  const builder = construct(term, constructorIndex);
  return { term: builder, type: typeOf(builder) };
}

export function applyTo(
  elaborator: Elaborator,
  callee: Typed,
  values: readonly Expression[],
  expected?: Term,
): Typed {
  if (values.length === 0) return callee;
  const { term, type: own } = unrefined(callee);
  const { terms, type, left } = argumentsOf(elaborator, own, values, expected);
  return applyTo(elaborator, { term: applyAll(term, terms), type }, left, expected);
}

/** A call with too few arguments becomes a λ, so that every call can be shown to make progress. */
function recursiveCall(
  elaborator: Elaborator,
  { type: whole, arity, call: build }: Meaning & { kind: "recursive" },
  values: readonly Expression[],
  span: Span,
  expected?: Term,
): Typed {
  const { terms, left, ...partial } = argumentsOf(elaborator, whole, values, expected);
  let { type } = partial;
  const isWhole = elaborator.isImplicit && whole.sort === "type" && !(expected && awaitingProof(expected));
  for (let product = awaitingProof(type); product && isWhole; product = awaitingProof(type)) {
    terms.push(elaborator.evidence.obligation(product.operands[0].type, span));
    type = instantiate(product, at(terms, terms.length - 1));
  }
  const substituter = new Substituter();
  const missing: Variable[] = [];
  for (
    let rest = expose(type);
    rest.kind === "pi" && terms.length + missing.length < arity;
    rest = expose(rest.operands[1])
  ) {
    missing.push(substituter.rename(rest.operands[0]));
  }
  const all = [...terms, ...missing.map((each) => (whole.sort === "type" ? argumentFor(each, each) : each))];
  const saturated = elaborator.scope.within({ variables: missing }, () => build(all.slice(0, arity), span));
  return applyTo(
    elaborator,
    { term: close("lambda", missing, applyAll(saturated, all.slice(arity))), type },
    left,
    expected,
  );
}

/** `left` are the arguments for a function that the call gives inside a subset, or as a type parameter. */
function argumentsOf(
  elaborator: Elaborator,
  callee: Term,
  written: readonly Expression[],
  expected: Term | undefined,
): { terms: Term[]; type: Term; left: readonly Expression[] } {
  const { values, left } = aligned(elaborator, callee, written);
  const result =
    expected !== undefined && left.length === 0 && (callee.mask & PENDING) !== 0
      ? resultOf(callee, values.length, awaitingProof(expected) === undefined)
      : undefined;
  // A type parameter takes a refinement from the expected type only if no argument says otherwise.
  const isLate = result?.kind === "unknown" && expected !== undefined && asSubset(expected) !== undefined;
  const anticipate = (): unknown =>
    result && expected && (same(result, expected) || same(baseOf(result), baseOf(expected)));
  const isYielded = result !== undefined && keepRefinedElements(elaborator, callee, values, expected, isLate);
  if (result?.kind === "unknown") keepRefinedFunctions(elaborator, callee, values);
  if (!isLate || isYielded) anticipate();
  const substituter = new Substituter();
  const terms: Term[] = [];
  /** Arguments that wait for the others to settle their type. No later type mentions them. */
  const postponed: { position: number; value: Expression; bound: Variable; domain: Term }[] = [];
  const argument = (value: Expression, bound: Variable, domain: Term): Term =>
    argumentAt(elaborator, value, bound, domain, callee.sort !== "type");
  let rest = callee;
  for (const [position, { value, isOmitted }] of values.entries()) {
    const product = expose(rest);
    if (product.kind !== "pi") {
      const type = substituter.apply(rest);
      complain(
        elaborator,
        "type",
        value,
        (show) =>
          `one argument too many: ${inhabitantOf(type, show)} takes none${value.kind === "brackets" && value.bracket === "[" ? `; for an element, write \`${isArray(type) ? "Array.get a" : "get l"} i\`` : ""}`,
      );
    }
    const [bound, body] = product.operands;
    const domain = substituter.apply(bound.type);
    if (isOmitted) {
      terms.push(elaborator.evidence.obligation(domain, value));
      substituter.set(bound, at(terms, position));
    } else if (isUnsolved(domain) && flexibility(elaborator, value) !== RIGID && !mentions(body, [bound])) {
      postponed.push({ position, value, bound, domain });
      terms.push(bound);
    } else {
      const isSeed = bound.mode === "value" && elaborator.isImplicit && isOneOfSeveral(callee, bound, value);
      const seed = isSeed ? seeded(elaborator, value, domain, () => isLate && anticipate()) : undefined;
      terms.push(seed ?? argument(value, bound, domain));
      substituter.set(bound, at(terms, position));
    }
    rest = body;
  }
  if (isLate) anticipate();
  const rank = ({ value }: { value: Expression }): number =>
    flexibility(elaborator, value) + Number(opensParameter(value));
  for (const { position, value, bound, domain } of postponed.sort((one, other) => rank(one) - rank(other))) {
    terms[position] = argument(value, bound, domain);
  }
  return { terms, type: substituter.apply(rest), left };
}

/** Whether a call stands for a type parameter that is still open, of which other arguments give values too. */
function isOneOfSeveral(callee: Term, bound: Variable, value: Expression): boolean {
  if (expose(bound.type).kind !== "unknown" || unwrap(value).kind !== "application") return false;
  const gives = ({ type }: Variable): boolean =>
    contains(telescope("pi", type).body, PENDING, (part) => part === bound.type);
  return telescope("pi", callee).variables.filter(gives).length > 1;
}

/** What a call's type says of that one result, as in `{y: Nat | y = x + 1}`, is not asked of the other values. */
function seeded(
  elaborator: Elaborator,
  value: Expression,
  domain: Term,
  anticipate: () => void,
): Term | undefined {
  const typed = elaborator.elaborate(value);
  if (typed.term.sort !== "term") return undefined;
  if (isAnonymousSubset(typed.type)) {
    anticipate();
    same(domain, baseOf(typed.type));
  }
  return same(typed.type, domain) ? typed.term : elaborator.evidence.coerce(typed, domain, value);
}

/**
 * A container of refined values settles its type parameter first, since coercing it would lose all else that is known
 * of it. It yields to the expected type if the callee asks for nothing, and other arguments give values of that
 * parameter too, as in `or_else o 0`. Whether it has yielded.
 */
function keepRefinedElements(
  elaborator: Elaborator,
  callee: Term,
  values: readonly { value: Expression; isOmitted: boolean }[],
  expected: Term | undefined,
  isLate: boolean,
): boolean {
  const { scope } = elaborator;
  if (!isLate && !scope.variables.some(({ type }) => hasRefinedElements(type))) return false;
  const { variables, body } = telescope("pi", callee, values.length);
  const isPlain = ({ type }: Variable): boolean =>
    type.sort === "type" && expose(type).kind !== "pi" && asSubset(type) === undefined;
  const mayYield =
    expected !== undefined && !isUnsolved(expected) && !awaitingProof(body) && variables.every(isPlain);
  const isShared = (type: Term): boolean =>
    contains(
      type,
      PENDING,
      (part) =>
        expose(part).kind === "unknown" &&
        variables.filter((other) => contains(other.type, PENDING, (each) => each === part)).length > 1,
    );
  let isYielded = false;
  for (const [position, { type }] of variables.entries()) {
    const { value, isOmitted } = at(values, position);
    const isOpen = !isOmitted && expose(baseOf(type)).kind === "global" && isUnsolved(type);
    if (!isOpen || flexibility(elaborator, value) !== RIGID) continue;
    const own = foreseenType(elaborator, value);
    if (own === undefined || isUnsolved(own) || !hasRefinedElements(own)) continue;
    if (mayYield && (isShared(type) || (value.kind === "brackets" && value.bracket === "[")))
      isYielded = true;
    else same(baseOf(type), baseOf(own));
  }
  return isYielded;
}

/** So does a named function on a refined type, which could not be given other values. */
function keepRefinedFunctions(
  elaborator: Elaborator,
  callee: Term,
  values: readonly { value: Expression; isOmitted: boolean }[],
): void {
  for (const [position, { type }] of telescope("pi", callee, values.length).variables.entries()) {
    const [{ value, isOmitted }, wanted] = [at(values, position), expose(type)];
    if (isOmitted || value.kind !== "name" || wanted.kind !== "pi" || !isUnsolved(wanted.operands[0].type))
      continue;
    const found = foreseenType(elaborator, value);
    const own = found && expose(found);
    const domain = own?.kind === "pi" ? own.operands[0].type : undefined;
    if (domain !== undefined && asSubset(domain) && !isUnsolved(domain))
      same(wanted.operands[0].type, domain);
  }
}

/** One entry for each parameter that is passed. A proof is omitted where a term stands in its place. */
function aligned(
  elaborator: Elaborator,
  callee: Term,
  written: readonly Expression[],
): { values: { value: Expression; isOmitted: boolean }[]; left: readonly Expression[] } {
  const values: { value: Expression; isOmitted: boolean }[] = [];
  let rest = expose(callee);
  for (const [position, value] of written.entries()) {
    if (position > 0 && asSubset(rest) !== undefined) return { values, left: written.slice(position) };
    let after = rest;
    let count = 0;
    for (let product = awaitingProof(after); product !== undefined; product = awaitingProof(after), count++)
      after = expose(product.operands[1]);
    if (
      count > 0 &&
      (after.sort === "type" || after.kind === "pi") &&
      elaborator.isImplicit &&
      isSurelyTerm(elaborator, value)
    ) {
      values.push(...Array.from({ length: count }, () => ({ value, isOmitted: true })));
      rest = after;
      if (rest.kind !== "pi") return { values, left: written.slice(position) };
    }
    values.push({ value, isOmitted: false });
    if (rest.kind === "pi") rest = expose(rest.operands[1]);
  }
  return { values, left: [] };
}

/** The type of a call, with its arguments unknown. The expected type can settle type parameters through it. */
function resultOf(callee: Term, count: number, isWhole: boolean): Term | undefined {
  const substituter = new Substituter();
  let rest = expose(callee);
  for (let passed = 0; passed < count || (isWhole && rest.sort === "type" && awaitingProof(rest)); passed++) {
    if (rest.kind !== "pi") return undefined;
    const [bound, body] = rest.operands;
    if (bound.mode !== "proof") substituter.set(bound, unknown("term"));
    rest = expose(body);
  }
  return substituter.apply(rest);
}

function argumentAt(
  elaborator: Elaborator,
  written: Expression,
  bound: Variable,
  domain: Term,
  inProof: boolean,
): Term {
  const isBarred = written.kind === "ghost";
  const elaborate = (): Term => elaborator.elaborate(isBarred ? written.inner : written, domain).term;
  if (inProof) return elaborate();
  const parameter = bound.name === "" ? "this parameter" : `the parameter \`${bound.name}\``;
  if (bound.mode !== "ghost") {
    return isBarred ? fail("type", written, `${parameter} is not a ghost: leave out the bars`) : elaborate();
  }
  if (!isBarred) fail("type", written, `${parameter} is a ghost: put its argument in bars, as in \`f ‖a‖\``);
  return argumentFor(bound, elaborator.scope.upgraded(elaborate));
}
