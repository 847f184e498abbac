// Decides an inductive predicate at some values, by a bounded search for a derivation. It is false only if every rule
// fails, and undecided if the search is cut short anywhere that matters.

import { occurrences } from "../proof/rules/transport.ts";
import { at, spine } from "../term/build.ts";
import { TermMap } from "../term/map.ts";
import { obtain } from "../term/memo.ts";
import { type Atom, asAtom } from "../term/predicates.ts";
import { destructure, libraryCall } from "../term/recognise.ts";
import { Substituter } from "../term/substitute.ts";
import { globalUse, type Term, type Variable } from "../term/term.ts";
import { extend, type Interpreter, type Locals, viewOf } from "./interpreter.ts";
import { isAtMost, minus } from "./stretches.ts";
import { attempt, both, either, type Truth } from "./truth.ts";
import { areEqual, isProcedure, numeric, type Value } from "./values.ts";
import { type Examiner, WitnessSearch } from "./witnesses.ts";

/** Of one search: its depth, its steps, and the variables that it searches for at once. */
const [DEEPEST, MOST_STEPS, MOST_SEARCHED] = [60, 600, 2];

/** In steps of the interpreter. */
const COST_OF_A_STEP = 10;

/** A rule at some types. Its fixed parameters are variables like the others. */
interface Typed {
  readonly variables: readonly Variable[];
  readonly conclusion: Term;
}

/** What is left to show of a rule: a proposition, or that a term of its conclusion has a value. */
interface Need {
  readonly term: Term;
  readonly value?: Value;
}

export class Deriver {
  readonly #interpreter: Interpreter;
  readonly #examiner: Examiner;
  readonly #above: { readonly rules: readonly Typed[]; readonly values: readonly Value[] }[] = [];
  readonly #rules = new TermMap<readonly Typed[]>();
  /** The variables of its rule without which a term cannot be evaluated. */
  readonly #uses = new Map<Term, readonly Variable[]>();
  #steps = 0;
  #searched = 0;

  constructor(interpreter: Interpreter, examiner: Examiner) {
    this.#interpreter = interpreter;
    this.#examiner = examiner;
  }

