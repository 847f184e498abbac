// Testing, with a counted bound on the work: of a context, and of a statement.

import { close, hypothesis, lazy, not, telescope } from "../term/build.ts";
import type { Library } from "../term/library.ts";
import { expose } from "../term/substitute.ts";
import type { Term, Variable } from "../term/term.ts";
import { constantsIn, Inputs, localsOf } from "./inputs.ts";
import { Interpreter } from "./interpreter.ts";
import { Meter } from "./meter.ts";
import { Judge } from "./propositions.ts";
import { Sampler } from "./samples.ts";
import { type Assignment, isData, isProcedure, type Value } from "./values.ts";
import { shrunk } from "./variants.ts";

const DRAWS = 1200;
export const STEPS_FOR_A_RUN = 20_000;
const [STEPS_FOR_A_DRAW, STEPS_FOR_SHRINKING, STEPS_FOR_ALL] = [40_000, 200_000, 3_000_000];
/** A statement has passed only if so many different inputs met its premises. */
const LEAST_RELEVANT = 20;
/** Past so many inputs at which evaluation cannot tell, and none at which it can, more are not worth their time. */
const MOST_UNDECIDED = 40;
/** Guesses say little of a statement with more variables and hypotheses than this. */
const MOST_PARAMETERS = 100;

/** Looks for values that satisfy a context. If its last hypothesis denies a goal, they are a counterexample. */
export class Tester {
  readonly #context: readonly Variable[];
  readonly #meter: Meter;
  readonly #interpreter: Interpreter;
  readonly #words: () => readonly string[];

  constructor(library: Library, context: readonly Variable[], onStep: () => void) {
    this.#context = context;
    this.#words = lazy(
      () =>
        constantsIn(
          library,
          context.map(({ type }) => type),
        ).words,
    );
    this.#meter = new Meter(onStep);
    this.#interpreter = new Interpreter(library, new Map(), this.#meter.step);
  }

  /** Tries so many samples, which grow to the size `largest`, for so many steps each. */
  guess(tests: number, largest: number, steps: number): Assignment | undefined {
    const sampler = new Sampler();
    sampler.words = this.#words;
    for (let test = 0; test < tests; test++) {
      const size = 1 + Math.floor((largest * test) / tests);
      const found = this.confirm(({ type }) => sampler.sample(type, size, this.#meter.step), steps);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** Values that satisfy the context, and are as small as can easily be found from some that do. */
  shrink(values: Assignment): Assignment {
    const end = this.#meter.spent + STEPS_FOR_SHRINKING;
    const check = (smaller: Assignment): { input: Assignment } | undefined => {
      const input = this.confirm((variable) => smaller.get(variable) ?? null, STEPS_FOR_A_RUN);
      return input && { input };
    };
    return shrunk({ input: values }, check, () => this.#meter.spent < end).input;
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

/** Different inputs that meet the preconditions: `first` if it does, and then ever larger ones. A draw may give none. */
export function* inputsOf(
  { inputs, meter }: { readonly inputs: Inputs; readonly meter: Meter },
  parameters: readonly Variable[],
  first?: Assignment,
): Generator<Assignment | undefined> {
  const [seen, end] = [new Set<string>(), meter.spent + STEPS_FOR_ALL];
  const given = (): Assignment | undefined => (first && inputs.meet(parameters, first) ? first : undefined);
  let latest: Assignment | undefined;
  for (let round = -1; round < DRAWS && meter.spent < end; round++) {
    const base = round % 2 === 1 ? latest : undefined;
    const drawn = (): Assignment | undefined => inputs.draw(parameters, round, base);
    const input =
      round < 0 ? meter.evaluating(STEPS_FOR_ALL / 2, given) : meter.evaluating(STEPS_FOR_A_DRAW, drawn);
    const key = [...(input ?? [])].map(([, value]) => keyOf(value)).join();
    latest = input ?? latest;
    yield seen.has(key) ? undefined : input;
    if (input !== undefined) seen.add(key);
  }
}

function keyOf(value: Value): string {
  if (isData(value)) return `${value.index}(${value.fields.map(keyOf).join()})`;
  if (!isProcedure(value) || value.table === undefined) return typeof value === "bigint" ? `${value}` : "";
  const { entries, otherwise } = value.table;
  return `[${[...entries.flatMap(({ given, result }) => [...given, result]), otherwise].map(keyOf).join()}]`;
}

/** `untested` if too few inputs met the premises, or evaluation could tell too little. `context` ends in the denial. */
export type Trial =
  | { readonly kind: "passed" | "untested"; readonly passes: number }
  | { readonly kind: "false"; readonly context: readonly Variable[]; readonly input: Assignment };

/** Tests a proposition at values of its `∀`s and of its context. */
export function testStatement(
  library: Library,
  context: readonly Variable[],
  statement: Term,
  onStep: () => void,
  steps = STEPS_FOR_ALL,
): Trial {
  const { variables, body } = telescope("pi", expose(statement));
  // A negation is the conclusion, and no premise.
  const denied =
    expose(body).kind === "falsity" && variables.at(-1)?.mode === "proof" ? variables.splice(-1) : [];
  const conclusion = close("pi", denied, body);
  const parameters = [...context, ...variables].filter(({ mode }) => mode !== "type");
  if (parameters.length > MOST_PARAMETERS) return { kind: "untested", passes: 0 };
  const constants = constantsIn(library, [statement, ...parameters.map(({ type }) => type)]);
  const meter = new Meter(onStep);
  const interpreter = new Interpreter(library, new Map(), meter.step);
  const [inputs, judge] = [new Inputs(interpreter, constants), new Judge(interpreter)];
  let [passed, undecided] = [0, 0];
  for (const input of inputsOf({ inputs, meter }, parameters)) {
    if (meter.spent > steps) break;
    if (input === undefined) continue;
    const truth = meter.evaluating(STEPS_FOR_A_RUN, () => judge.decide(conclusion, localsOf(input)));
    if (truth === false)
      return { kind: "false", context: [...parameters, hypothesis(not(conclusion))], input };
    if (truth === true) passed++;
    else if (++undecided > MOST_UNDECIDED && passed === 0) break;
  }
  return { kind: passed >= LEAST_RELEVANT && passed > undecided ? "passed" : "untested", passes: passed };
}
