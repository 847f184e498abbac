// Rebuilds a solver's refutation. Each step is proved anew from its premises, by unit propagation and then
// by arithmetic or congruence, so nothing depends on what the solver's rules mean.

import { type Constraint, Farkas } from "../../proof/arithmetic/farkas.ts";
import { applyAll, assuming, at, close, hypothesis, lazy } from "../../term/build.ts";
import { type Term, TRIVIAL } from "../../term/term.ts";
import { refuteEqualities, Unreplayable } from "./closure.ts";
import { clash, type Literals } from "./literals.ts";
import { type Clause, type Literal, type Step, TRUE, type Unsatisfiable } from "./query.ts";

interface Proved {
  readonly clause: Clause;
  /** From the evidence for each complement to ⊥. */
  readonly proof: () => Term;
  /** If the clause is one literal. */
  readonly evidence: () => Term;
}

/** The literals that are known to be true. */
type Known = Map<Literal, Term>;

/** The lemma that is being proved. */
interface Frame {
  readonly hypotheses: Known;
  readonly done: Map<number, Proved>;
}

/** A proof of ⊥ from those of the clauses, unless a step defeats us. */
export function replay(
  literals: Literals,
  proofs: readonly (() => Term)[],
  { atoms, steps }: Unsatisfiable,
): Term | undefined {
  const { graph } = literals;
  const outermost: Frame = { hypotheses: new Map(), done: new Map() };
  const lemmas = new Map<string, Term | undefined>();
  /** Whether a step rests on a hypothesis. */
  const isOpen: boolean[] = [];
  for (const { rule, premises } of steps) {
    const isDerived = rule === "arithmetic" || rule === "logic";
    isOpen.push(rule === "hypothesis" || (isDerived && premises.some((premise) => isOpen[premise])));
  }
  literals.adopt(atoms);
  try {
    return prove(steps.length - 1, outermost).proof();
  } catch (error) {
    if (error instanceof Unreplayable) return undefined;
    throw error;
  } finally {
    literals.adopt([]);
  }

  function prove(position: number, inner: Frame): Proved {
    const frame = isOpen[position] ? inner : outermost;
    let proved = frame.done.get(position);
    if (proved === undefined) {
      graph.carrier.tick();
      proved = proveStep(at(steps, position), frame);
      frame.done.set(position, proved);
    }
    return proved;
  }

  function proveStep({ rule, clause, premises }: Step, frame: Frame): Proved {
    if (rule === "input") return provedBy(clause, at(proofs, at(premises, 0)));
    if (rule === "hypothesis") {
      const literal = at(clause, 0);
      const evidence = frame.hypotheses.get(literal);
      if (evidence === undefined) throw new Unreplayable();
      const proof = (): Term =>
        assuming(literals.proposition(-literal), (counter) => clash(literal > 0, evidence, counter));
      return { clause, proof, evidence: () => evidence };
    }
    const assumed = clause.map((literal) => hypothesis(literals.proposition(-literal)));
    const known: Known = new Map(assumed.map((each, index) => [-at(clause, index), each]));
    const own = rule === "lemma" ? { hypotheses: new Map(known), done: new Map() } : frame;
    const proved = premises.map((premise) => prove(premise, own));
    const proof = close("lambda", assumed, refute(known, proved, rule === "arithmetic"));
    return provedBy(clause, () => proof);
  }

  function provedBy(clause: Clause, proof: () => Term): Proved {
    return { clause, proof, evidence: lazy(() => literals.byContradiction(at(clause, 0), proof())) };
  }

  /** ⊥, from what is known and some clauses. */
  function refute(known: Known, premises: readonly Proved[], isArithmetic: boolean): Term {
    const counter = (literal: Literal): Term | undefined =>
      literal === -TRUE ? TRIVIAL : known.get(-literal);
    let waiting = premises.toSorted(
      (one, other) => Math.min(one.clause.length, 2) - Math.min(other.clause.length, 2),
    );
    for (let count = -1; count !== waiting.length; ) {
      count = waiting.length;
      const remaining: Proved[] = [];
      for (const premise of waiting) {
        const { clause } = premise;
        if (clause.some((literal) => known.has(literal))) continue;
        const [open, another] = clause.filter((literal) => counter(literal) === undefined);
        const use = (missing: Term): Term =>
          applyAll(
            premise.proof(),
            clause.map((literal) => counter(literal) ?? missing),
          );
        if (open === undefined) return use(TRIVIAL);
        if (another !== undefined) remaining.push(premise);
        else if (clause.length === 1) known.set(open, premise.evidence());
        else known.set(open, literals.byContradiction(open, assuming(literals.proposition(-open), use)));
      }
      waiting = remaining;
    }
    return byTheory(known, isArithmetic) ?? byCases(known, waiting, isArithmetic);
  }

  function byCases(known: Known, [first, ...others]: readonly Proved[], isArithmetic: boolean): Term {
    if (first === undefined) throw new Unreplayable();
    const counters = first.clause.map((literal) => {
      const refutation = (): Term =>
        assuming(literals.proposition(literal), (evidence) =>
          refute(new Map(known).set(literal, evidence), others, isArithmetic),
        );
      return known.get(-literal) ?? literals.byContradiction(-literal, refutation());
    });
    return applyAll(first.proof(), counters);
  }

  /** The lemma is proved apart from the evidence, so that other steps can share it. */
  function byTheory(known: Known, isArithmetic: boolean): Term | undefined {
    const members = [...known.keys()]
      .filter((literal) => literals.atomOf(literal).kind !== "flag")
      .sort((one, other) => one - other);
    const key = members.join();
    if (!lemmas.has(key)) {
      const assumed = members.map((literal) => hypothesis(literals.proposition(literal)));
      const contradiction = isArithmetic
        ? (byArithmetic(members, assumed) ?? refuteEqualities(literals, members, assumed))
        : (refuteEqualities(literals, members, assumed) ?? byArithmetic(members, assumed));
      lemmas.set(key, contradiction && close("lambda", assumed, contradiction));
    }
    const lemma = lemmas.get(key);
    const evidence = members.map((literal) => known.get(literal) ?? TRIVIAL);
    return lemma && applyAll(lemma, evidence);
  }

  function byArithmetic(members: Clause, evidence: readonly Term[]): Term | undefined {
    const constraints = members.flatMap((literal, index): Constraint[] => {
      const { comparison } = literals.meaningOf(literal);
      return comparison === undefined
        ? []
        : [{ ...comparison, holds: literal > 0, evidence: () => at(evidence, index) }];
    });
    return constraints.length === 0 ? undefined : new Farkas(graph.polynomials).refute(constraints);
  }
}