  decide(atom: Atom, locals: Locals): Truth {
    if (this.#above.length > 0) return this.#above.length < DEEPEST ? this.#decide(atom, locals) : undefined;
    this.#steps = 0;
    try {
      return this.#decide(atom, locals);
    } catch (error) {
      if (error !== this) throw error;
      return undefined;
    }
  }

  #decide(atom: Atom, locals: Locals): Truth {
    const values = attempt(() =>
      atom.operands.map((each) => (each.sort === "type" ? null : this.#interpreter.evaluate(each, locals))),
    );
    const rules = this.#rulesOf(atom);
    if (values === undefined) return undefined;
    const isSame = (one: Value, other: Value): boolean =>
      isProcedure(one) ? one === other : attempt(() => areEqual(one, other)) === true;
    // No least derivation has an atom above itself.
    if (
      this.#above.some(
        (each) =>
          each.rules === rules &&
          values.every((value, position) => isSame(value, each.values[position] ?? null)),
      )
    )
      return false;
    this.#above.push({ rules, values });
    try {
      return rules.reduce<Truth>(
        (found, rule) => either(found, () => attempt(() => this.#byRule(rule, values, locals))),
        false,
      );
    } finally {
      this.#above.pop();
    }
  }

  #rulesOf({ global, operands }: Atom): readonly Typed[] {
    const generic = operands.map((each, position) =>
      each.sort === "type" ? each : at(global.parameters, position),
    );
    return this.#rules.obtain(globalUse(global, generic), () =>
      global.predicate.rules.map(({ variables, conclusion }) => {
        const renamer = new Substituter();
        for (const [position, each] of generic.entries())
          if (each.sort === "type") renamer.set(at(global.parameters, position), each);
        const fixed = global.predicate.family.fixed.filter(({ mode }) => mode !== "type");
        return {
          variables: [...fixed, ...variables].map((each) => renamer.rename(each)),
          conclusion: renamer.apply(conclusion),
        };
      }),
    );
  }

  #byRule({ variables, conclusion }: Typed, values: readonly Value[], locals: Locals): Truth {
    const links = conclusion.operands.flatMap((term, position) =>
      term.sort === "term" ? { term, value: values[position] ?? null } : [],
    );
    const hypotheses = variables.flatMap(({ mode, type }) => (mode === "proof" ? { term: type } : []));
    // A hypothesis may be what lets a later term be evaluated, and one that is a predicate never is.
    const needs = [
      ...hypotheses.filter(({ term }) => !asAtom(term)),
      ...links,
      ...hypotheses.filter(({ term }) => asAtom(term)),
    ];
    return this.#meet(
      variables,
      variables.filter(({ mode }) => mode !== "proof"),
      needs,
      locals,
    );
  }

  /** Takes a value apart as a term says; or else tests what has no free variable; or else searches for one. */
  #meet(all: readonly Variable[], free: readonly Variable[], needs: readonly Need[], locals: Locals): Truth {
    if (++this.#steps > MOST_STEPS) throw this;
    for (let count = 0; count < COST_OF_A_STEP; count++) this.#interpreter.tick();
    const isReady = (term: Term): boolean =>
      !obtain(this.#uses, term, () => all.filter((each) => occurrences(term, each) !== undefined)).some(
        (each) => free.includes(each),
      );
    const instead = (need: Need, parts: readonly Need[]): Truth =>
      this.#meet(
        all,
        free,
        needs.flatMap((each) => (each === need ? parts : [each])),
        locals,
      );
    for (const need of needs) {
      const { term, value } = need;
      if (value === undefined) continue;
      if (term.kind === "variable" && free.includes(term))
        return this.#meet(
          all,
          free.filter((each) => each !== term),
          needs.filter((each) => each !== need),
          extend(locals, term, value),
        );
      const built = hasGhosts(term) ? undefined : destructure(term);
      if (built === undefined) continue;
      const { index, fields } = viewOf(value, term);
      const parts = built.fields.flatMap((field, position) =>
        field.sort === "term" ? { term: field, value: fields[position] ?? null } : [],
      );
      return index === built.index && instead(need, parts);
    }
    const ready = needs.find(({ term }) => isReady(term));
    if (ready !== undefined) {
      const { term, value } = ready;
      const holds =
        value === undefined
          ? this.#examiner.decide(term, locals)
          : attempt(() => areEqual(this.#interpreter.evaluate(term, locals), value));
      return holds === undefined && value === undefined && !asAtom(term)
        ? undefined
        : both(holds, () => instead(ready, []));
    }
    for (const need of needs) {
      const [{ term, value }, call] = [need, libraryCall(need.term)];
      const [first, second] = call?.values ?? [];
      if (value === undefined || first === undefined || second === undefined) continue;
      if (call?.name === "add" && isReady(second)) {
        const added = numeric(this.#interpreter.evaluate(second, locals));
        return (
          isAtMost(added, numeric(value)) &&
          instead(need, [{ term: first, value: minus(numeric(value), added) }])
        );
      }
      if (call?.name !== "append") continue;
      return cuts(value, term).reduce<Truth>(
        (found, [front, back]) =>
          either(found, () =>
            instead(need, [
              { term: first, value: front },
              { term: second, value: back },
            ]),
          ),
        false,
      );
    }
    const [next, ...others] = free;
    if (next === undefined) return true;
    if (this.#searched >= MOST_SEARCHED) return undefined;
    this.#searched++;
    try {
      return new WitnessSearch(this.#examiner).some(next.type, locals, (value) =>
        this.#meet(all, others, needs, extend(locals, next, value)),
      );
    } finally {
      this.#searched--;
    }
  }
}

/** The ways to cut the value of a list in two. */
function cuts(list: Value, term: Term): [front: Value, back: Value][] {
  const { index, fields } = viewOf(list, term);
  const later = index === 0 ? [] : cuts(fields[1] ?? null, term);
  return [
    [{ index: 0, fields: [] }, list],
    ...later.map(([front, back]): [Value, Value] => [{ index: 1, fields: [fields[0] ?? null, front] }, back]),
  ];
}

/** Equal values may differ in their ghosts, so a value does not determine those. */
function hasGhosts(term: Term): boolean {
  return (term.kind === "pair" ? term.operands : spine(term).values).some(({ kind }) => kind === "ghost");
}
