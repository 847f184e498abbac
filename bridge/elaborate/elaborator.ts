// What the parts of the elaborator share: their state, their way back into the whole, and their errors.

import { type Cause, Failure } from "../syntax/failure.ts";
import { Printer, showGoal } from "../syntax/printer.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression, Identifier } from "../syntax/tree.ts";
import type { Library } from "../term/library.ts";
import { withoutPrefix } from "../term/names.ts";
import { asSubset, carrierOf } from "../term/subsets.ts";
import type { Global, Term } from "../term/term.ts";
import type { Output } from "./output.ts";
import type { Scope, Typed } from "./scope.ts";
import type { Place, Templates } from "./templates.ts";

/** A declaration, or one constructor of a datatype. */
export interface Declared {
  readonly global: Global;
  readonly constructorIndex?: number;
}

/** An editor's view of elaboration. */
export interface Observer {
  /** Whether to go on past a `?hole`, with a stand-in that the kernel would reject. */
  readonly passesHoles: boolean;
  /** Called before each attempt at an expression. */
  enter(expression: Expression, expected: Term | undefined, scope: Scope): void;
}

/** The file around a declaration. */
export interface Environment {
  readonly library: Library;
  readonly module: string;
  /** The names of the tactics that can fill holes. */
  readonly tactics: ReadonlySet<string>;
  readonly observer?: Observer | undefined;
  /** Throws a failure if the name is that of a declaration that failed. */
  resolve(name: Identifier): Declared | undefined;
  isConstructor(name: string): boolean;
  /** The Boolean `=` on a type that is not the library's Nat, Int or Bool, if it has one. */
  equalityOn(type: Term): Global | undefined;
  /** Fails on a name that means nothing here. */
  refuseUnknown(name: Identifier, locals: readonly string[]): never;
}

export interface Elaborator {
  readonly environment: Environment;
  readonly library: Library;
  readonly scope: Scope;
  readonly output: Output;
  readonly templates: Templates;
  /** Whether a proof that is left out is to be supplied. */
  readonly isImplicit: boolean;
  /** A term or a proof. It has the expected type, or proves the expected proposition, if there is one. */
  elaborate(expression: Expression, expected?: Term): Typed;
  /** A type or a proposition. */
  classifier(expression: Expression): Term;
}

/** The name, if an expression is one that neither a binder nor a declaration of the user's has taken. */
export function builtinName({ scope, environment }: Elaborator, expression: Expression): string | undefined {
  if (expression.kind !== "name" || scope.lookup(expression.name) !== undefined) return undefined;
  return environment.resolve(expression) === undefined ? withoutPrefix(expression.name) : undefined;
}

/** Fails with a message that shows terms, and with the goal if there is one. */
export function complain(
  { scope }: Elaborator,
  cause: Cause,
  { start, end }: Span,
  message: (show: (term: Term) => string) => string,
  goal?: Term,
): never {
  const printer = new Printer();
  const lines = goal && showGoal(scope.variables, goal, printer);
  const text = message((term) => `\`${printer.print(term)}\``);
  throw Object.assign(new Failure(cause, text, { start, end }), { goal: lines });
}

/** "a proof of φ" or "a term of type A". */
export function inhabitantOf(type: Term, show: (term: Term) => string): string {
  return `${type.sort === "type" ? "a term of type" : "a proof of"} ${show(type)}`;
}

/** Fails because a form cannot be what is expected of it. */
export function unexpected(elaborator: Elaborator, span: Span, expected: Term, found: string): never {
  const goal = expected.sort === "type" ? undefined : expected;
  return complain(
    elaborator,
    "type",
    span,
    (show) => `expected ${inhabitantOf(expected, show)}, but ${found}`,
    goal,
  );
}

export function sorted(elaborator: Elaborator, expression: Expression, sort: "type" | "proposition"): Term {
  const classifier = elaborator.classifier(expression);
  if (classifier.sort === sort) return classifier;
  return complain(
    elaborator,
    "type",
    expression,
    (show) => `expected a ${sort}, but ${show(classifier)} is a ${classifier.sort}`,
  );
}

/** The type that an expression has on its own, if it has one. Nothing else is kept of the attempt. */
export function foreseenType(elaborator: Elaborator, expression: Expression): Term | undefined {
  return elaborator.output.discarding(() =>
    elaborator.scope.within({}, () => elaborator.elaborate(expression).type),
  );
}

/** A value at its base type. */
export function unrefined(value: Typed): Typed {
  const subset = asSubset(value.type);
  return subset === undefined
    ? value
    : unrefined({ term: carrierOf(value.term, value.type), type: subset.operands[0].type });
}

/** The refinement that is inferred at a place. Nothing if it is to be taken as it is written. */
export function refinementAt(elaborator: Elaborator, place: Place): Term | undefined {
  const { templates, scope, library } = elaborator;
  return templates.at(place, scope, library, (predicate) => sorted(elaborator, predicate, "proposition"));
}

/** Infers something that must be a term, or must be a proof. */
export function inferred(elaborator: Elaborator, expression: Expression, sort: "term" | "proof"): Typed {
  const typed = elaborator.elaborate(expression);
  if (typed.term.sort === sort) return typed;
  return complain(
    elaborator,
    "type",
    expression,
    (show) => `expected a ${sort}, but this is ${inhabitantOf(typed.type, show)}`,
  );
}
