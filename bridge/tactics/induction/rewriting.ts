// Normal forms under the definitions, the theory's rules and some equations between particular expressions.

import { Numerals } from "../../proof/arithmetic/numerals.ts";
import { type Equation, reflexive, symmetric, transitive, within } from "../../proof/rules/equation.ts";
import { applyLambdas, matchOf, select } from "../../proof/rules/steps.ts";
import { at, lazy } from "../../term/build.ts";
import { conclude } from "./clauses.ts";
import { required } from "./constructors.ts";
import {
  type Expression,
  instantiate,
  isConstructed,
  isGreater,
  make,
  matches,
  type Tree,
  termOf,
} from "./expressions.ts";
import type { Theory } from "./theory.ts";

/** An equation from one expression to another. */
export interface Step {
  readonly to: Expression;
  /** Nothing if they are the same. */
  readonly build: (() => Equation) | undefined;
}

/** Why a call does not unfold. */
export interface Obstacle {
  readonly scrutinee: Expression;
  /** Whether an earlier match of the call was decided. */
  readonly isPartial: boolean;
}

const MOST_DEPTH = 400;
const MOST_SIZE = 600;
/** A numeral up to this is written with successors. A larger one is taken apart only by a match. */
const LARGEST_COUNTED = 4;

export function equationFrom(from: Expression, { build }: Step): Equation {
  return build?.() ?? reflexive(termOf(from));
}

function chain(first: Step, second: Step): Step {
  const [one, other] = [first.build, second.build];
  if (one === undefined || other === undefined) return one === undefined ? second : first;
  return { to: second.to, build: lazy(() => transitive(one(), other())) };
}

export class Rewriter {
  readonly obstacles = new Map<Expression, Obstacle>();
  readonly #theory: Theory;
  readonly #equations: ReadonlyMap<Expression, Step>;
  readonly #normal = new Map<Expression, Step>();
  #depth = 0;

  constructor(theory: Theory, equations: ReadonlyMap<Expression, Step> = new Map()) {
    this.#theory = theory;
    this.#equations = equations;
  }

  normalise(expression: Expression): Step {
    let step = this.#normal.get(expression);
    if (step === undefined) {
      step = this.reduce(expression);
      this.#normal.set(expression, step);
    }
    return step;
  }

  /** Without the equation for `exempt` itself. */
  reduce(expression: Expression, exempt?: Expression): Step {
    const { meter } = this.#theory;
    meter.spend();
    if (this.#depth > MOST_DEPTH || expression.size > MOST_SIZE) meter.abandon();
    this.#depth++;
    try {
      const inner = this.#inside(expression);
      if (inner.to !== expression) return chain(inner, this.normalise(inner.to));
      const known = expression === exempt ? undefined : this.#equations.get(expression);
      const step = known ?? this.#unfold(expression) ?? this.#byRule(expression);
      return step === undefined ? inner : chain(step, this.normalise(step.to));
    } finally {
      this.#depth--;
    }
  }

  #inside(expression: Expression): Step {
    const { operator, operands } = expression;
    const steps = operands.map((operand) => this.normalise(operand));
    if (steps.every(({ to }, position) => to === operands[position]))
      return { to: expression, build: undefined };
    const to = make(
      operator,
      steps.map((step) => step.to),
    );
    return { to, build: lazy(() => congruence(expression, steps)) };
  }

  #unfold(call: Expression): Step | undefined {
    const { operator, operands } = call;
    if (operator.kind === "numeral")
      return operator.index <= LARGEST_COUNTED ? this.#counted(call) : undefined;
    const callee = operator.kind === "call" ? at(operands, 0) : undefined;
    const isDefined =
      callee === undefined ? operator.kind === "function" : callee.operator.kind === "closure";
    const definition = isDefined ? (callee ?? call).operator.definition : undefined;
    if (definition === undefined) return undefined;
    const bindings = callee === undefined ? [...operands] : [...callee.operands, ...operands.slice(1)];
    const path: (readonly [Expression, Step] | undefined)[] = [];
    let tree: Tree = definition.tree;
    while (tree.kind !== "value") {
      if (tree.kind === "opaque") return undefined;
      if (tree.kind === "let") {
        path.push(undefined);
        tree = tree.rest;
        continue;
      }
      const scrutinee = instantiate(tree.scrutinee, bindings);
      const normal = this.normalise(scrutinee);
      const known = chain(normal, this.#counted(normal.to) ?? { to: normal.to, build: undefined });
      if (!isConstructed(known.to)) {
        this.obstacles.set(call, { scrutinee: known.to, isPartial: path.some((each) => each !== undefined) });
        return undefined;
      }
      path.push([scrutinee, known]);
      bindings.push(...known.to.operands);
      tree = at(tree.branches, known.to.operator.index);
    }
    const { library } = this.#theory.signature;
    const build = (): Equation =>
      path.reduce(
        (sofar: Equation, taken) => {
          if (taken === undefined) return applyLambdas(sofar, 1);
          return transitive(
            sofar,
            required(select(library, required(matchOf(sofar.right)), equationFrom(...taken))),
          );
        },
        required(definition.open(termOf(call))),
      );
    return { to: instantiate(tree.value, bindings), build: lazy(build) };
  }

  /** A numeral as a successor. */
  #counted({ operator: { kind, sort, index } }: Expression): Step | undefined {
    if (kind !== "numeral" || sort.kind !== "natural" || !Number.isSafeInteger(index)) return undefined;
    const { signature } = this.#theory;
    const before = signature.read(signature.library.numeral(BigInt(index - 1)), new Map());
    const build = (): Equation => new Numerals(signature.library, () => undefined).asSuccessor(BigInt(index));
    return { to: make(at(sort.constructors, 1), [before]), build };
  }

  #byRule(expression: Expression): Step | undefined {
    for (const { law, from, to, isReversed, isOriented } of this.#theory.rules.get(expression.operator) ??
      []) {
      const bindings: Expression[] = [];
      if (from.size > expression.size || !matches(from, expression, bindings)) continue;
      const result = instantiate(to, bindings);
      this.#theory.meter.spend();
      if (!isOriented && !isGreater(expression, result)) continue;
      const build = (): Equation => {
        const [left, right, proof] = [termOf(expression), termOf(result), conclude(law, bindings)];
        return isReversed ? symmetric({ left: right, right: left, proof }) : { left, right, proof };
      };
      return { to: result, build: lazy(build) };
    }
    return undefined;
  }
}

/** From an expression to the one whose operands the steps lead to. */
export function congruence(expression: Expression, steps: readonly Step[]): Equation {
  const { operator, operands } = expression;
  const terms = operands.map(termOf);
  return steps.reduce(
    (sofar, { to, build }, position) => {
      if (build === undefined) return sofar;
      const step = within(build(), (side) => operator.realise(terms.with(position, side)));
      terms[position] = termOf(to);
      return transitive(sofar, step);
    },
    reflexive(termOf(expression)),
  );
}
