// What is in force at a statement of a block: the value of each `var`, and where the statement may lead.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import type { Expression, Statement } from "../../syntax/tree.ts";
import { at } from "../../term/build.ts";
import { type Term, type Variable, variable } from "../../term/term.ts";
import { nameOf } from "../binders.ts";
import type { Elaborator } from "../elaborator.ts";
import { type Naming, naming, type Typed } from "../scope.ts";
import type { Ending, Mutable } from "./effects.ts";
import type { Junction } from "./junction.ts";

/** Where statements lead. Only a `return` has a value. What `leave` gives is small, so each branch may have a copy. */
export interface Exits {
  readonly answer: Term;
  readonly leave: (ending: Ending, value?: Term) => Term;
}

/** Elaborates a statement whose endings go to a junction, and closes that. */
export type Joined = (junction: Junction, exits: Exits) => Term;

/** An expression that stands for what `elaborate` gives. */
export function spliced({ start, end }: Span, elaborate: (expected: Term | undefined) => Typed): Expression {
  return { kind: "spliced", elaborate, start, end };
}

export abstract class BlockState {
  readonly elaborator: Elaborator;
  readonly #values = new Map<Mutable, Variable>();
  /** The names that only invariants, measures and claims see, such as `old.x`. */
  #logical: readonly Naming[] = [];

  constructor(elaborator: Elaborator) {
    this.elaborator = elaborator;
  }

  abstract run(statements: readonly Statement[], exits: Exits): Term;

  valueOf(mutable: Mutable): Variable {
    return this.#values.get(mutable) ?? fail("internal", mutable, "this variable has no value");
  }

  /** Elaborates `body` with new values for some `var`s. */
  holding<Result>(mutables: readonly Mutable[], values: readonly Variable[], body: () => Result): Result {
    const before = mutables.map((each, position) => this.#values.get(each) ?? at(values, position));
    const set = (all: readonly Variable[]): void => {
      for (const [position, each] of mutables.entries()) this.#values.set(each, at(all, position));
    };
    set(values);
    for (const each of values) each.isVersion = true;
    try {
      return this.elaborator.scope.within(
        { names: values.map((each) => naming(each.name, each, each.type)) },
        body,
      );
    } finally {
      set(before);
    }
  }

  withLogical<Result>(names: readonly Naming[], body: () => Result): Result {
    const before = this.#logical;
    this.#logical = [...before, ...names];
    try {
      return body();
    } finally {
      this.#logical = before;
    }
  }

  logically<Result>(body: () => Result): Result {
    return this.elaborator.scope.within({ names: this.#logical }, body);
  }

  /** New variables for what some `var`s may come to hold. */
  copies(mutables: readonly Mutable[]): Variable[] {
    return mutables.map((each) => variable(nameOf(each.name), "value", this.valueOf(each).type));
  }
}
