// Decides whether literals about numbers contradict each other, if they are linear. It builds no proof: `smt`
// proves the few contradictions that a finished proof rests on.

import type { Meter } from "../../evaluate/meter.ts";
import { add, constant, type Linear, negate, scale, variable } from "../../proof/arithmetic/search/linear.ts";
import { refute, type Witness } from "../../proof/arithmetic/search/refute.ts";
import { isNumeric, type Literal, make, type Tree } from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { libraryName } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";

export interface Decision {
  /** The positions of some literals that cannot all hold. Nothing if none were found. */
  readonly core: readonly number[] | undefined;
  /** Whether nothing was taken for an unknown number that arithmetic says more of. */
  readonly isLinear: boolean;
}

/** Says `form ≤ 0`. The source is the position of its literal, if it has one. */
interface Row {
  readonly form: Linear;
  readonly source: number | undefined;
}

/** One of some sets of rows holds. */
type Choice = readonly (readonly Row[])[];

const MOST_CASES = 64;
const MOST_SPLITS = 24;
const ONE = constant(1n);

function minus(left: Linear, right: Linear): Linear {
  return add(left, right, -1n);
}

function rowsOf(forms: readonly Linear[], source?: number): Row[] {
  return forms.map((form) => ({ form, source }));
}

function equal(left: Linear, right: Linear): Linear[] {
  return [minus(left, right), minus(right, left)];
}

class System {
  readonly rows: Row[] = [];
  readonly choices: Choice[] = [];
  isLinear = true;
  readonly #forms = new Map<Tree, Linear>();
  readonly #quotients = new Map<string, Linear>();
  #variables = 0;

  assert(literal: Literal, source: number): void {
    const options = this.#optionsOf(literal).map((forms) => rowsOf(forms, source));
    if (options.length === 1) this.rows.push(...at(options, 0));
    else this.choices.push(options);
  }

  /** The ways in which a literal can hold. */
  #optionsOf({ relation, left, right }: Omit<Literal, "isGoal">): Linear[][] {
    const holds = relation === "is" ? right.symbol.index === 1 : relation === "equals";
    if (relation === "is" && isConnective(left)) {
      const { name, sort } = left.symbol;
      const truth = name === "not" ? make(at(sort.constructors, Number(!holds))) : right;
      const [one = [], other = [[]]] = left.operands.map((each) =>
        this.#optionsOf({ relation, left: each, right: truth }),
      );
      const isConjunction = name === "not" || (name === "and") === holds;
      const options = isConjunction
        ? one.flatMap((first) => other.map((second) => [...first, ...second]))
        : [...one, ...other];
      return options.length > MOST_CASES ? [[]] : options;
    }
    const test =
      relation === "is" ? operationOf(left) : isNumeric(left) || left.symbol.sort.isOrdered ? "equal" : "";
    if (!["le", "lt", "equal"].includes(test)) {
      this.isLinear = false;
      return [[]];
    }
    const sides = relation === "is" ? left.operands : [left, right];
    const [one, other] = [this.#form(at(sides, 0)), this.#form(at(sides, 1))];
    const bound = test === "lt" ? add(minus(one, other), ONE) : minus(one, other);
    if (test !== "equal") return [[holds ? bound : negate(bound)]];
    return holds ? [equal(one, other)] : [[negate(bound)], [add(bound, ONE)]];
  }

