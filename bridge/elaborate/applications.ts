// Names, and functions and theorems applied to arguments.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression, Identifier } from "../syntax/tree.ts";
import { applyAll, argumentFor, at, close, telescope } from "../term/build.ts";
import { libraryName } from "../term/library.ts";
import { baseOf } from "../term/subsets.ts";
import { atUse, expose, instantiate, isUnsolved, Substituter, substitute } from "../term/substitute.ts";
import { construct, globalUse, type Term, unknown, type Variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import { elaborateArguments, type Slot } from "./arguments.ts";
import {
  complain,
  type Declared,
  type Elaborator,
  inhabitantOf,
  refuseUntyped,
  sorted,
  unrefined,
} from "./elaborator.ts";
import { isSurelyTerm } from "./flexibility.ts";
import {
  dictionaryFor,
  leadingDictionaries,
  refuseInternal,
  withDictionaries,
  writtenParameters,
} from "./orders/constraints.ts";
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
  const given = name.isExplicit
    ? values.slice(0, writtenParameters(elaborator, declared?.global).length)
    : [];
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
  refuseInternal(
    elaborator,
    { ...global, name: global.constructors[constructorIndex ?? -1]?.name ?? global.name },
    name,
  );
  const substituter = new Substituter();
  const unplaced = [...given];
  const parameters = global.parameters.map((parameter) => {
    const { mode, type } = parameter;
    const dictionary = dictionaryFor(elaborator, substituter.apply(type), name);
    const written = dictionary === undefined ? unplaced.shift() : undefined;
    if (mode === "proof") fail("unsupported", name, "a datatype's parameter cannot be a proof");
    const what = `the parameter \`${parameter.name}\` of \`${name.name}\``;
    const value =
      written === undefined
        ? (dictionary ?? elaborator.unifier.require(name, what, mode === "type" ? "type" : "term"))
        : mode === "type"
          ? sorted(elaborator, written, "type")
          : elaborator.scope.upgraded(() => elaborator.elaborate(written, substituter.apply(type)).term);
    substituter.set(parameter, value);
    return value;
  });
  const term = globalUse(global, parameters);
  if (constructorIndex === undefined)
    return withDictionaries(elaborator, { term, type: atUse(term, global.statement) }, name);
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
  const value = at(values, 0);
  if (expose(own).kind !== "pi") {
    const isIndex = value.kind === "brackets" && value.bracket === "[";
    const advice = isIndex ? "; an index has no space before it, as in `a[i]`" : "";
    complain(
      elaborator,
      "type",
      value,
      (show) => `one argument too many: ${inhabitantOf(own, show)} takes none${advice}`,
    );
  }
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
  const dictionaries = leadingDictionaries(elaborator, whole, span);
  const { left, ...partial } = argumentsOf(elaborator, dictionaries.type, values, expected);
  const terms = [...dictionaries.terms, ...partial.terms];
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
  const isProof = callee.sort !== "type";
  const { slots, rest, left } = aligned(elaborator, callee, written);
  const wanted = left.length === 0 && isUnsolved(callee) ? expected : undefined;
  if (wanted !== undefined && isProof) {
    const parameters = slots.flatMap(({ parameter }) => (parameter.mode === "proof" ? [] : parameter));
    elaborator.unifier.unify(
      substitute(
        rest,
        parameters,
        parameters.map(() => unknown("term")),
      ),
      wanted,
    );
  }
  const preconditions = telescope("pi", rest).variables.filter(({ mode }) => mode === "proof");
  const span = { start: written[0]?.start ?? 0, end: written.at(-1)?.end ?? 0 };
  const result =
    wanted && !isProof ? ([awaitingProof(wanted) ? rest : withoutProofs(rest), wanted] as const) : undefined;
  const { terms, substituter } = elaborateArguments(elaborator, { slots, span, preconditions, result });
  return {
    terms: isProof ? terms : terms.map((term, position) => argumentFor(at(slots, position).parameter, term)),
    type: substituter.apply(rest),
    left,
  };
}

function withoutProofs(type: Term): Term {
  const product = awaitingProof(type);
  return product === undefined ? type : withoutProofs(product.operands[1]);
}

/** A slot for each parameter that is passed, as far as the type shows any. A proof is omitted where a term stands in its place. */
function aligned(
  elaborator: Elaborator,
  callee: Term,
  written: readonly Expression[],
): { slots: Slot[]; rest: Term; left: readonly Expression[] } {
  const slots: Slot[] = [];
  let [rest, position] = [callee, 0];
  for (
    let product = expose(rest);
    product.kind === "pi" && position < written.length;
    product = expose(rest)
  ) {
    const [[parameter, body], value] = [product.operands, at(written, position)];
    const after = parameter.mode === "proof" ? expose(withoutProofs(body)) : undefined;
    const takesTerm = after !== undefined && (after.sort === "type" || after.kind === "pi");
    const isOmitted = takesTerm && elaborator.isImplicit && isSurelyTerm(elaborator, value);
    slots.push({ parameter, value: isOmitted ? value : unbarred(value, parameter, callee), isOmitted });
    rest = body;
    if (!isOmitted) position++;
  }
  return { slots, rest, left: written.slice(position) };
}

/** A program puts just its ghost arguments in bars, and a proof may put any. */
function unbarred(written: Expression, { name, mode }: Variable, callee: Term): Expression {
  const isBarred = written.kind === "ghost";
  if (callee.sort === "type" && isBarred !== (mode === "ghost")) {
    const advice = isBarred
      ? "not a ghost: leave out the bars"
      : "a ghost: put its argument in bars, as in `f ‖a‖`";
    fail("type", written, `${name === "" ? "this parameter" : `the parameter \`${name}\``} is ${advice}`);
  }
  return isBarred ? written.inner : written;
}
