// A declaration as a program to run, with its holes as the goals to watch.

import type { Hole, Product } from "../../elaborate/output.ts";
import { type Diagnosis, diagnose, type Fault, FaultSearch, type Watches } from "../../evaluate/faults.ts";
import { constantsIn } from "../../evaluate/inputs.ts";
import type { Program, Watch } from "../../evaluate/monitor.ts";
import type { Assignment, Value } from "../../evaluate/values.ts";
import { applyAll, spine, telescope } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { isRecursiveBody } from "../../term/names.ts";
import { substitute } from "../../term/substitute.ts";
import { type Global, isBinding, type Term, type Variable } from "../../term/term.ts";
import { resultType } from "../../term/typing.ts";
import {
  type Approximation,
  isWithInvariant,
  ownerOfHole,
  type Position,
  positionsIn,
} from "./approximation.ts";

const [STEPS_FOR_AN_INVARIANT, LEAST_PASSES] = [1_000_000, 20];

export class Runs {
  readonly program: Program;
  readonly isTheorem: boolean;
  /** Whether it has a recursive function of its own. */
  readonly hasLoop: boolean;
  readonly #library: Library;
  readonly #main: Global;
  readonly #holes: ReadonlyMap<Global, Hole>;
  readonly #positions: ReadonlyMap<Global, Position>;
  readonly #watches: Watches;
  #short: FaultSearch | undefined;

  /** `products` are all that was made for the declaration that a hole's lemma serves. */
  static of(library: Library, products: readonly Product[], lemma: Global): Runs | undefined {
    const owner = ownerOfHole(products, lemma);
    const main = products.find(({ global }) => global.name === owner)?.global;
    const isShared = (main?.recursion?.group.length ?? 0) > 1;
    const own = products.filter(
      ({ global, hole }) => !isShared || !hole || ownerOfHole(products, global) === owner,
    );
    return main?.body && new Runs(library, own, main, main.body);
  }

  private constructor(library: Library, products: readonly Product[], main: Global, whole: Term) {
    const parts = products.map(({ global }) => global).filter(({ kind }) => kind === "definition");
    this.#library = library;
    this.#main = main;
    this.isTheorem = main.kind === "theorem";
    this.hasLoop = parts.some(isRecursiveBody);
    this.#holes = new Map(products.flatMap(({ global, hole }) => (hole ? [[global, hole] as const] : [])));
    this.#positions = positionsIn(main, parts);
    this.#watches = new Map([...this.#holes].map(([lemma, hole]) => [lemma, this.#watchOf(lemma, hole)]));
    // A theorem that is one hole is that hole's lemma, with no λ.
    const only = whole.kind === "global" ? this.#holes.get(whole.global) : undefined;
    const { variables: parameters, body } = only
      ? { variables: variablesOf(only), body: applyAll(whole, variablesOf(only)) }
      : telescope("lambda", whole);
    const constants = constantsIn(library, [main.statement, whole]);
    const result = only?.goal.target ?? resultType(main.statement, parameters);
    this.program = { parameters, body, result, parts, hints: new Map(), constants };
  }

