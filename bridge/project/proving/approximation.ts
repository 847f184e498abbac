// Tells whether a goal's context over-approximates the states of a run. Where its variables are the declaration's own
// parameters, or are defined from those, any counterexample to it is a run. Under a loop, a recursor or a λ, they may
// have values that no run gives them.

import type { Product } from "../../elaborate/output.ts";
import { partsOf } from "../../proof/rules/transport.ts";
import { at, spine, telescope } from "../../term/build.ts";
import { libraryName } from "../../term/library.ts";
import { isFuelled, isRecursiveBody } from "../../term/names.ts";
import { isJunction } from "../../term/recognise.ts";
import { type Global, isBinding, type Term, type Variable } from "../../term/term.ts";

export type Approximation =
  | { readonly kind: "exact" | "function" | "recursor" }
  | { readonly kind: "loop"; readonly name: string; readonly global: string };

export interface Position {
  readonly approximation: Approximation;
  /** The `natrec`, if the goal is that a branch of one meets its motive. */
  readonly natrec: Term | undefined;
}

const EXACT: Approximation = { kind: "exact" };

/** Where a term stands. `isGivenOut` if its value goes to the declaration's caller, who may call it with anything. */
interface Occurrence extends Position {
  readonly isGivenOut: boolean;
}

/** The position of each lemma that a declaration uses. `parts` are its definitions, and `main` is one of them or a theorem. */
export function positionsIn(main: Global, parts: readonly Global[]): Map<Global, Position> {
  // A term is copied into types, where nothing shows what was around it. So a place in a program or a proof comes first.
  const run = new PositionFinder(false);
  const [signatures, types] = [new PositionFinder(true), new PositionFinder(true)];
  const outermost = { approximation: EXACT, natrec: undefined, isGivenOut: true };
  signatures.visit(main.statement, outermost);
  for (const global of new Set([main, ...parts])) {
    const { name, body, captured, statement } = global;
    if (captured !== undefined) signatures.visit(telescope("pi", statement, captured).body, outermost);
    if (body === undefined || (global !== main && !isRecursiveBody(global))) continue;
    const local = /#\d+\.(.*)#(?:fuelled|step)$/.exec(name.slice(main.name.length))?.[1];
    const approximation: Approximation =
      local === undefined
        ? EXACT
        : { kind: "loop", name: local, global: name.replace(/#(?:fuelled|step)$/, "") };
    const step = isFuelled(global)
      ? telescope("bind", at(telescope("lambda", body).body.operands, 3)).body
      : body;
    for (const finder of [run, types]) finder.visit(step, { ...outermost, approximation });
  }
  return new Map([...types.found, ...signatures.found, ...run.found]);
}

/** The name of the declaration that a hole's lemma serves. In a `mutual` group of functions, it is the member that has the hole. */
export function ownerOfHole(products: readonly Product[], lemma: Global): string {
  const first = lemma.name.replace(/#\d+$/, "");
  const group = products.find(({ global }) => global.name === first)?.global.recursion?.group ?? [];
  if (group.length < 2) return first;
  const [parts, seen] = [new Set(products.map(({ global }) => global)), new Set<Term>()];
  const reaches = (term: Term | undefined): boolean => {
    if (term === undefined || seen.has(term)) return false;
    seen.add(term);
    if (term.kind !== "global") return partsOf(term).some(reaches);
    const { global } = term;
    return global === lemma || (parts.has(global) && !group.includes(global) && reaches(global.body));
  };
  return group.find(({ recursion }) => reaches(recursion?.stepping))?.name ?? first;
}

/** Whether a declaration is a `let rec` with a proof parameter that the source names. */
export function isWithInvariant({ captured, statement }: Global): boolean {
  const own = captured === undefined ? [] : telescope("pi", statement).variables.slice(captured);
  return own.some(({ mode, name }) => mode === "proof" && name !== "");
}

class PositionFinder {
  readonly found = new Map<Global, Position>();
  readonly #entersTypes: boolean;
  readonly #seen = new Map<Term, Set<string>>();
  /** The variables whose values the declaration's caller chooses. */
  readonly #chosen = new Set<Term>();

  constructor(entersTypes: boolean) {
    this.#entersTypes = entersTypes;
  }

  /** `given` are the arguments that the term is applied to. */
  visit(term: Term, around: Occurrence, given: readonly Term[] = []): void {
    const isType = term.sort === "type" || term.sort === "proposition";
    const key = `${around.approximation.kind} ${around.isGivenOut} ${given.length}`;
    const seen = this.#seen.get(term) ?? new Set();
    if ((isType && !this.#entersTypes) || seen.has(key)) return;
    this.#seen.set(term, seen.add(key));
    const inside = { ...around, natrec: undefined, isGivenOut: false };
    if (term.kind === "global" && this.found.get(term.global)?.approximation !== EXACT)
      this.found.set(term.global, around);
    if (term.kind === "apply" || term.kind === "use") {
      const { head, values } =
        term.kind === "use" ? { head: term.operands[0], values: term.operands.slice(1) } : spine(term);
      const isPassedOn = head.kind === "construct" || this.#chosen.has(head);
      for (const [position, value] of values.entries()) {
        const isBranch = libraryName(head) === "ite" && position > 0;
        const isGivenOut = this.#chosen.has(head) || (isPassedOn && around.isGivenOut);
        this.visit(value, isBranch ? around : { ...inside, isGivenOut });
      }
      this.visit(head, around, [...values, ...given]);
    } else if (term.kind === "cases" || term.kind === "natrec") {
      const [motive, scrutinee, ...branches] = term.operands;
      for (const part of [motive, scrutinee]) this.visit(part, inside);
      const outer =
        informsBranches(scrutinee, given) || isLooplessJunction(term, scrutinee)
          ? around
          : under(around, "recursor");
      const inBranch = { ...outer, natrec: term.kind === "natrec" ? term : around.natrec };
      for (const branch of branches) this.visit(telescope("bind", branch).body, inBranch, given);
    } else if (isBinding(term)) {
      const [bound, body] = term.operands;
      const isFunction = term.kind === "lambda" && term.sort === "term" && bound.sort === "term";
      const isChosen = around.isGivenOut && given.length === 0;
      if (isFunction && isChosen) this.#chosen.add(bound);
      const isKnown = !isFunction || isChosen || isDefinedBy(body, bound);
      this.visit(bound.type, inside);
      this.visit(body, isKnown ? around : under(around, "function"), given.slice(1));
    } else {
      const isBuilt = term.kind === "pair" || term.kind === "inl" || term.kind === "inr";
      for (const operand of term.operands) this.visit(operand, isBuilt ? around : inside);
    }
  }
}

/** A `match` tells its branches what it found, and a recursor does not. The fuel of a recursive proof is in no goal. */
function informsBranches(scrutinee: Term, given: readonly Term[]): boolean {
  const last = given.at(-1);
  const isOnFuel = last?.kind === "use" && libraryName(last.operands[0]) === "lt_succ_self";
  return scrutinee.sort === "proof" || given[0]?.kind === "rfl" || isOnFuel;
}

/** After an `if` or a `match` in a block, all is known of what it did, unless it has a loop. */
function isLooplessJunction(split: Term, scrutinee: Term): boolean {
  const isLoop = (part: Term): boolean => part.kind === "global" && part.global.captured !== undefined;
  const hasLoop = (part: Term): boolean =>
    part.sort === "term" && (isLoop(part) || part.operands.some(hasLoop));
  return isJunction(split) && !hasLoop(scrutinee);
}

function under(around: Occurrence, kind: "function" | "recursor"): Occurrence {
  return around.approximation === EXACT ? { ...around, approximation: { kind } } : around;
}

/** Whether the body of a λ starts by taking the equation that a `let` gives its variable. */
function isDefinedBy(body: Term, bound: Variable): boolean {
  const link = body.kind === "lambda" ? body.operands[0] : undefined;
  return link?.name === "" && link.type.kind === "equal" && link.type.operands[1] === bound;
}
