// Refutes a few ground clauses, by cases on their literals and by congruence closure.

import { Closure } from "../../proof/closure.ts";
import { type GroundClause, propositionOf } from "../../proof/firstorder/clausify.ts";
import { carryAll, type Frame, type Ground } from "../../proof/firstorder/frames.ts";
import { isEquation, type Signed } from "../../proof/firstorder/trees.ts";
import { type Equation, proofOf, symmetric } from "../../proof/rules/equation.ts";
import { apply, applyAll, at, hypothesis } from "../../term/build.ts";
import { node, type Term } from "../../term/term.ts";

/** From the evidence for a literal to ⊥. */
type Clash = (evidence: Term) => Term;

interface Known extends Signed<Ground> {
  readonly evidence: Term;
}

/** A proof of ⊥, if the clauses clash. */
export function refuteGround(
  frame: Frame,
  clauses: readonly GroundClause[],
  tick: () => void,
): Term | undefined {
  const terms = new Set(clauses.flatMap(({ literals }) => literals.flatMap(({ atom }) => atom.operands)));
  for (const { operands } of terms) for (const operand of operands) terms.add(operand);
  // Equal witnesses are dear, so at first it is tried without them.
  const plain = new Set(
    [...terms].filter(({ symbol, operands }) => symbol.kind !== "skolem" || operands.length === 0),
  );
  const units = clauses.flatMap(({ literals: [literal, another], proof }) =>
    literal && !another ? { ...literal, evidence: hypothesis(propositionOf(literal)), proof } : [],
  );
  const others = clauses.filter(({ literals }) => literals.length !== 1);
  const attempt = (nodes: ReadonlySet<Ground>): Term | undefined => {
    const root = new Branch((known) => closureOf(frame, nodes, known), units);
    const contradiction = refute(root, others, tick)?.();
    if (contradiction === undefined) return undefined;
    return units.reduceRight(
      (body, { evidence, proof }) => apply(proof, node("lambda", evidence, body)),
      contradiction,
    );
  };
  return attempt(plain) ?? (plain.size < terms.size ? attempt(terms) : undefined);
}

/** The proof is built only once the whole search has succeeded. */
function refute(
  branch: Branch,
  clauses: readonly GroundClause[],
  tick: () => void,
): (() => Term) | undefined {
  tick();
  const conflict = branch.conflict();
  if (conflict !== undefined) return conflict;
  const [best] = clauses
    .filter(({ literals }) => !literals.some((literal) => branch.has(literal)))
    .map((clause) => ({ clause, clashes: clause.literals.map((literal) => branch.clash(literal)) }))
    .map((each) => ({ ...each, open: each.clashes.filter((clash) => clash === undefined).length }))
    .sort((one, other) => one.open - other.open);
  if (best === undefined) return undefined;
  const { clause, clashes } = best;
  const others = clauses.filter((each) => each !== clause);
  const counters: (() => Term)[] = [];
  for (const [position, literal] of clause.literals.entries()) {
    const [clash, evidence] = [clashes[position], hypothesis(propositionOf(literal))];
    const rest = clash ? () => clash(evidence) : refute(branch.with({ ...literal, evidence }), others, tick);
    if (rest === undefined) return undefined;
    counters.push(() => node("lambda", evidence, rest()));
  }
  return () =>
    applyAll(
      clause.proof,
      counters.map((counter) => counter()),
    );
}

class Branch {
  readonly #closureOf: (known: readonly Known[]) => Closure<Ground>;
  readonly #known: readonly Known[];
  readonly #closure: Closure<Ground>;

  constructor(close: (known: readonly Known[]) => Closure<Ground>, known: Known[], closure = close(known)) {
    this.#closureOf = close;
    this.#known = known;
    this.#closure = closure;
  }

  with(literal: Known): Branch {
    const mergesClasses = literal.holds && isEquation(literal.atom);
    return new Branch(this.#closureOf, [...this.#known, literal], mergesClasses ? undefined : this.#closure);
  }

  has({ holds, atom }: Signed<Ground>): boolean {
    if (holds && isEquation(atom)) return this.#areEqual(atom.operands, atom.operands.toReversed());
    return this.#known.some((each) => each.holds === holds && each.atom === atom);
  }

  conflict(): (() => Term) | undefined {
    for (const literal of this.#known) {
      const clash = literal.holds ? undefined : this.clash(literal);
      if (clash !== undefined) return () => clash(literal.evidence);
    }
    return undefined;
  }

  #areEqual(lefts: readonly Ground[], rights: readonly Ground[]): boolean {
    return lefts.every(
      (left, position) => this.#closure.rootOf(left) === this.#closure.rootOf(at(rights, position)),
    );
  }

  /** If the branch contradicts a literal. */
  clash({ holds, atom }: Signed<Ground>): Clash | undefined {
    const closure = this.#closure;
    const { symbol, operands } = atom;
    if (!holds && isEquation(atom)) {
      const isEqual = this.#areEqual(operands, operands.toReversed());
      return isEqual
        ? (denial) => apply(denial, proofOf(closure.explain(at(operands, 0), at(operands, 1))))
        : undefined;
    }
    for (const other of this.#known) {
      if (other.holds === holds || other.atom.symbol !== symbol) continue;
      const [from, to] = holds ? [operands, other.atom.operands] : [other.atom.operands, operands];
      const carried = (start: readonly Ground[], proof: Term): Term =>
        carryAll(explainAll(closure, start, to), symbol.build, proof);
      if (this.#areEqual(from, to))
        return (own) =>
          holds ? apply(other.evidence, carried(from, own)) : apply(own, carried(from, other.evidence));
      if (isEquation(atom) && this.#areEqual(from.toReversed(), to))
        return (own) =>
          apply(other.evidence, carried(from.toReversed(), proofOf(symmetric(equationOf(atom, own)))));
    }
    return undefined;
  }
}

function equationOf({ operands }: Ground, proof: Term): Equation {
  return { left: at(operands, 0).term, right: at(operands, 1).term, proof };
}

function explainAll(
  closure: Closure<Ground>,
  lefts: readonly Ground[],
  rights: readonly Ground[],
): Equation[] {
  return lefts.map((left, position) => closure.explain(left, at(rights, position)));
}

function closureOf(frame: Frame, nodes: ReadonlySet<Ground>, known: readonly Known[]): Closure<Ground> {
  const closure = new Closure<Ground>({
    numberOf: ({ serial }) => serial,
    symbolOf: ({ symbol }) => symbol.serial,
    operandsOf: ({ operands }) => operands,
    sideOf: ({ term }) => term,
    congruent: (left, right, own) =>
      frame.congruent(left, right, explainAll(own, left.operands, right.operands)),
  });
  const equations = known.filter(({ holds, atom }) => holds && isEquation(atom));
  for (const { atom, evidence } of equations)
    closure.merge(at(atom.operands, 0), at(atom.operands, 1), () => equationOf(atom, evidence));
  if (equations.length > 0) closure.saturate(nodes);
  return closure;
}
