// Names, and functions and theorems applied to arguments.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression, Identifier } from "../syntax/tree.ts";
import { applyAll, argumentFor, at, close } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { atUse, expose, isUnsolved, mentions, Substituter } from "../term/substitute.ts";
import { construct, globalUse, PENDING, type Term, unknown, type Variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import { complain, type Declared, type Elaborator, inhabitantOf, sorted } from "./elaborator.ts";
import { flexibility, RIGID } from "./flexibility.ts";
import type { Meaning, Typed } from "./scope.ts";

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
  if (meaning?.kind === "undecided") meaning.giveUp(span);
  if (meaning?.kind === "recursive") return recursiveCall(elaborator, meaning, values, span, expected);
  const declared = meaning === undefined ? environment.resolve(name) : undefined;
  if (meaning === undefined && declared === undefined) environment.refuseUnknown(name, scope.names());
  const given = name.isExplicit ? values.slice(0, declared?.global.parameters.length ?? 0) : [];
  const callee =
    meaning?.kind === "term" ? meaning.typed : declared && use(elaborator, declared, name, given);
  if (callee === undefined || callee.term.sort === "type" || callee.term.sort === "proposition") {
    fail("type", name, `expected a term or a proof, but \`${name.name}\` is a type or a proposition`);
  }
  scope.noteUse(callee.term, name);
  return applyTo(elaborator, callee, values.slice(given.length), expected);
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
  const { terms, type } = argumentsOf(elaborator, callee.type, values, expected);
  return { term: applyAll(callee.term, terms), type };
}

/** A call with too few arguments becomes a λ, so that every call can be shown to make progress. */
function recursiveCall(
  elaborator: Elaborator,
  { type: whole, arity, call: build }: Meaning & { kind: "recursive" },
  values: readonly Expression[],
  span: Span,
  expected?: Term,
): Typed {
  const { terms, type } = argumentsOf(elaborator, whole, values, expected);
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
  return { term: close("lambda", missing, applyAll(saturated, all.slice(arity))), type };
}

function argumentsOf(
  elaborator: Elaborator,
  callee: Term,
  values: readonly Expression[],
  expected: Term | undefined,
): { terms: Term[]; type: Term } {
  if (expected !== undefined && (callee.mask & PENDING) !== 0) anticipate(callee, values.length, expected);
  const substituter = new Substituter();
  const terms: Term[] = [];
  /** Arguments that wait for the others to settle their type. No later type mentions them. */
  const postponed: { position: number; bound: Variable; domain: Term }[] = [];
  const argument = (position: number, bound: Variable, domain: Term): Term =>
    argumentAt(elaborator, at(values, position), bound, domain, callee.sort !== "type");
  let rest = callee;
  for (const [position, value] of values.entries()) {
    const product = expose(rest);
    if (product.kind !== "pi") {
      const type = substituter.apply(rest);
      complain(
        elaborator,
        "type",
        value,
        (show) => `one argument too many: ${inhabitantOf(type, show)} takes none`,
      );
    }
    const [bound, body] = product.operands;
    const domain = substituter.apply(bound.type);
    if (isUnsolved(domain) && flexibility(elaborator, value) !== RIGID && !mentions(body, [bound])) {
      postponed.push({ position, bound, domain });
      terms.push(bound);
    } else {
      terms.push(argument(position, bound, domain));
      substituter.set(bound, at(terms, position));
    }
    rest = body;
  }
  const rank = ({ position }: { position: number }): number => flexibility(elaborator, at(values, position));
  for (const { position, bound, domain } of postponed.sort((one, other) => rank(one) - rank(other))) {
    terms[position] = argument(position, bound, domain);
  }
  return { terms, type: substituter.apply(rest) };
}

/** Lets the expected type settle type parameters before the arguments are looked at. */
function anticipate(callee: Term, count: number, expected: Term): void {
  const substituter = new Substituter();
  let rest = expose(callee);
  for (let passed = 0; passed < count; passed++) {
    if (rest.kind !== "pi") return;
    const [bound, body] = rest.operands;
    if (bound.mode !== "proof") substituter.set(bound, unknown("term"));
    rest = expose(body);
  }
  same(substituter.apply(rest), expected);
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
