// What the parts of the elaborator share: their state, their way back into the whole, and their errors.

import type { Recursion } from "../proof/recursion/fuel.ts";
import { type Cause, Failure, fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import type { Definition, Expression, Form, Identifier } from "../syntax/tree.ts";
import type { Library } from "../term/library.ts";
import { withoutPrefix } from "../term/names.ts";
import type { Encoding } from "../term/predicates.ts";
import { asSubset, carrierOf } from "../term/subsets.ts";
import { type Global, type Nesting, node, type Term, TRIVIAL, type Variable } from "../term/term.ts";
import type { FieldNames } from "../term/typing.ts";
import type { BlockEvidence } from "./blocks/evidence.ts";
import type { Orders } from "./orders/derivation.ts";
import type { Output } from "./output.ts";
import type { Naming, Scope, Typed } from "./scope.ts";
import type { Unifier } from "./unify/unifier.ts";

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
  readonly orders: Orders;
  /** The names of the tactics that can fill holes. */
  readonly tactics: ReadonlySet<string>;
  readonly observer?: Observer | undefined;
  /** The theorems that have `@[smt]`. They suggest measures. */
  readonly rules?: readonly { readonly theorem: Global }[] | undefined;
  /** Without it, a failure that needs it is an `UnwordedFailure`. */
  readonly wording: Wording | undefined;
  /** Throws a failure if the name is that of a declaration that failed. */
  resolve(name: Identifier): Declared | undefined;
  isConstructor(name: string): boolean;
  /** The declared name that a mistyped one is closest to, if any is close. */
  nearest(name: string): string | undefined;
  /** The records in sight. */
  records(): readonly Global[];
  /** The Boolean `=` on a type that is not the library's Nat, Int or Bool, if it has one. */
  equalityOn(type: Term): Global | undefined;
  /** Fails on a name that means nothing here. */
  refuseUnknown(name: Identifier, locals: readonly string[]): never;
}

/** The parameters of a function or a theorem, and its result if that is written. */
export interface Heading {
  readonly parameters: readonly Variable[];
  readonly result: Term | undefined;
}

/** A function or a theorem that may be called in its own body, and in those of its group. */
export interface Recursive {
  readonly syntax: Definition;
  readonly parameters: readonly Variable[];
  readonly result: Term;
  /** Elaborates its body, given what the names of the group stand for. */
  readonly body: (names: readonly Naming[]) => Term;
}

/** A member of a group, with what brings its parameters into scope. */
export interface Partner extends Recursive {
  readonly enter: <Result>(work: () => Result) => Result;
}

/** What one branch of a `match` has found. */
export interface Parts {
  readonly name: string;
  readonly subjects: readonly Typed[];
  readonly value: Term;
}

export type RuleSplit = (
  span: Span,
  expected: Term | undefined,
  body: (parts: Parts, index: number, expected: Term | undefined) => Typed,
) => Typed;

/** A goal in which `hole` stands for the scrutinee. Proofs inside it may use `link`, which equates the two. */
export interface Generalised {
  readonly hole: Variable;
  readonly link: Variable | undefined;
  readonly body: Term;
}

/**
 * The part of elaboration that shows a declaration to be well typed. All that it adds is erased, so it has no say in
 * what the declaration means. `prove` has the one in proofs/, and `check --source` the one in statements/.
 */
export interface Evidence {
  /** Whether refinements may be missing from types, since none is inferred. */
  readonly isUnread: boolean;
  readonly blocks: BlockEvidence;
  /** Nothing if the expression is a term, or a form that proofs share with terms. */
  proof(expression: Expression, expected: Term | undefined): Typed | undefined;
  /** A proof that the source leaves out. */
  obligation(target: Term, span: Span): Term;
  /** A proof of `⊥` for a case that a `match` leaves out. `describe` says which. */
  impossibility(span: Span, describe: (wording: Wording) => string): Term;
  /** A proof of `goal`, from one if a Boolean term is true and one if it is false. */
  byTest(condition: Term, goal: Term, branches: readonly Term[]): Term;
  /** A term or a proof at another type. Nothing if the types differ in more than refinements. */
  coerce(value: Typed, target: Term, span: Span): Term | undefined;
  /** One of the candidates for a type parameter of the call at `span`. */
  choose(candidates: readonly Term[], span: Span, position: number): Term;
  /** A term whose type the source writes. */
  annotated(value: Typed): Typed;
  /** What the branches of a case split are to give. */
  generalise(target: Term, scrutinee: Typed): Generalised;
  /** The predicate for the `_` of a subset. Nothing if the subset is only a place where one might have been. */
  refinement(subset: Form<"subset">, bound: Variable): Term | undefined;
  /** For a `natrec` that has none. Nothing if it is to come from the expected type. */
  motive(number: Expression, start: Expression, expected: Term | undefined): Term | undefined;
  /** Hands over the heading of a `let rec`, with whatever is inferred for it. */
  withInvariant<Result>(syntax: Definition, written: Heading, then: (heading: Heading) => Result): Result;
  /** Elaborates a body in which the definition's name stands for its recursive calls. */
  recursion(syntax: Definition, parameters: readonly Variable[], result: Term, body: Expression): Recursion;
  /** A recursion as a term. With `types`, it is the declaration itself, which is then added to the output. */
  compile(syntax: Definition, recursion: Recursion, types?: readonly Variable[]): Term;
  /** The declarations by which the kernel has a group of nested datatypes. */
  represent?(group: readonly Nesting[]): readonly Global[];
  /** Adds a `mutual` group to the output. `types` are the type parameters of each member. */
  group(members: readonly Partner[], types: readonly Variable[]): void;
  /** Proves the rules of some predicates, and gives what else is to be declared for them. */
  laws?(encoding: Encoding): readonly Global[];
  /** Cases on the last rule, if the subject is a proof of an inductive predicate. */
  inversion?(subject: Typed, nameOf: FieldNames): RuleSplit | undefined;
  /** Told what each written type or proposition has become. */
  stated?(expression: Expression, classifier: Term): void;
  /** Told when a declaration's parameters, and then its result, have been elaborated. */
  passed(part: "parameter" | "result"): void;
}

