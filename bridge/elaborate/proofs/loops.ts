// The evidence for a block: what a `for` knows and why it ends, the invariant that is inferred, and the goals of the
// written ones. A `for` needs no solver, since the library has its lemmas.

import type { Recursion } from "../../proof/recursion/fuel.ts";
import { type Fact, instance } from "../../proof/rules/steps.ts";
import { Failure } from "../../syntax/failure.ts";
import { statementsIn } from "../../syntax/sight.ts";
import type { Span } from "../../syntax/source.ts";
import type { Statement } from "../../syntax/tree.ts";
import { applyAll, argumentFor, at, close, hypothesis } from "../../term/build.ts";
import { isDictionaryType } from "../../term/dictionaries.ts";
import { isInt, libraryName } from "../../term/library.ts";
import { destructure, integerValue, numeralValue } from "../../term/recognise.ts";
import { baseOf } from "../../term/subsets.ts";
import { expose, isUnsolved, Substituter, settle } from "../../term/substitute.ts";
import { node, type Term, type Variable, variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import type { Again, BlockEvidence, LoopEvidence, Progress } from "../blocks/evidence.ts";
import { definitionOf } from "../blocks/loops.ts";
import { spliced } from "../blocks/state.ts";
import type { Elaborator } from "../elaborator.ts";
import { Unordered } from "../orders/derivation.ts";
import type { Hole } from "../output.ts";
import { advised, obligation } from "./holes.ts";
import { RouteTree } from "./routes.ts";
import { type Inferring, refinementAt } from "./sites.ts";
import { isRefinable } from "./templates.ts";

/** A loop with more statements than this gets no equation. */
const MOST_UNFOLDED = 30;

export function blockEvidence(inferring: Inferring): BlockEvidence {
  return {
    routes: (variables, depth) => new RouteTree(inferring.elaborator.scope, variables, depth),
    loop: (syntax, progress, subjects) => new LoopProofs(inferring, syntax, progress, subjects),
    assertion: (claim, span) => claimed(inferring.elaborator, claim, span, "this assertion", ""),
  };
}

/** The proof of what the source claims. `moment` says when it has to hold. */
function claimed(elaborator: Elaborator, claim: Term, span: Span, subject: string, moment: string): Term {
  const reword = (failure: Failure): Failure => {
    const { cause, goal, counterexample } = failure;
    const needed = `\`${goal?.at(-1)?.replace("⊢ ", "")}\``;
    const verdict =
      cause === "refuted"
        ? `fails${moment}: ${needed} can be false here`
        : `is not shown${moment}: ${advised(failure)}`;
    return Object.assign(new Failure(cause, `${subject} ${verdict}`, failure.span), { goal, counterexample });
  };
  return obligation(elaborator, claim, span, { reword });
}

/** How a `for` gets on. Each function is given the hypothesis that says whether there is another turn. */
interface Course {
  readonly bounds: Variable;
  readonly measure: Term;
  readonly first: Term;
  /** The bounds for the next turn, and that the measure is smaller there. */
  readonly next: (more: Variable) => readonly [Term, Term];
  readonly known?: (moment: "turn" | "exit", test: Variable) => readonly Fact[];
}

function rangeCourse({ library }: Elaborator, { index, low, high }: Progress & { kind: "range" }): Course {
  const isSigned = isInt(index.type);
  const call = (name: string, ...values: Term[]): Term =>
    library.call(isSigned ? `Int.${name}` : name, ...values);
  const distance = call("sub", high, index);
  const measure = isSigned ? library.call("toNat", distance) : distance;
  const nearer = (more: Term): Term => call("Loop.nearer", high, index, more);
  if (low.kind === "zero") {
    const bounds = hypothesis(library.is(call("le", index, high), true));
    return {
      bounds,
      measure,
      first: call("zero_le", high),
      next: (more) => [call("Loop.below", high, index, more), nearer(more)],
    };
  }
  const bounds = hypothesis(
    expose(library.instance(`${isSigned ? "Int." : ""}Loop.Within`, low, high, index)),
  );
  const next: Course["next"] = (more) => [call("Loop.next", low, high, index, bounds, more), nearer(more)];
  return { bounds, measure, first: call("Loop.first", low, high), next };
}

function eachCourse(
  elaborator: Elaborator,
  { seen, rest, whole, collection }: Progress & { kind: "each" },
): Course {
  const [{ library }, { type }] = [elaborator, rest];
  const call = (name: string, ...values: Term[]): Term =>
    applyAll(library.instance(name, ...type.operands), values);
  const fact = (name: string, ...values: Term[]): Fact =>
    instance(library.global(name), type.operands, values);
  const bounds = hypothesis(node("equal", type, call("append", seen, rest), whole));
  const partsOf = (link: Variable): [more: Term, element: Term] => {
    const fields = destructure(at(link.type.operands, 2))?.fields ?? [];
    return [at(fields, 1), at(fields, 0)];
  };
  const next: Course["next"] = (link) => [
    call("Loop.seen", whole, seen, rest, ...partsOf(link), bounds, link),
    call("Loop.shorter", rest, ...partsOf(link), link),
  ];
  const known: Course["known"] = (moment, link) => {
    if (moment === "exit") return [fact("Loop.all_seen", whole, seen, rest, bounds, link)];
    const values = [whole, seen, rest, ...partsOf(link), bounds, link];
    const isKeyed = ["Set", "Map"].includes(libraryName(expose(typeOf(collection))) ?? "");
    const dictionary = dictionaryAtHand(elaborator, at(type.operands, 0), isKeyed);
    const isPositioned = !isKeyed && (dictionary === undefined || whole !== collection);
    return [
      ...(dictionary ? [fact("Loop.member", dictionary, ...values)] : []),
      ...(isPositioned ? [fact("Loop.position", ...values)] : []),
    ];
  };
  return { bounds, measure: call("length", rest), first: call("Loop.unseen", whole), next, known };
}

/** The `=` of a type. None is derived just for a loop: `smt` finds membership from a position too. */
function dictionaryAtHand(
  { scope, environment }: Elaborator,
  type: Term,
  isDerived: boolean,
): Term | undefined {
  const isOwn = (part: Term): boolean => {
    const shape = expose(part);
    return (
      shape.kind === "sigma" ||
      (shape.kind === "global" && (!libraryName(shape) || shape.operands.some(isOwn)))
    );
  };
  if (isUnsolved(type) || (!isDerived && isOwn(type))) return undefined;
  try {
    return environment.orders.of(
      settle(type),
      "Eq",
      scope.variables.filter((each) => isDictionaryType(each.type)),
    );
  } catch (error) {
    if (error instanceof Unordered) return undefined;
    throw error;
  }
}

/** Whether inference has a use for `old.x`: it is of this loop, and no other name or small numeral stands for it. */
function isWorthComparing(
  { scope }: Elaborator,
  name: string,
  value: Term,
  own: readonly Variable[],
): boolean {
  if (!own.some((each) => `old.${each.name}` === name)) return false;
  const given = scope.known.findLast(({ left }) => left === value)?.right;
  const number = given && (numeralValue(given) ?? integerValue(given));
  const meaning = given?.kind === "variable" ? scope.lookup(given.name) : undefined;
  return number !== 0n && number !== 1n && (meaning?.kind !== "term" || meaning.typed.term !== given);
}

class LoopProofs implements LoopEvidence {
  readonly hypotheses: Variable[] = [];
  readonly #elaborator: Elaborator;
  readonly #syntax: Statement<"loop">;
  readonly #course: Course | undefined;
  /** In a turn: the hypothesis that there is one. */
  #more: Variable | undefined;
  readonly #outer: Hole["loop"];

  constructor(inferring: Inferring, syntax: Statement<"loop">, progress: Progress, all: readonly Variable[]) {
    const { elaborator } = inferring;
    this.#elaborator = elaborator;
    this.#syntax = syntax;
    this.#outer = elaborator.output.loop;
    elaborator.output.loop = "around";
    if (progress.kind !== "while")
      this.#course =
        progress.kind === "range" ? rangeCourse(elaborator, progress) : eachCourse(elaborator, progress);
    if (this.#course !== undefined) this.hypotheses.push(this.#course.bounds);
    const subjects = all.filter(({ type }) => isRefinable(baseOf(type)));
    const { end } = syntax.heading;
    const place = {
      kind: "invariant",
      span: { start: end, end },
      render: (predicate: string) => ` invariant ${predicate}`,
      title: `an invariant of the \`${progress.kind === "while" ? "while" : "for"}\``,
      subjects,
      known: this.#course?.bounds.type,
      isOfUse: (name: string, value: Term) =>
        !name.startsWith("old.") || isWorthComparing(elaborator, name, value, all),
    } as const;
    const inferred =
      subjects.length > 0 &&
      elaborator.scope.within({ variables: this.hypotheses }, () => refinementAt(inferring, place));
    if (inferred) this.hypotheses.push(hypothesis(inferred));
  }

  entry(parameters: readonly Variable[], values: readonly Term[]): Term[] {
    const { output } = this.#elaborator;
    output.loop = this.#outer;
    const all = this.#completed(parameters, values, this.#course?.first, " on entry to the loop");
    output.loop = "before";
    return all;
  }

  knowing(moment: "turn" | "exit", body: () => Term): Term {
    const { scope, output } = this.#elaborator;
    const test = at(scope.variables, scope.variables.length - 1);
    if (moment === "turn") this.#more = test;
    output.loop = "around";
    const facts = this.#course?.known?.(moment, test) ?? [];
    const variables = facts.map(({ statement }) => hypothesis(statement));
    return applyAll(
      close("lambda", variables, scope.within({ variables }, body)),
      facts.map(({ proof }) => proof),
    );
  }

  recursion(parameters: readonly Variable[], result: Term, body: (again: Again) => Term): Recursion {
    const isLong = statementsIn(this.#syntax.statements).length > MOST_UNFOLDED;
    return { ...this.#recursion(parameters, result, body), isLong };
  }

  #recursion(parameters: readonly Variable[], result: Term, body: (again: Again) => Term): Recursion {
    const [{ library, scope, evidence }, course] = [this.#elaborator, this.#course];
    const passed = (values: readonly Term[], bounds?: Term): Term[] =>
      this.#completed(parameters, values, bounds, " after a turn of the loop").map((value, position) =>
        argumentFor(at(parameters, position), value),
      );
    if (course === undefined) {
      const { heading, measure } = this.#syntax;
      const turns = spliced(heading, () => {
        const self = scope.lookup("");
        if (self?.kind !== "recursive") throw new Error("a loop cannot call itself");
        return { term: body((values) => self.call(passed(values), measure ?? heading)), type: result };
      });
      return evidence.recursion(definitionOf(this.#syntax, ""), parameters, result, turns);
    }
    const substituter = new Substituter();
    const copies = parameters.map((each) => substituter.rename(each));
    const guard = hypothesis(
      library.is(library.call("lt", substituter.apply(course.measure), course.measure), true),
    );
    const self = variable("loop", "value", close("pi", [...copies, guard], result));
    const again: Again = (values) => {
      const [bounds, smaller] = course.next(this.#more ?? guard);
      return applyAll(self, [...passed(values, bounds), smaller]);
    };
    const within = { self: { variable: self, arity: parameters.length + 1, isCalled: false } };
    return {
      parameters,
      result,
      measure: course.measure,
      self,
      body: scope.within(within, () => body(again)),
    };
  }

  /** The values, and then a proof for each hypothesis. */
  #completed(
    parameters: readonly Variable[],
    values: readonly Term[],
    bounds: Term | undefined,
    moment: string,
  ): Term[] {
    const { invariants, heading } = this.#syntax;
    const substituter = new Substituter();
    return parameters.map((parameter, position) => {
      const written = invariants[position - parameters.length + invariants.length];
      const subject = written ? "this invariant" : "the invariant that was inferred";
      const value =
        values[position] ??
        (parameter === this.#course?.bounds ? bounds : undefined) ??
        claimed(this.#elaborator, substituter.apply(parameter.type), written ?? heading, subject, moment);
      substituter.set(parameter, value);
      return value;
    });
  }
}
