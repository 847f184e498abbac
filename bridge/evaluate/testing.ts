// Testing, with a counted bound on the work: of a context, of a statement, and of the goals of a program.

import { at, close, telescope } from "../term/build.ts";
import type { Library } from "../term/library.ts";
import { expose } from "../term/substitute.ts";
import type { Global, Term, Variable } from "../term/term.ts";
import { constantsIn, Inputs, localsOf } from "./inputs.ts";
import { Interpreter } from "./interpreter.ts";
import { Meter } from "./meter.ts";
import { Monitor, type Program, type Violation, type Watch } from "./monitor.ts";
import { Judge } from "./propositions.ts";
import { Sampler } from "./samples.ts";
import { type Assignment, showValue, type Value } from "./values.ts";

const DRAWS = 1200;
const [STEPS_FOR_A_DRAW, STEPS_FOR_A_RUN, STEPS_FOR_ALL] = [20_000, 20_000, 3_000_000];
/** The steps for each run of a pass. A later pass takes only so many of the inputs whose runs did not finish. */
const PASSES: readonly { readonly steps: number; readonly retries?: number }[] = [
  { steps: STEPS_FOR_A_RUN },
  { steps: 500_000, retries: 8 },
  { steps: 20_000_000, retries: 1 },
];
/** A statement has passed only if so many different inputs met its premises. */
const LEAST_RELEVANT = 20;
/** Past so many inputs at which evaluation cannot tell, and none at which it can, more are not worth their time. */
const MOST_UNDECIDED = 40;
/** Guesses say little of a statement with more variables and hypotheses than this. */
const MOST_PARAMETERS = 100;

export interface Fault extends Violation {
  readonly input: Assignment;
}

/** Looks for values that satisfy a context. If its last hypothesis denies a goal, they are a counterexample. */
export class Tester {
  readonly #context: readonly Variable[];
  readonly #meter: Meter;
  readonly #interpreter: Interpreter;

  constructor(library: Library, context: readonly Variable[], onStep: () => void) {
    this.#context = context;
    this.#meter = new Meter(onStep);
    this.#interpreter = new Interpreter(library, new Map(), this.#meter.step);
  }

  /** Tries so many samples, which grow to the size `largest`, for so many steps each. */
  guess(tests: number, largest: number, steps: number): Assignment | undefined {
    const sampler = new Sampler();
    for (let test = 0; test < tests; test++) {
      const size = 1 + Math.floor((largest * test) / tests);
      const found = this.confirm(({ type }) => sampler.sample(type, size, this.#meter.step), steps);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** The chosen values, if they satisfy the context, or do once each hypothesis `x = e` has given `x` its value. */
  confirm(choose: (variable: Variable) => Value, steps: number): Assignment | undefined {
    return this.#meter.evaluating(steps, () => {
      const values = new Map(
        this.#context.filter(({ sort }) => sort === "term").map((each) => [each, choose(each)]),
      );
      const holds = (): boolean => new Judge(this.#interpreter.at(values)).satisfies(this.#context, values);
      if (holds()) return values;
      const definitions = this.#context.flatMap(({ sort, type }) => {
        const [, left, right] =
          sort === "proof" && expose(type).kind === "equal" ? expose(type).operands : [];
        return left?.kind === "variable" && right && values.has(left) ? [[left, right] as const] : [];
      });
      // A `match` defines a variable by later ones, and a `let` by earlier ones.
      for (const [variable, term] of [...definitions.toReversed(), ...definitions])
        values.set(variable, this.#interpreter.at(values).evaluate(term));
      return definitions.length > 0 && holds() ? values : undefined;
    });
  }
}

/** Different inputs that meet the preconditions: `first` if it does, and then ever larger ones. */
function* inputsOf(
  { inputs, meter }: Pick<Monitor, "inputs" | "meter">,
  parameters: readonly Variable[],
  first?: Assignment,
): Generator<Assignment> {
  const [seen, end] = [new Set<string>(), meter.spent + STEPS_FOR_ALL];
  const given = (): Assignment | undefined => (first && inputs.meet(parameters, first) ? first : undefined);
  let latest: Assignment | undefined;
  for (let round = -1; round < DRAWS && meter.spent < end; round++) {
    const base = round % 2 === 1 ? latest : undefined;
    const drawn = (): Assignment | undefined => inputs.draw(parameters, round, base);
    const input =
      round < 0 ? meter.evaluating(STEPS_FOR_ALL / 2, given) : meter.evaluating(STEPS_FOR_A_DRAW, drawn);
    if (input === undefined) continue;
    const key = [...input].map(([{ type }, value]) => showValue(value, type)).join();
    latest = input;
    if (!seen.has(key)) yield input;
    seen.add(key);
  }
}

/**
 * An input on which a program breaks a goal. Each group of goals is watched in turn, in short runs and then in long
 * ones. `first` is the input to start with.
 */
export function findFault(
  library: Library,
  program: Program,
  groups: readonly ReadonlyMap<Global, Watch>[],
  first: Assignment | undefined,
  onStep: () => void,
): Fault | undefined {
  const monitors = groups
    .filter(({ size }) => size > 0)
    .map((watches) => new Monitor(library, program, watches, onStep));
  const unfinished = monitors.map((): Assignment[] => []);
  for (const { steps, retries } of PASSES)
    for (const [position, monitor] of monitors.entries()) {
      const waiting = at(unfinished, position);
      const inputs = retries
        ? spread(waiting.splice(0), retries)
        : inputsOf(monitor, program.parameters, first);
      for (const input of inputs) {
        const outcome = monitor.run(input, steps);
        if (outcome === "unfinished") waiting.push(input);
        else if (outcome !== "passed")
          return { ...outcome, input: new Map([...input, ...(outcome.callbacks ?? [])]) };
      }
    }
  return undefined;
}

/** So many of some items, from all over the list, the first among them. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  const stride = Math.ceil(items.length / count);
  return items.filter((_, position) => position % stride === 0);
}

/** `untested` if too few inputs met the premises, or evaluation could tell too little. */
export type Trial =
  | { readonly kind: "passed" | "untested" }
  | { readonly kind: "false"; readonly parameters: readonly Variable[]; readonly input: Assignment };

/** Tests a proposition at values of its `∀`s and of its context. */
export function testStatement(
  library: Library,
  context: readonly Variable[],
  statement: Term,
  onStep: () => void,
): Trial {
  const { variables, body } = telescope("pi", expose(statement));
  // A negation is the conclusion, and no premise.
  const denied =
    expose(body).kind === "falsity" && variables.at(-1)?.mode === "proof" ? variables.splice(-1) : [];
  const conclusion = close("pi", denied, body);
  const parameters = [...context, ...variables].filter(({ mode }) => mode !== "type");
  if (parameters.length > MOST_PARAMETERS) return { kind: "untested" };
  const constants = constantsIn(library, [statement, ...parameters.map(({ type }) => type)]);
  const meter = new Meter(onStep);
  const interpreter = new Interpreter(library, new Map(), meter.step);
  const [inputs, judge] = [new Inputs(interpreter, constants), new Judge(interpreter)];
  let [passed, undecided] = [0, 0];
  for (const input of inputsOf({ inputs, meter }, parameters)) {
    const truth = meter.evaluating(STEPS_FOR_A_RUN, () => judge.decide(conclusion, localsOf(input)));
    if (truth === false) return { kind: "false", parameters, input };
    if (truth === true) passed++;
    else if (++undecided > MOST_UNDECIDED && passed === 0) break;
  }
  return { kind: passed >= LEAST_RELEVANT && passed > undecided ? "passed" : "untested" };
}