export interface Elaborator {
  readonly environment: Environment;
  readonly library: Library;
  readonly scope: Scope;
  readonly output: Output;
  readonly unifier: Unifier;
  readonly evidence: Evidence;
  /** Whether a proof that is left out is to be supplied. */
  readonly isImplicit: boolean;
  /** A term or a proof. It has the expected type, or proves the expected proposition, if there is one. */
  elaborate(expression: Expression, expected?: Term): Typed;
  /** Like `elaborate`, but the type may turn out to be another than the hint. */
  infer(expression: Expression, hint?: Term): Typed;
  /** With `e.f x` and `f a[i]` at its head as the ordinary call, and without parentheses. */
  resolved(expression: Expression): Expression;
  /** Brings a term or a proof to a type. */
  convert(value: Typed, expected: Term, span: Span): Typed;
  /** A type or a proposition. */
  classifier(expression: Expression): Term;
}

/** A proof that is not read, of nobody knows what. */
export const UNREAD: Typed = { term: TRIVIAL, type: node("truth") };

/** The name, if an expression is one that neither a binder nor a declaration of the user's has taken. */
export function builtinName({ scope, environment }: Elaborator, expression: Expression): string | undefined {
  if (expression.kind !== "name" || scope.lookup(expression.name) !== undefined) return undefined;
  return environment.resolve(expression) === undefined ? withoutPrefix(expression.name) : undefined;
}

/** What prints terms and gives advice. It has no say in a verdict, so `check --source` loads it only after a failure. */
export type Wording = typeof import("./wording.ts");

export class UnwordedFailure extends Failure {
  readonly word: (wording: Wording) => Failure;

  constructor(cause: Cause, word: (wording: Wording) => Failure) {
    super(cause, "");
    this.word = word;
  }
}

export function failWorded(
  wording: Wording | undefined,
  cause: Cause,
  word: (wording: Wording) => Failure,
): never {
  throw wording === undefined ? new UnwordedFailure(cause, word) : word(wording);
}

/** Fails with a message that shows terms, and with the goal if there is one. */
export function complain(
  { scope, environment }: Elaborator,
  cause: Cause,
  { start, end }: Span,
  message: (show: (term: Term) => string, wording: Wording) => string,
  goal?: Term,
): never {
  const context = [...scope.variables];
  return failWorded(environment.wording, cause, (wording) => {
    const printer = new wording.Printer();
    const lines = goal && wording.showGoal(context, goal, printer);
    const text = message((term) => `\`${printer.print(term)}\``, wording);
    return Object.assign(new Failure(cause, text, { start, end }), { goal: lines });
  });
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

export function refuseUntyped(name: Span): never {
  return fail("type", name, "a recursive definition needs its result type, as in `def f (n: Nat) : Nat`");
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

/** What forgets all that is elaborated from now on. */
export function checkpoint({ output, unifier, scope }: Elaborator): () => void {
  const marks = [output.mark(), unifier.mark(), scope.mark()];
  return () => {
    for (const forget of marks) forget();
  };
}

/** The type that an expression has on its own, if it has one. Nothing else is kept of the attempt. */
export function foreseenType(elaborator: Elaborator, expression: Expression): Term | undefined {
  const forget = checkpoint(elaborator);
  try {
    return elaborator.elaborate(expression).type;
  } catch (error) {
    if (error instanceof Failure && error.cause === "type") return undefined;
    throw error;
  } finally {
    forget();
  }
}

/** A value at its base type. */
export function unrefined(value: Typed): Typed {
  const subset = asSubset(value.type);
  return subset === undefined
    ? value
    : unrefined({ term: carrierOf(value.term, value.type), type: subset.operands[0].type });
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
