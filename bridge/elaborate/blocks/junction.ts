// A statement that can end in several ways, as a term that says which way it took and what it hands on:
//
//   (x: X) × {y: Y | φ}  +  …  +  R        for `next`, `break` and `continue`, the variables that it assigns; for `return`, the value
//
// What follows the statement takes that apart, and so is written once. φ says what happened on the way, which is known
// only when the statement has been elaborated. Until then its type, and each place where it ends, is a variable.

import { apply, at, close } from "../../term/build.ts";
import { JUNCTION } from "../../term/names.ts";
import { instantiate, type Macro, Substituter } from "../../term/substitute.ts";
import {
  compound,
  isBinding,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  UNIT,
  UNIT_TYPE,
  type Variable,
  variable,
} from "../../term/term.ts";
import { alternatives, eliminate } from "../../term/typing.ts";
import type { Elaborator } from "../elaborator.ts";
import type { Ending } from "./effects.ts";
import type { Routes } from "./evidence.ts";

/** Where a statement ends. */
interface Place {
  readonly ending: Ending;
  /** The variables that it hands on, with the proof of how it got here. A `return` has just its value, the first part. */
  readonly content: (type: Term) => Term;
  /** All that the content mentions of the statement's own. */
  readonly parts: readonly Term[];
}

export class Junction {
  /** Stands for the statement's type. */
  readonly answer: Variable = variable("", "type");
  readonly #elaborator: Elaborator;
  readonly #endings: readonly Ending[];
  readonly #variables: readonly Variable[];
  readonly #result: Term;
  readonly #routes = new Map<Ending, Routes>();
  readonly #places = new Map<Variable, Place>();
  readonly #depth: number;
  #type: Term = UNIT_TYPE;

  /** `variables` have the names and types of those that the statement assigns, and `result` is the block's type. */
  constructor(
    elaborator: Elaborator,
    endings: ReadonlySet<Ending>,
    variables: readonly Variable[],
    result: Term,
  ) {
    this.#elaborator = elaborator;
    this.#endings = (["next", "break", "continue", "return"] as const).filter((each) => endings.has(each));
    this.#variables = variables;
    this.#result = result;
    this.#depth = elaborator.scope.variables.length;
    this.restart();
  }

  /** Forgets the places so far, for a statement that is elaborated again. */
  restart(): void {
    this.#places.clear();
    for (const each of this.#endings)
      if (each !== "return")
        this.#routes.set(each, this.#elaborator.evidence.blocks.routes(this.#variables, this.#depth));
  }

  /** A place where the statement ends. */
  leave(ending: Ending, values: readonly Term[]): Term {
    const route = this.#routes.get(ending)?.add(values);
    const place = variable("", "value", node("pi", variable("", "proof", TRUTH), this.answer));
    const content = (type: Term): Term =>
      packed(type, values.length > 0 ? values : [UNIT], route?.proof() ?? TRIVIAL);
    const parts = [...values, ...(route?.assumed ?? [])];
    this.#places.set(place, { ending, content, parts });
    // A `let` or a `match` keeps its equation only if its body mentions that.
    return apply(place, compound("use", [TRIVIAL, ...parts]));
  }

  /** What puts the type and the places in. */
  close(): Substituter {
    const variables = this.#variables.length > 0 ? this.#variables : [variable("", "value", UNIT_TYPE)];
    const types = this.#endings.map((ending) => {
      const claim = this.#routes.get(ending)?.claim();
      return claim === undefined ? this.#result : close("sigma", variables, claim);
    });
    const sums = types.map((_, first) =>
      types.slice(first).reduceRight((rest, each) => node("sum", each, rest)),
    );
    const substituter = new Substituter();
    this.#type = at(sums, 0);
    substituter.set(this.answer, this.#type);
    for (const [place, { ending, content, parts }] of this.#places) {
      const position = this.#endings.indexOf(ending);
      const expand: Macro["expand"] = (given) => {
        // The variables on the way may have been renamed since, and not only by this substitution.
        const now = at(given, 0).operands.slice(1);
        for (const [index, part] of parts.entries())
          if (ending !== "return" && part.kind === "variable" && part !== now[index])
            substituter.set(part, at(now, index));
        const own = ending === "return" ? at(now, 0) : substituter.apply(content(at(types, position)));
        const first = position === types.length - 1 ? own : node("inl", at(sums, position), own);
        return sums.slice(0, position).reduceRight((inner, sum) => node("inr", sum, inner), first);
      };
      substituter.setMacro(place, { arity: 1, expand });
    }
    return substituter;
  }

  /** Goes on from the closed statement, with a term of type `answer` for each of its endings. */
  follow(statement: Term, answer: Term, then: (ending: Ending, values: readonly Variable[]) => Term): Term {
    const cases = (
      subject: Term,
      type: Term,
      name: string,
      body: (fields: readonly Variable[], index: number) => Term,
    ): Term =>
      eliminate(
        node("bind", variable(JUNCTION, "value", type), answer),
        subject,
        alternatives(type, (_, position) => (position === 0 ? name : "")) ?? [],
        ({ fields }, _, index) => body(fields, index),
      );
    const unpacked = (ending: Ending, subject: Term, type: Term, values: readonly Variable[]): Term =>
      cases(subject, type, this.#variables[values.length]?.name ?? "", (fields) => {
        const [all, rest] = [[...values, at(fields, 0)].slice(0, this.#variables.length), at(fields, 1)];
        if (rest.mode !== "proof") return unpacked(ending, rest, rest.type, all);
        return this.#elaborator.scope.within({ variables: [...all, rest] }, () => then(ending, all));
      });
    const taken = (position: number, subject: Term, type: Term): Term => {
      const ending = at(this.#endings, position);
      if (ending === "return" && subject.kind === "variable") return then(ending, [subject]);
      if (position === this.#endings.length - 1) return unpacked(ending, subject, type, []);
      return cases(subject, type, "", (fields, side) => {
        const content = at(fields, 0);
        return side === 0
          ? unpacked(ending, content, content.type, [])
          : taken(position + 1, content, content.type);
      });
    };
    return taken(0, statement, this.#type);
  }
}

function packed(type: Term, [first, ...others]: readonly Term[], proof: Term): Term {
  if (first === undefined || !isBinding(type)) return proof;
  return node(
    "pair",
    type,
    first,
    others.length === 0 ? proof : packed(instantiate(type, first), others, proof),
  );
}
