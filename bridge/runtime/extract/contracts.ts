// What an exported function checks of its arguments: every refinement that can be decided, as a Boolean term.

import { eliminate } from "../../proof/rules/logic.ts";
import { show } from "../../syntax/printer.ts";
import { apply, at, motive, spine } from "../../term/build.ts";
import type { TermMap } from "../../term/compare.ts";
import {
  booleanValue,
  isBool,
  isInt,
  isNat,
  type Library,
  libraryCall,
  numeralValue,
} from "../../term/library.ts";
import { ROOT_MODULE } from "../../term/names.ts";
import {
  computationalVariables,
  contains,
  expose,
  freeVariables,
  instantiate,
} from "../../term/substitute.ts";
import { type Global, globalUse, node, type Term, type Variable, variable, ZERO } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { SAME_DATA } from "./natives.ts";

/** `ghost = value`, provided that `condition` holds. */
export interface Solution {
  readonly ghost: Variable;
  readonly value: Term;
  readonly condition: Term | undefined;
}

export class Contracts {
  /** The refinements that no test was found for. */
  readonly unchecked: string[] = [];
  /** The variables that have no value at run time. */
  readonly #ghosts = new Set<Variable>();
  readonly #library: Library;
  readonly #equal: Term;
  readonly #predicates: TermMap<Global>;

  /** `predicates` are the tests of whole datatypes that a module has so far. */
  constructor(library: Library, predicates: TermMap<Global>) {
    this.#library = library;
    this.#equal = globalUse({ ...library.global("Bool.equal"), name: SAME_DATA });
    this.#predicates = predicates;
  }

  hide(ghost: Variable): void {
    this.#ghosts.add(ghost);
  }

  /**
   * The ghosts that a refinement gives values to, as the list in a `Vec A n` does to n. From then on they are known.
   * `subject` has the type, and is a subset's carrier at run time.
   */
  solve(type: Term, subject: Term): Solution[] {
    const shape = expose(type);
    if (
      shape.kind === "sigma" &&
      shape.operands[0].mode !== "ghost" &&
      shape.operands[1].sort === "proposition"
    ) {
      return [
        ...this.solve(shape.operands[0].type, subject),
        ...this.solve(instantiate(shape, subject), subject),
      ];
    }
    if (shape.kind !== "equal") return [];
    const [, left, right] = shape.operands;
    const solution = this.#match(right, left) ?? this.#match(left, right);
    if (solution !== undefined) this.#ghosts.delete(solution.ghost);
    return solution === undefined ? [] : [solution];
  }

  /** For a pattern that is a ghost, or on Nat a ghost and a numeral added. */
  #match(pattern: Term, value: Term): Solution | undefined {
    const library = this.#library;
    if (!this.#isKnown(value)) return undefined;
    if (pattern.kind === "variable")
      return this.#ghosts.has(pattern) ? { ghost: pattern, value, condition: undefined } : undefined;
    const { head, values } = spine(pattern);
    const summands =
      head.kind === "succ"
        ? [...values, library.numeral(1n)]
        : libraryCall(pattern)?.name === "add"
          ? values
          : [];
    const [ghost, offset] =
      summands[0] !== undefined && numeralValue(summands[0]) !== undefined ? summands.toReversed() : summands;
    if (
      ghost?.kind !== "variable" ||
      !this.#ghosts.has(ghost) ||
      offset === undefined ||
      !this.#isKnown(offset)
    )
      return undefined;
    return { ghost, value: library.call("sub", value, offset), condition: library.call("le", offset, value) };
  }

  #isKnown(...terms: readonly Term[]): boolean {
    return [...computationalVariables(...terms)].every((each) => !this.#ghosts.has(each));
  }