  #form(tree: Tree): Linear {
    return obtain(this.#forms, tree, () => {
      const form = this.#interpreted(tree);
      if (form !== undefined) return form;
      this.isLinear &&= tree.symbol.kind !== "primitive";
      const atom = variable(this.#variables++);
      if (tree.symbol.sort.kind === "natural") this.rows.push(...rowsOf([scale(atom, -1n)]));
      return atom;
    });
  }

  #interpreted(tree: Tree): Linear | undefined {
    const { kind, index, sort } = tree.symbol;
    // Finitely many values of any total order can be numbered.
    if (!isNumeric(tree)) return undefined;
    if (kind === "numeral") return Number.isSafeInteger(index) ? constant(BigInt(index)) : undefined;
    if (kind !== "primitive" && kind !== "constructor") return undefined;
    const [a = constant(0n), b = constant(0n)] = tree.operands.map((each) => this.#form(each));
    if (kind === "constructor") return index === 0 ? a : add(a, ONE);
    const operation = operationOf(tree);
    switch (operation) {
      case "add":
        return add(a, b);
      case "sub":
        return sort.kind === "integer" ? minus(a, b) : this.#greater(minus(a, b), constant(0n));
      case "neg":
        return scale(a, -1n);
      case "mul":
        if (a.coefficients.size === 0) return scale(b, a.constant);
        return b.coefficients.size === 0 ? scale(a, b.constant) : undefined;
      case "div":
      case "mod": {
        if (b.coefficients.size > 0 || b.constant <= 0n) return undefined;
        const quotient = this.#quotient(at(tree.operands, 0), b.constant);
        return operation === "div" ? quotient : add(a, quotient, -b.constant);
      }
      case "max":
        return this.#greater(a, b);
      case "min":
        return minus(add(a, b), this.#greater(a, b));
      case "abs":
        return this.#greater(a, scale(a, -1n));
      case "toNat":
        return this.#greater(a, constant(0n));
      case "toInt":
        return a;
      default:
        return undefined;
    }
  }

  #greater(a: Linear, b: Linear): Linear {
    const result = variable(this.#variables++);
    this.rows.push(...rowsOf([minus(a, result), minus(b, result)]));
    this.choices.push([rowsOf([minus(result, a)]), rowsOf([minus(result, b)])]);
    return result;
  }

  #quotient(dividend: Tree, divisor: bigint): Linear {
    return obtain(this.#quotients, `${dividend.serial}/${divisor}`, () => {
      const quotient = variable(this.#variables++);
      const remainder = add(this.#form(dividend), quotient, -divisor);
      this.rows.push(...rowsOf([scale(remainder, -1n), minus(remainder, constant(divisor - 1n))]));
      return quotient;
    });
  }
}

/** Whether a tree joins tests of numbers, and nothing else, by the library's `and`, `or` and `not`. */
export function isConnective({ symbol, operands }: Tree): boolean {
  return (
    ["and", "or", "not"].includes(symbol.name) &&
    operands.every((each) => each.symbol.kind === "primitive" || isConnective(each)) &&
    symbol.kind === "function" &&
    libraryName(symbol.build([])) !== undefined
  );
}

/** The name of a primitive, the same for both types of numbers. */
function operationOf({ symbol }: Tree): string {
  return symbol.kind === "primitive" ? symbol.name.replace(/^(?:Int|Nat|Eq|Ord)\./, "") : "";
}

/** Splits add rows of their own, past the given ones. */
function rowsUsed(witness: Witness): number[] {
  if (witness.kind === "farkas") return witness.combination.map(({ row }) => row);
  return [...rowsUsed(witness.below), ...rowsUsed(witness.above)];
}

export function decide(literals: readonly Literal[], meter: Meter): Decision {
  const system = new System();
  for (const [source, literal] of literals.entries()) system.assert(literal, source);
  let cases = 0;
  const sources = conflict(system.rows, 0)?.flatMap(({ source }) => source ?? []);
  return { core: sources && [...new Set(sources)].sort((a, b) => a - b), isLinear: system.isLinear };

  /** The rows that clash under every way to make the choices from `next` on. */
  function conflict(rows: readonly Row[], next: number): Row[] | undefined {
    if (++cases > MOST_CASES) return undefined;
    meter.spend(rows.length);
    const forms = rows.map(({ form }) => form);
    const outcome = refute(forms, { splits: MOST_SPLITS, tick: meter.step });
    if (outcome.kind === "refuted") return rowsUsed(outcome.witness).flatMap((each) => rows[each] ?? []);
    const choice = system.choices[next];
    if (choice === undefined) return undefined;
    const used: Row[] = [];
    for (const option of choice) {
      const found = conflict([...rows, ...option], next + 1);
      if (found === undefined || !option.some((row) => found.includes(row))) return found;
      used.push(...found);
    }
    return used;
  }
}
