// Decides an inductive predicate at some values, by a bounded search for a derivation. It is false only if every rule
// fails, and undecided if the search is cut short anywhere that matters.

import { occurrences } from "../proof/rules/transport.ts";
import { at, spine } from "../term/build.ts";
import { TermMap } from "../term/map.ts";
import { obtain } from "../term/memo.ts";
import { type Atom, asAtom } from "../term/predicates.ts";
import { destructure } from "../term/recognise.ts";
import { Substituter } from "../term/substitute.ts";
import { globalUse, type Term, type Variable } from "../term/term.ts";
import { extend, type Interpreter, type Locals, viewOf } from "./interpreter.ts";
import { attempt, both, either, type Truth } from "./truth.ts";
import { areEqual, isProcedure, type Value } from "./values.ts";
import { type Examiner, WitnessSearch } from "./witnesses.ts";

/** Of one search: its depth, and the atoms that it looks at. */
const [DEEPEST, MOST_ATOMS] = [40, 300];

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
  #atoms = 0;

  constructor(interpreter: Interpreter, examiner: Examiner) {
    this.#interpreter = interpreter;
    this.#examiner = examiner;
  }

  decide(atom: Atom, locals: Locals): Truth {
    if (this.#above.length === 0) this.#atoms = 0;
    if (++this.#atoms > MOST_ATOMS || this.#above.length >= DEEPEST) return undefined;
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

  /** The variables and constructors of the conclusion are matched, and its other terms compared later. */
  #byRule({ variables, conclusion }: Typed, values: readonly Value[], outer: Locals): Truth {
    const [free, needs] = [new Set<Term>(variables.filter(({ mode }) => mode !== "proof")), [] as Need[]];
    let locals = outer;
    const matches = (term: Term, value: Value): boolean => {
      if (term.sort !== "term") return true;
      const built = destructure(term);
      if (term.kind === "variable" && free.delete(term)) locals = extend(locals, term, value);
      else if (built === undefined || hasGhosts(term)) needs.push({ term, value });
      else {
        const { index, fields } = viewOf(value, term);
        return (
          index === built.index &&
          built.fields.every((field, position) => matches(field, fields[position] ?? null))
        );
      }
      return true;
    };
    if (!conclusion.operands.every((term, position) => matches(term, values[position] ?? null))) return false;
    const hypotheses = variables.flatMap(({ mode, type }) => (mode === "proof" ? { term: type } : []));
    // A hypothesis may be what lets a later term be evaluated, and one that is a predicate never is.
    const ordered = [
      ...hypotheses.filter(({ term }) => !asAtom(term)),
      ...needs,
      ...hypotheses.filter(({ term }) => asAtom(term)),
    ];
    return this.#meet(
      variables,
      variables.filter((each) => free.has(each)),
      ordered,
      locals,
    );
  }

  #meet(all: readonly Variable[], free: readonly Variable[], needs: readonly Need[], locals: Locals): Truth {
    const usesOf = ({ term }: Need): readonly Variable[] =>
      obtain(this.#uses, term, () => all.filter((each) => occurrences(term, each) !== undefined));
    const ready = needs.find((need) => !usesOf(need).some((each) => free.includes(each)));
    if (ready !== undefined) {
      const { term, value = null } = ready;
      const holds =
        term.sort === "term"
          ? attempt(() => areEqual(this.#interpreter.evaluate(term, locals), value))
          : this.#examiner.decide(term, locals);
      const rest = (): Truth =>
        this.#meet(
          all,
          free,
          needs.filter((each) => each !== ready),
          locals,
        );
      const isGuard = holds === undefined && term.sort === "proposition" && !asAtom(term);
      return isGuard ? undefined : both(holds, rest);
    }
    const [next, ...others] = free;
    if (next === undefined) return true;
    return new WitnessSearch(this.#examiner).some(next.type, locals, (value) =>
      this.#meet(all, others, needs, extend(locals, next, value)),
    );
  }
}

/** Equal values may differ in their ghosts, so a value does not determine those. */
function hasGhosts(term: Term): boolean {
  return (term.kind === "pair" ? term.operands : spine(term).values).some(({ kind }) => kind === "ghost");
}