  /** Whether a value meets the refinements in a type, or a proposition holds. Nothing if there is nothing to test. */
  test(type: Term, subject: Term): Term | undefined {
    const library = this.#library;
    if (type.sort === "proposition") return this.#necessary(type);
    if (isNat(type)) return library.call("le", ZERO, subject);
    const shape = expose(type);
    if (shape.kind === "pi") {
      const isRefined = contains(shape.operands[1], -1, ({ sort }) => sort === "proposition");
      if (isRefined || isNat(shape.operands[1]))
        this.unchecked.push(`the results of a function of type ${show(type)}`);
    }
    const shapes = isInt(type) ? undefined : alternatives(type);
    if (shapes === undefined) return undefined;
    const tests = shapes.map(({ fields, recursive }) =>
      fields.map((field, position) => {
        if (field.mode === "ghost") this.hide(field);
        return field.mode === "ghost" || recursive.includes(position)
          ? undefined
          : this.test(field.type, field);
      }),
    );
    if (tests.flat().every((each) => each === undefined)) return undefined;
    const goal = motive(type, () => library.bool);
    const on = (value: Term): Term =>
      eliminate(
        goal,
        value,
        shapes,
        (_, results, index) => this.#all([...at(tests, index), ...results]) ?? library.boolean(true),
      );
    if (shape.kind !== "global" || freeVariables(type).length > 0) return on(subject);
    const predicate = this.#predicates.obtain(type, () => {
      const value = variable("value", "value", type);
      const name = `is${show(type)
        .match(/[\p{L}\p{N}]+/gu)
        ?.slice(0, 4)
        .join("")}`;
      const parts = { statement: node("pi", value, library.bool), body: node("lambda", value, on(value)) };
      return { module: ROOT_MODULE, name, kind: "definition", parameters: [], constructors: [], ...parts };
    });
    return apply(globalUse(predicate), subject);
  }

  #all(tests: readonly (Term | undefined)[]): Term | undefined {
    return tests.reduceRight(
      (rest, test) => (test && rest ? this.#library.call("and", test, rest) : (test ?? rest)),
      undefined,
    );
  }

  /** What can be decided of a conjunction. */
  #necessary(proposition: Term): Term | undefined {
    const shape = expose(proposition);
    if (shape.kind === "sigma" && shape.operands[0].mode === "proof") {
      return this.#all([this.#necessary(shape.operands[0].type), this.#necessary(shape.operands[1])]);
    }
    const test = this.#decide(shape);
    if (test === undefined) this.unchecked.push(show(proposition));
    return test;
  }

  #decide(proposition: Term): Term | undefined {
    const library = this.#library;
    const shape = expose(proposition);
    const both = (name: string, left: Term | undefined, right: Term | undefined): Term | undefined =>
      left && right && library.call(name, left, right);
    switch (shape.kind) {
      case "equal": {
        const [type, left, right] = shape.operands;
        if (!this.#isKnown(left, right) || hasFunction(type, new Set())) return undefined;
        if (isBool(type) && booleanValue(right) !== undefined)
          return booleanValue(right) ? left : library.call("not", left);
        return isNat(type) || isInt(type)
          ? library.call("Nat.equal", left, right)
          : apply(this.#equal, left, right);
      }
      case "sum":
        return both("or", this.#decide(shape.operands[0]), this.#decide(shape.operands[1]));
      case "pi":
      case "sigma": {
        const [{ mode, type }, body] = shape.operands;
        const first = mode === "proof" ? this.#decide(type) : undefined;
        if (first === undefined || shape.kind === "sigma")
          return both("and", first, first && this.#decide(body));
        return body.kind === "falsity"
          ? library.call("not", first)
          : both("or", library.call("not", first), this.#decide(body));
      }
      default:
        return library.boolean(shape.kind === "truth");
    }
  }
}

function hasFunction(type: Term, seen: Set<Term>): boolean {
  const shape = expose(type);
  if (shape.sort !== "type" || seen.has(shape)) return false;
  seen.add(shape);
  return (
    shape.kind === "pi" ||
    (alternatives(shape) ?? []).some(({ fields }) =>
      fields.some((field) => field.mode === "value" && hasFunction(field.type, seen)),
    )
  );
}
