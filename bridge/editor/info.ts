// Watches one declaration being elaborated, for the type of each name and the goal at each hole and tactic.

import { withGreek } from "../elaborate/builtins.ts";
import type { Observer } from "../elaborate/elaborator.ts";
import type { Scope } from "../elaborate/scope.ts";
import type { Namespace } from "../project/source/namespace.ts";
import { showGoal } from "../syntax/goals.ts";
import { localsOf } from "../syntax/locals.ts";
import { show } from "../syntax/printer.ts";
import type { Span } from "../syntax/source.ts";
import {
  applicationOf,
  type Broken,
  type Declaration,
  type Expression,
  type Identifier,
  unwrap,
} from "../syntax/tree.ts";
import { PREDEFINED_NAMES } from "../tactics/registry.ts";
import { obtain } from "../term/memo.ts";
import { withoutPrefix } from "../term/names.ts";
import type { Term, Variable } from "../term/term.ts";
import { type ElaborationInfo, type ShownGoal, shifted } from "./finding.ts";

/** A chain of n steps has n² hypotheses in all its goals. Past so many, a tactic's goal is not kept. */
const MOST_HYPOTHESES = 20_000;

interface Goal {
  readonly span: Span;
  readonly isHole: boolean;
  readonly context: readonly Variable[];
  readonly target: Term;
}

/** An expression may be elaborated several times, and the last time counts. */
export class InfoCollector implements Observer {
  readonly passesHoles: boolean;
  readonly #syntax: Declaration | Broken;
  /** The names that are bound around each body. */
  readonly #bound = new Map<Expression, Identifier[]>();
  /** With nothing for a name that is not local. */
  readonly #names = new Map<Identifier, Term | "Type" | undefined>();
  readonly #goals = new Map<number, Goal>();
  #hypotheses = 0;

  constructor(syntax: Declaration | Broken, passesHoles: boolean) {
    this.passesHoles = passesHoles;
    this.#syntax = syntax;
    if (syntax.kind === "broken") return;
    this.#names.set(syntax.name, undefined);
    for (const { name, body } of localsOf(syntax))
      if (body !== undefined) obtain(this.#bound, unwrap(body), () => []).push(name);
  }

  enter(expression: Expression, expected: Term | undefined, scope: Scope): void {
    const note = (name: Identifier): void => {
      const meaning = scope.lookup(name.name);
      if (meaning?.kind === "term") {
        const { term, type } = meaning.typed;
        this.#names.set(name, term.sort === "type" ? "Type" : type);
      } else this.#names.set(name, meaning?.kind === "recursive" ? meaning.type : undefined);
    };
    const names = this.#bound.get(unwrap(expression)) ?? [];
    // Of two parameters with one name, only the later is in scope.
    for (const name of new Map(names.map((each) => [each.name, each])).values()) note(name);
    const { head } = applicationOf(expression);
    if (head.kind === "name") note(head);
    const isHole = head.kind === "hole";
    const isTactic =
      expected?.sort === "proposition" &&
      this.#hypotheses < MOST_HYPOTHESES &&
      (head.kind === "chain" || (head.kind === "name" && !scope.lookup(head.name) && isBuiltin(head.name)));
    if (expected === undefined || !(isTactic || (isHole && head === unwrap(expression)))) return;
    const span = head.kind === "chain" ? { start: head.start, end: head.start + "trans".length } : head;
    this.#hypotheses += scope.variables.length;
    this.#goals.set(span.start, { span, isHole, context: [...scope.variables], target: expected });
  }

  /** To be called afterwards, when the types that were unknown have been inferred. `text` is the file's. */
  info(text: string, namespace: Namespace): ElaborationInfo {
    const origin = this.#syntax.start;
    const shown = new Map<Term, string>();
    const types = new Map<number, string>();
    for (const [{ name, start, end }, local] of this.#names) {
      const global = local === undefined ? namespace.lookup(name)[0]?.declared?.global : undefined;
      const type = local ?? (global?.kind === "definition" ? global.statement : undefined);
      // An inferred predicate has names that are not in the text.
      if (type === undefined || text.slice(start, end) !== name) continue;
      types.set(start - origin, type === "Type" ? type : obtain(shown, type, () => show(type)));
    }
    const goals = [...this.#goals.values()].map(
      ({ span, isHole, context, target }): ShownGoal => ({
        ...shifted(span, -origin),
        isHole,
        lines: showGoal(context, target),
      }),
    );
    return { types, goals };
  }
}

function isBuiltin(name: string): boolean {
  return PREDEFINED_NAMES.includes(withGreek(withoutPrefix(name)));
}
