// The paper's model, as far as it can be computed: terms are erased and run, and quantifiers are tried on samples.

import { alternatives, inhabitantOf } from "./rules.ts";
import { nth } from "./tables.ts";
import {
  binderOf,
  burn,
  constructorTypes,
  instantiate,
  isProof,
  operand,
  run,
  same,
  type Tree,
  telescope,
  type Variable,
} from "./trees.ts";

interface Data {
  readonly alternative: number;
  readonly fields: readonly Value[];
}
/** All that is left of a proof or a ghost. */
const ERASED = "erased";
type Value = Data | typeof ERASED | ((argument: Value) => Value);
/** The results of a recursor are computed only if they are used. */
type Environment = ReadonlyMap<Variable, () => Value>;
/** Undefined where the samples decide nothing, or functions are compared. */
export type Truth = boolean | undefined;

const data = (alternative: number, ...fields: Value[]): Data => ({ alternative, fields });
const assign = (environment: Environment, variable: Variable, value: Value): Environment =>
  new Map(environment).set(variable, () => value);

function wrong(what: string): never {
  throw new Error(`a well-typed term goes wrong: ${what}`);
}

function evaluate(tree: Tree, environment: Environment): Value {
  burn();
  if (isProof(tree) || tree.tag === "ghost") return ERASED;
  const part = (position: number): Value => evaluate(operand(tree, position), environment);
  switch (tree.tag) {
    case "variable":
      return (environment.get(tree) ?? wrong("a free variable"))();
    case "unit":
    case "zero":
      return data(0);
    case "succ":
      return (predecessor) => data(1, predecessor);
    case "pair":
      return data(0, part(1), part(2));
    case "inl":
    case "inr":
      return data(tree.tag === "inl" ? 0 : 1, part(1));
    case "lambda": {
      const { variable, body } = binderOf(tree, "lambda");
      return (argument) => evaluate(body, assign(environment, variable, argument));
    }
    case "apply": {
      const callee = part(0);
      return typeof callee === "function" ? callee(part(1)) : wrong("data is applied");
    }
    case "global":
      return evaluate(instantiate(nth(tree.declaration?.others ?? [], 0), ...tree.operands), environment);
    case "construct": {
      const index = tree.index ?? -1;
      const arity = telescope(nth(constructorTypes(operand(tree, 0)), index)).fields.length;
      const collect = (fields: Value[]): Value =>
        fields.length === arity ? data(index, ...fields) : (field) => collect([...fields, field]);
      return collect([]);
    }
    case "cases":
    case "natrec":
      return recurse(tree, part(1), environment);
    default:
      return wrong(tree.tag);
  }
}

function recurse(elimination: Tree, scrutinee: Value, environment: Environment): Value {
  if (typeof scrutinee !== "object") return wrong("a ghost or a function is taken apart");
  const { type } = nth(run(operand(elimination, 0)).variables, 0);
  const { variables, body } = run(operand(elimination, 2 + scrutinee.alternative));
  const inner = new Map(environment);
  let next = scrutinee.fields.length;
  scrutinee.fields.forEach((field, position) => {
    const variable = nth(variables, position);
    inner.set(variable, () => (elimination.tag === "natrec" ? ERASED : field));
    if (!same(variable.type, type)) return;
    let result: Value | undefined;
    inner.set(nth(variables, next++), () => (result ??= recurse(elimination, field, environment)));
  });
  return evaluate(body, inner);
}

function all(truths: readonly Truth[]): Truth {
  return truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
}

const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

function equal(left: Value, right: Value): Truth {
  burn();
  if (typeof left === "function" || typeof right === "function") return undefined;
  if (left === ERASED || right === ERASED) return left === right;
  if (left.alternative !== right.alternative) return false;
  return all(left.fields.map((field, position) => equal(field, nth(right.fields, position))));
}

/** A few of the inhabitants of a type. A proposition has one if it is known to hold. */
function samples(type: Tree, environment: Environment, depth = 3): Value[] {
  burn();
  if (inhabitantOf(type) === "proof") return holds(type, environment) === true ? [ERASED] : [];
  if (type.tag === "unitType") return [data(0)];
  if (depth === 0 || type.tag === "pi") return [];
  const complete = (fields: readonly Variable[], inner: Environment): Value[][] => {
    const [first, ...rest] = fields;
    if (first === undefined) return [[]];
    return samples(first.type, inner, same(first.type, type) ? depth - 1 : depth).flatMap((value) =>
      complete(rest, assign(inner, first, value)).map((tail) => [
        first.mode === "ghost" ? ERASED : value,
        ...tail,
      ]),
    );
  };
  return alternatives(type, "cases").flatMap(({ fields }, index) =>
    complete(fields, environment)
      .slice(0, 2)
      .map((values) => data(index, ...values)),
  );
}

/** The truth of the body of a binder, at each sample for its variable. */
function atSamples(tree: Tree, tag: "pi" | "sigma", environment: Environment): Truth[] {
  const { variable, body } = binderOf(tree, tag);
  return samples(variable.type, environment).map((value) =>
    holds(body, assign(environment, variable, value)),
  );
}

function holds(proposition: Tree, environment: Environment): Truth {
  const { tag } = proposition;
  const part = (position: number): Tree => operand(proposition, position);
  if (tag === "truth" || tag === "falsity") return tag === "truth";
  if (tag === "equal") return equal(evaluate(part(1), environment), evaluate(part(2), environment));
  if (tag === "sum") return not(all([0, 1].map((side) => not(holds(part(side), environment)))));
  if (tag !== "pi" && tag !== "sigma") return wrong(tag);
  const { variable, body } = binderOf(proposition, tag);
  if (variable.mode === "proof") {
    const premise = holds(variable.type, environment);
    if (premise === true) return holds(body, environment);
    return premise === false ? tag === "pi" : undefined;
  }
  // A counterexample refutes ∀, and an example proves ∃.
  const decisive = tag === "sigma";
  return atSamples(proposition, tag, environment).includes(decisive) ? decisive : undefined;
}

/** The truth of a closed proposition, at each choice of samples for the ∀s and hypotheses that it starts with. */
export function instances(proposition: Tree, environment: Environment = new Map()): Truth[] {
  if (proposition.tag !== "pi") return [holds(proposition, environment)];
  const { variable, body } = binderOf(proposition, "pi");
  return samples(variable.type, environment).flatMap((value) =>
    instances(body, assign(environment, variable, value)),
  );
}
