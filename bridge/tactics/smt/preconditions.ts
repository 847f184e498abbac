// One term must have one guard, wherever it came from. So a proof in a call that rests on guards is replaced by the
// guard of the call's own precondition, and that the precondition follows from the former ones becomes a lemma.

import type { Fact } from "../../proof/rules/steps.ts";
import { at, close } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { expose, freeVariables, instantiate, mentions, Substituter } from "../../term/substitute.ts";
import { isBinding, rebuild, type Term, type Variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import type { Assumptions } from "./assumptions.ts";
import type { Graph } from "./graph.ts";
import { isWithin } from "./guards.ts";

export class Preconditions {
  readonly lemmas: Fact[] = [];
  readonly #graph: Graph;
  readonly #assumptions: Assumptions;
  readonly #done = new Map<Term, Term>();

  constructor(graph: Graph, assumptions: Assumptions) {
    this.#graph = graph;
    this.#assumptions = assumptions;
  }

  /** The same term or equation, with other proofs. What lies under a binder stays as it is. */
  canonical(term: Term): Term {
    if (term.operands.length === 0 || isBinding(term) || this.#assumptions.guards.isEmpty) return term;
    if (term.sort !== "term" && term.sort !== "ghost" && term.kind !== "equal") return term;
    return obtain(this.#done, term, () => {
      const { guards } = this.#assumptions;
      const known = term.sort === "term" ? this.#graph.find(term)?.term : undefined;
      if (known !== undefined && guards.of(known).length === 0) return known;
      const operands = term.operands.map((operand) => this.canonical(operand));
      const precondition = preconditionOf(term, operands);
      if (precondition === undefined) return rebuild(term, operands);
      return rebuild(term, operands.with(-1, this.#proofOf(precondition, at(operands, operands.length - 1))));
    });
  }

  /** A term from under some binders, with a guard for each proof that needs them. Nothing if that is not enough. */
  detached(term: Term, bound: readonly Variable[]): Term | undefined {
    const inside = (part: Term): Term => {
      if (part.sort !== "term" || isBinding(part) || !mentions(part, bound)) return part;
      const operands = part.operands.map(inside);
      const precondition = preconditionOf(part, operands);
      if (precondition === undefined || mentions(precondition, bound)) return rebuild(part, operands);
      return rebuild(part, operands.with(-1, this.#assumptions.guards.obtain(precondition)));
    };
    const found = this.#graph.find(term)?.term ?? inside(term);
    return mentions(found, bound) ? undefined : this.canonical(found);
  }

  #proofOf(statement: Term, proof: Term): Term {
    const { guards } = this.#assumptions;
    const plain = guards.of(proof).length === 0 ? proof : this.#assumptions.proofOf(statement);
    const guard = plain === undefined ? guards.obtain(statement) : guards.find(statement);
    if (guard !== undefined && guard !== proof) this.lemmas.push(this.#lemma(statement, plain ?? proof));
    return plain ?? guard ?? proof;
  }

  /** The guards that only the proof needs become premises, unless it also has variables that exist under them. */
  #lemma(statement: Term, proof: Term): Fact {
    const { guards } = this.#assumptions;
    const own = guards.of(statement);
    const further = guards.of(proof).filter((guard) => !own.includes(guard));
    const isFree = (part: Term): boolean =>
      further.some((guard) => guard === part) || isWithin(guards.of(part), own);
    if (further.length === 0 || !freeVariables(proof).every(isFree)) return { proof, statement };
    const substituter = new Substituter();
    const premises = further.map((guard) => substituter.rename(guard));
    return {
      proof: close("lambda", premises, substituter.apply(proof)),
      statement: close("pi", premises, statement),
    };
  }
}

/** What the last operand of a call or of a refined value proves, if it is a proof. */
function preconditionOf({ kind }: Term, operands: readonly Term[]): Term | undefined {
  if (operands.at(-1)?.sort !== "proof" || (kind !== "apply" && kind !== "pair")) return undefined;
  const shape = expose(kind === "apply" ? typeOf(at(operands, 0)) : at(operands, 0));
  if (!isBinding(shape)) return undefined;
  return kind === "apply" ? shape.operands[0].type : instantiate(shape, at(operands, 1));
}