  #watchOf(lemma: Global, hole: Hole): Watch {
    // A motive that the user did not write is only a guess, and it is no fault to miss it on the way.
    const around = hole.followsMotive ? this.#positions.get(lemma)?.natrec : undefined;
    return { variables: variablesOf(hole), target: hole.goal.target, around };
  }

  holeOf(lemma: Global): Hole {
    const hole = this.#holes.get(lemma);
    if (hole === undefined) throw new Error(`${lemma.name} is no hole`);
    return hole;
  }

  approximationAt(lemma: Global): Approximation {
    return this.#positions.get(lemma)?.approximation ?? { kind: "exact" };
  }

  /** The `let rec` that a goal is in. */
  #loopOf(lemma: Global): Global | undefined {
    const approximation = this.approximationAt(lemma);
    const name = approximation.kind === "loop" ? approximation.global : undefined;
    return this.program.parts.find((each) => each.name === name);
  }

  /** Whether a goal is in a `let rec` that the source gives an invariant. */
  hasInvariant(lemma: Global): boolean {
    const loop = this.#loopOf(lemma);
    return loop !== undefined && isWithInvariant(loop);
  }

  /** The context of a goal, up to the last parameter of the `let rec` that it is in. */
  scopeOfLoop(lemma: Global): readonly Variable[] | undefined {
    const [loop, { context }] = [this.#loopOf(lemma), this.holeOf(lemma).goal];
    if (loop === undefined) return undefined;
    const names = telescope("pi", loop.statement)
      .variables.slice(loop.captured)
      .map(({ name }) => name);
    const start = context.findLastIndex((_, first) =>
      names.every((name, offset) => context[first + offset]?.name === name),
    );
    return start < 0 ? undefined : context.slice(0, start + names.length);
  }

  /** Whether a claim about that scope is true at the goals of the loop, often, and in no run false. */
  isInvariant(lemma: Global, scope: readonly Variable[], claim: Term, tick: () => void): boolean {
    const watches = new Map<Global, Watch>();
    for (const [each, hole] of this.#holes) {
      const own = this.#loopOf(each) === this.#loopOf(lemma) ? this.scopeOfLoop(each) : undefined;
      if (own?.length === scope.length)
        watches.set(each, { variables: variablesOf(hole), target: substitute(claim, scope, own) });
    }
    const search = new FaultSearch(this.#library, this.program, watches, tick);
    const isBroken = search.within(STEPS_FOR_AN_INVARIANT) !== undefined;
    const others = [...watches.keys()].filter((each) => each !== lemma || watches.size === 1);
    return !isBroken && others.reduce((sum, each) => sum + search.passesOf(each), 0) >= LEAST_PASSES;
  }

  /** Whether any counterexample to a goal in its context is a run. */
  isExact(lemma: Global): boolean {
    return this.approximationAt(lemma).kind === "exact" && !this.holeOf(lemma).hidesCalls;
  }

  /** The holes share this search, so together they pay only for the most steps that one of them asks. */
  briefly(steps: number, tick: () => void): Fault | undefined {
    this.#short ??= new FaultSearch(this.#library, this.program, this.#watches, tick);
    return this.#short.within(steps);
  }

  /**
   * For a goal that a tactic failed on, starting from its counterexample if it has one. The earlier goals are proved.
   * A later one may be the fault that kept a better invariant from being inferred. With no fault, it gives how
   * often the goal was seen to hold.
   */
  thoroughly(failed: Global, hints: Assignment, tick: () => void): Diagnosis | number {
    const numbers = [...hints.values()].filter((value) => typeof value === "bigint");
    const known = this.program.constants;
    const constants = { ...known, numbers: [...new Set([...known.numbers, ...numbers])] };
    const program = { ...this.program, hints, constants };
    const all = [...this.#watches];
    const open = new Map(all.slice(all.findIndex(([lemma]) => lemma === failed)));
    const first = modelOf(program.parameters, this.holeOf(failed), hints);
    const search = new FaultSearch(this.#library, program, open, tick, first);
    const fault = search.exhaust();
    return fault ? this.diagnose(fault, tick, program) : search.passesOf(failed);
  }

  diagnose(fault: Fault, tick: () => void, program = this.program): Diagnosis {
    const mayBeHarmless = this.hasLoop && !this.isTheorem && !this.holeOf(fault.lemma).isAboutMeasure;
    const lemmas = mayBeHarmless ? preconditionsIn(this.#main, program.parts) : undefined;
    const preconditions = lemmas && new Map([...this.#watches].filter(([lemma]) => lemmas.has(lemma)));
    return diagnose(this.#library, program, this.#watches, preconditions, fault, tick);
  }
}

function variablesOf({ goal }: Hole): Variable[] {
  return goal.context.filter(({ mode }) => mode !== "type");
}

/** The solver's values for the parameters, which are the first variables of a goal in the body. */
function modelOf(parameters: readonly Variable[], hole: Hole, values: Assignment): Map<Variable, Value> {
  const [own, input] = [variablesOf(hole), new Map<Variable, Value>()];
  for (const [position, parameter] of parameters.entries()) {
    const copy = own[position];
    const value = copy?.name === parameter.name ? values.get(copy) : undefined;
    if (value !== undefined) input.set(parameter, value);
  }
  return input;
}

/** The lemmas that show a case to be impossible, or are given to a function or a constructor from elsewhere. */
function preconditionsIn(main: Global, parts: readonly Global[]): Set<Global> {
  const [found, seen] = [new Set<Global>(), new Set<Term>()];
  const parameters = new Set<Term>();
  const take = (argument: Term): void => {
    if (argument.kind === "global") found.add(argument.global);
    else if (argument.kind === "use") take(argument.operands[0]);
    else if (argument.kind === "pair") argument.operands.slice(1).forEach(take);
  };
  const visit = (term: Term): void => {
    if (term.sort !== "term" || seen.has(term)) return;
    seen.add(term);
    const { head, values } = spine(term);
    const isForeign = head.kind === "global" && !parts.includes(head.global);
    if (isForeign || head.kind === "construct" || parameters.has(head)) values.forEach(take);
    if (term.kind === "absurd") take(term.operands[1]);
    (isBinding(term) ? [term.operands[1]] : term.operands).forEach(visit);
  };
  for (const { body } of new Set([main, ...parts])) {
    if (body === undefined) continue;
    for (const each of telescope("lambda", body).variables) parameters.add(each);
    visit(body);
  }
  return found;
}
