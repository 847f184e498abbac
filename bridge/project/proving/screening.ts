// Runs a declaration on small inputs while its holes are being filled, so that no search is spent on a false goal.
// A hole pays for that only once it is seen to be hard, and the further its search goes, the more runs are made.

import type { Goal, Product } from "../../elaborate/output.ts";
import type { Fault } from "../../evaluate/faults.ts";
import { Failure } from "../../syntax/failure.ts";
import { obtain } from "../../term/memo.ts";
import { DERIVED_EQUALITY } from "../../term/names.ts";
import { expose } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";
import { isWithInvariant, ownerOfHole } from "./approximation.ts";
import type { Runs } from "./runs.ts";
import type { Workspace } from "./workspace.ts";

/** The steps of evaluation that a hole pays for: once it is hard, for each query, and for each unit of its work. */
const [FIRST_STEPS, STEPS_FOR_A_QUERY, STEPS_FOR_WORK] = [60_000, 4_000, 1 / 3];
const MOST_STEPS = 1_500_000;
/** A hole is hard if it has a quantifier, or has taken so many queries or so much work. */
const [EASY_QUERIES, EASY_WORK] = [2, 200_000];
/** For a declaration whose refinements are about to be inferred, and for one where that has failed. */
const [STEPS_BEFORE_INFERENCE, STEPS_AFTER_INFERENCE] = [250_000, 3_000_000];

/** Ends a search. It is no `Failure`, so that no tactic takes it for that of one attempt. */
export class FaultFound {
  readonly fault: Fault;

  constructor(fault: Fault) {
    this.fault = fault;
  }
}

/** One for each declaration. */
export class Screening {
  readonly #workspace: Workspace;
  readonly #products: readonly Product[];
  /** One for each member of a group. */
  readonly #runs = new Map<string, Promise<Runs | undefined>>();
  #tick = (): void => undefined;
  #isLate = false;

  constructor(workspace: Workspace, products: readonly Product[]) {
    this.#workspace = workspace;
    this.#products = products;
  }

  /** `lemma` is that of any of the holes. */
  runs(lemma: Global): Promise<Runs | undefined> {
    return obtain(this.#runs, ownerOfHole(this.#products, lemma), () =>
      import("./runs.ts").then(({ Runs }) => Runs.of(this.#workspace.library, this.#products, lemma)),
    );
  }

  /** To be called at the pauses of a hole's search, with what that has taken so far. Throws `FaultFound`. */
  async run(lemma: Global, goal: Goal, queries: number, work: number): Promise<void> {
    const isHard = queries >= EASY_QUERIES || work > EASY_WORK || isQuantified(goal);
    const isWanted = isHard && !this.#isLate && !lemma.name.startsWith(DERIVED_EQUALITY);
    const runs = isWanted ? await this.runs(lemma) : undefined;
    if (runs === undefined) return;
    const steps = Math.min(FIRST_STEPS + queries * STEPS_FOR_A_QUERY + work * STEPS_FOR_WORK, MOST_STEPS);
    this.#tick = this.#workspace.budget().tick;
    try {
      const fault = runs.briefly(steps, () => this.#tick());
      if (fault !== undefined) throw new FaultFound(fault);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.#isLate = true;
    }
  }
}

/** Whether a declaration says so much that inference is slow on it, and adds little to the account of a fault. */
export function isSpecified(products: readonly Product[]): boolean {
  return products.some(({ global, hole }) => (hole ? isQuantified(hole.goal) : isWithInvariant(global)));
}

/** What short runs find wrong with a declaration in which nothing is inferred. */
export async function failureWithoutInference(
  workspace: Workspace,
  products: readonly Product[],
  when: "before" | "after",
): Promise<Failure | undefined> {
  const open = products.filter(({ hole }) => hole !== undefined);
  // Such a goal may be there only because the solver has not been asked.
  const isTentative = open.some(({ hole }) => hole?.choice !== undefined || hole?.followsMotive);
  const runs =
    isTentative || !open[0] ? undefined : await new Screening(workspace, products).runs(open[0].global);
  if (runs === undefined) return undefined;
  const { failureByRun, inTime } = await import("./confirmation.ts");
  const { tick } = workspace.budget();
  const fault = inTime(() =>
    runs.briefly(when === "before" ? STEPS_BEFORE_INFERENCE : STEPS_AFTER_INFERENCE, tick),
  );
  return fault && failureByRun({ library: workspace.library, runs, tick }, runs, fault);
}

function isQuantified({ context, target }: Goal): boolean {
  const seen = new Set<Term>();
  const hasQuantifier = (proposition: Term): boolean => {
    const shape = expose(proposition);
    if (seen.has(shape)) return false;
    seen.add(shape);
    if (shape.kind === "sum") return shape.operands.some(hasQuantifier);
    if (shape.kind !== "pi" && shape.kind !== "sigma") return false;
    const [bound, body] = shape.operands;
    return bound.mode === "ghost" || hasQuantifier(bound.type) || hasQuantifier(body);
  };
  return hasQuantifier(target) || context.some(({ type }) => hasQuantifier(type));
}
