// Looks for an input on which a program breaks a goal, and then for the smallest on which it really goes wrong.
// All the work is counted, so every machine finds the same.

import type { Library } from "../term/library.ts";
import type { Global } from "../term/term.ts";
import { Monitor, type Program, type Violation, type Watch } from "./monitor.ts";
import { inputsOf, STEPS_FOR_A_RUN } from "./testing.ts";
import type { Assignment, Value } from "./values.ts";
import { shrunk } from "./variants.ts";

/** A later pass takes only so many of the inputs whose runs did not finish, and gives each more steps. */
const LONG_PASSES: readonly { readonly steps: number; readonly retries: number }[] = [
  { steps: 500_000, retries: 8 },
  { steps: 20_000_000, retries: 1 },
];
const [STEPS_FOR_SHRINKING, STEPS_FOR_HARM] = [1_000_000, 1_000_000];
/** A run that watches every goal takes about so many times the steps of one that watches few. */
const WATCHING = 25;

export type Watches = ReadonlyMap<Global, Watch>;

export interface Fault extends Violation {
  readonly input: Assignment;
  /** Enough for the run. */
  readonly steps: number;
}

/** What a caller would see go wrong: the result misses its type, or a call is made without its precondition. */
export type Harm = { readonly input: Assignment } & (
  | { readonly kind: "result"; readonly result: Value }
  | { readonly kind: "call"; readonly violation: Violation }
);

/** A search that can be taken further. What it finds within some steps does not depend on how it got there. */
export class FaultSearch {
  readonly #monitor: Monitor;
  readonly #inputs: Generator<Assignment | undefined>;
  readonly #unfinished: Assignment[] = [];
  #found: { readonly fault: Fault; readonly after: number } | undefined;

  /** `first` is the input to start with. `onStep` may throw to end the work. */
  constructor(library: Library, program: Program, watches: Watches, onStep: () => void, first?: Assignment) {
    this.#monitor = new Monitor(library, program, watches, onStep);
    this.#inputs = inputsOf(this.#monitor, program.parameters, first);
  }

  /** By short runs, of which the last starts within so many steps of the search's start. */
  within(steps: number): Fault | undefined {
    const { meter } = this.#monitor;
    while (this.#found === undefined && meter.spent < steps) {
      const after = meter.spent;
      const { done, value: input } = this.#inputs.next();
      if (done) break;
      const fault = input && this.#run(input, STEPS_FOR_A_RUN);
      if (fault !== undefined) this.#found = { fault, after };
    }
    return this.#found !== undefined && this.#found.after < steps ? this.#found.fault : undefined;
  }

  /** By all the short runs, and then by a few long ones. */
  exhaust(): Fault | undefined {
    let fault = this.within(Number.POSITIVE_INFINITY);
    for (const { steps, retries } of LONG_PASSES)
      for (const input of spread(this.#unfinished.splice(0), retries)) fault ??= this.#run(input, steps);
    return fault;
  }

  /** How often the runs so far have come to a goal and found it true. */
  passesOf(lemma: Global): number {
    return this.#monitor.passes.get(lemma) ?? 0;
  }

  #run(input: Assignment, steps: number): Fault | undefined {
    const outcome = this.#monitor.run(input, steps);
    if (outcome === "unfinished") this.#unfinished.push(input);
    return typeof outcome === "string" ? undefined : { ...outcome, input, steps };
  }
}

/** So many of some items, from all over the list, the first among them. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  const stride = Math.ceil(items.length / count);
  return items.filter((_, position) => position % stride === 0);
}

export interface Diagnosis {
  /** The first goal that the run breaks. */
  readonly fault: Fault;
  /** What comes of that on the same input. `none` if many runs were seen to end well. */
  readonly harm: Harm | "none" | undefined;
}

/**
 * A broken invariant need not lead to a wrong result, so an input on which it does is looked for. `preconditions` are
 * the goals whose breach is harm in itself. Without them, no harm is looked for.
 */
export function diagnose(
  library: Library,
  program: Program,
  watches: Watches,
  preconditions: Watches | undefined,
  found: Fault,
  onStep: () => void,
): Diagnosis {
  const monitor = new Monitor(library, program, watches, onStep);
  const faultOn = (input: Assignment, steps = found.steps): Fault | undefined => {
    const outcome = monitor.run(input, steps);
    return typeof outcome === "string" ? undefined : { ...outcome, input, steps };
  };
  const isHarmless = preconditions !== undefined && !preconditions.has(found.lemma);
  const harm = isHarmless
    ? harmOf(new Monitor(library, program, preconditions, onStep), program, found)
    : undefined;
  const cause = typeof harm === "object" ? faultOn(harm.input, WATCHING * found.steps) : undefined;
  if (cause !== undefined) return { fault: cause, harm };
  const sameFault = (input: Assignment): Fault | undefined => {
    const fault = faultOn(input);
    return fault?.lemma === found.lemma ? fault : undefined;
  };
  return { fault: smallest(monitor, program, found, sameFault), harm: harm === "none" ? harm : undefined };
}

function harmOf(monitor: Monitor, program: Program, { input: first, steps }: Fault): Diagnosis["harm"] {
  let [right, others] = [0, 0];
  const harmOn = (input: Assignment): Harm | undefined => {
    const limit = input === first ? steps : STEPS_FOR_A_RUN;
    const outcome = monitor.run(input, limit);
    if (typeof outcome !== "string") return { kind: "call", input, violation: outcome };
    const ending = outcome === "passed" ? monitor.resultOn(input, limit) : undefined;
    if (ending?.isRight === false) return { kind: "result", input, result: ending.result };
    if (ending?.isRight) right++;
    else others += outcome === "passed" ? 1 : 0;
    return undefined;
  };
  for (const input of inputsOf(monitor, program.parameters, first)) {
    const harm = input && harmOn(input);
    if (harm !== undefined) return smallest(monitor, program, harm, harmOn);
    if (monitor.meter.spent > STEPS_FOR_HARM) break;
  }
  return right > 0 && others === 0 ? "none" : undefined;
}

function smallest<Found extends { readonly input: Assignment }>(
  { meter, inputs }: Monitor,
  { parameters }: Program,
  start: Found,
  check: (input: Assignment) => Found | undefined,
): Found {
  const end = meter.spent + STEPS_FOR_SHRINKING;
  const isInput = (input: Assignment): boolean =>
    meter.evaluating(STEPS_FOR_SHRINKING, () => inputs.meet(parameters, input)) === true;
  return shrunk(
    start,
    (input) => (isInput(input) ? check(input) : undefined),
    () => meter.spent < end,
  );
}
