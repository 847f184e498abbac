// What each literal says, as a proposition. The evidence for a literal is a proof of that.

import { type Comparison, comparisonOf } from "../../proof/arithmetic/farkas.ts";
import { difference } from "../../proof/arithmetic/polynomials.ts";
import { content } from "../../proof/arithmetic/search/linear.ts";
import { equals } from "../../proof/rules/equation.ts";
import { doubleNegation } from "../../proof/rules/logic.ts";
import { apply, at, lazy, not } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { node, type Term, TRUTH } from "../../term/term.ts";
import type { Graph, Vertex } from "./graph.ts";
import { type Atom, AtomTable, INTEGER_SORT, type Literal, TRUE } from "./query.ts";

/** A proposition, with the terms that reasoning about it needs again and again. */
export class Formula {
  readonly term: Term;
  readonly negation = lazy((): Term => not(this.term));
  readonly #stable = lazy((): Term => doubleNegation(this.term));

  constructor(term: Term) {
    this.term = term;
  }

  signed(holds: boolean): Term {
    return holds ? this.term : this.negation();
  }

  /** Proves this or its negation, from a proof that the opposite implies ⊥. */
  byContradiction(holds: boolean, refutation: Term): Term {
    return holds ? apply(this.#stable(), refutation) : refutation;
  }
}

/** ⊥, from the evidence for something and the evidence for its opposite. */
export function clash(holds: boolean, evidence: Term, counter: Term): Term {
  return holds ? apply(counter, evidence) : apply(evidence, counter);
}

export interface Meaning {
  readonly formula: Formula;
  readonly comparison?: Comparison;
}

export class Literals {
  readonly table = new AtomTable();
  readonly graph: Graph;
  readonly #meanings = new Map<Literal, Meaning>([[TRUE, { formula: new Formula(TRUTH) }]]);
  /** The atoms that the solver invented for the refutation at hand. */
  #invented: readonly Atom[] = [];

  constructor(graph: Graph) {
    this.graph = graph;
  }

  adopt(invented: readonly Atom[]): void {
    const { length } = this.table.atoms;
    for (const position of this.#invented.keys()) this.#meanings.delete(length + position + 1);
    this.#invented = invented;
  }

  atomOf(literal: Literal): Atom {
    const { atoms } = this.table;
    const position = Math.abs(literal) - 1;
    return position < atoms.length ? at(atoms, position) : at(this.#invented, position - atoms.length);
  }

  /** A new atom that says no more than a formula does. */
  flag(formula: Formula): Literal {
    const literal = this.table.literal({ kind: "flag" });
    this.#meanings.set(literal, { formula });
    return literal;
  }

  equal(left: Vertex, right: Vertex): Literal {
    return this.table.literal({ kind: "equal", left: left.position, right: right.position });
  }

  /** The first comparison that gives an atom is that atom's meaning, so it needs no conversion. */
  compare(comparison: Comparison, formula: Formula): Literal {
    const form = difference(comparison.left.value, comparison.right.value);
    const count = this.table.atoms.length;
    const literal = this.table.literal({ kind: comparison.relation === "≤" ? "bound" : "zero", form });
    if (literal > count && content(form) === 1n && this.atomOf(literal).kind !== "equal") {
      this.#meanings.set(literal, { formula, comparison });
    }
    return literal;
  }

  meaningOf(literal: Literal): Meaning {
    return obtain(this.#meanings, Math.abs(literal), () => this.#interpret(this.atomOf(literal)));
  }

  #interpret(atom: Atom): Meaning {
    const graph = this.graph;
    if (atom.kind === "flag") throw new Error("the solver has invented a proposition");
    if (atom.kind !== "equal")
      return this.#stating(comparisonOf(graph.polynomials, atom.kind === "bound" ? "≤" : "=", atom.form));
    const [left, right] = [at(graph.vertices, atom.left), at(graph.vertices, atom.right)];
    if (left.sort !== INTEGER_SORT) return { formula: new Formula(equals(left.term, right.term)) };
    return this.#stating({ relation: "=", left: graph.variableOf(left), right: graph.variableOf(right) });
  }

  #stating(comparison: Comparison): Meaning {
    const { carrier } = this.graph;
    const [left, right] = [comparison.left.term(), comparison.right.term()];
    const term =
      comparison.relation === "≤" ? carrier.atMost(left, right) : node("equal", carrier.type, left, right);
    return { formula: new Formula(term), comparison };
  }

  proposition(literal: Literal): Term {
    return this.meaningOf(literal).formula.signed(literal > 0);
  }

  /** The evidence for a literal, from a proof that its complement implies ⊥. */
  byContradiction(literal: Literal, refutation: Term): Term {
    return this.meaningOf(literal).formula.byContradiction(literal > 0, refutation);
  }
}
