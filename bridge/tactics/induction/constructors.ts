// Proofs of ⊥ from facts that clash, and of the equations between the fields of equal constructions.

import { type Bindings, type Literal, termOf } from "../../proof/firstorder/trees.ts";
import { type Equation, proofOf, symmetric, transitive, within } from "../../proof/rules/equation.ts";
import { eliminate } from "../../proof/rules/logic.ts";
import { contract } from "../../proof/rules/steps.ts";
import { apply, at, motive } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import type { Term, Variable } from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";
import { conclude, type Fact, type Law } from "./clauses.ts";

export function equationOf({ left, right, proof }: Fact): Equation {
  return { left: termOf(left), right: termOf(right), proof: proof() };
}

export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a step of `auto` could not be rebuilt");
  return value;
}

/** Applies to both sides a match that gives `own` for the constructor on the left, and `other` for the rest. */
function observe(fact: Fact, own: (fields: readonly Variable[]) => Term, other: Term): Equation {
  const { sort, index } = fact.left.symbol;
  const matched = within(equationOf(fact), (side) =>
    eliminate(
      motive(sort.type, () => typeOf(other)),
      side,
      alternatives(sort.type) ?? [],
      ({ fields }, _, each) => (each === index ? own(fields) : other),
    ),
  );
  return transitive(symmetric(required(contract(matched.left))), matched, required(contract(matched.right)));
}

export function injectivity(fact: Fact, position: number): Term {
  return proofOf(observe(fact, (fields) => at(fields, position), termOf(at(fact.left.operands, position))));
}

export function distinctness(library: Library, fact: Fact): Term {
  const equation = observe(fact, () => library.boolean(false), library.boolean(true));
  return library.call("Bool.false_ne_true", proofOf(equation));
}

/** ⊥, from proofs of all the literals of a law at some values. `last` is the last of those literals. */
export function violation(
  library: Library,
  law: Law,
  bindings: Bindings,
  last: Literal,
  proofs: readonly Term[],
): Term {
  const conclusion = conclude(law, bindings, proofs.slice(0, -1));
  const denial = at(proofs, proofs.length - 1);
  if (last.relation === "equals") return apply(conclusion, denial);
  if (last.relation === "differs") return apply(denial, conclusion);
  const [isFalse, isTrue] = last.right.symbol.index === 0 ? [denial, conclusion] : [conclusion, denial];
  return library.call("Bool.not_true_of_false", termOf(last.left), isFalse, isTrue);
}
