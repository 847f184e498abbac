// Congruence closure over the equalities among some literals, with proofs.

import { Closure } from "../../proof/closure.ts";
import { congruence } from "../../proof/rules/congruence.ts";
import { type Equation, proofOf, within } from "../../proof/rules/equation.ts";
import { apply, at } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Term } from "../../term/term.ts";
import type { Graph, Vertex } from "./graph.ts";
import type { Literals } from "./literals.ts";
import type { Literal } from "./query.ts";

/** A proof of ⊥, if those of some literals clash that are about the equality of two vertices. */
export function refuteEqualities(
  literals: Literals,
  members: readonly Literal[],
  evidence: readonly Term[],
): Term | undefined {
  const { graph } = literals;
  const equalities = members.flatMap((literal, index) => {
    const atom = literals.atomOf(literal);
    if (atom.kind !== "equal") return [];
    const [left, right] = [at(graph.vertices, atom.left), at(graph.vertices, atom.right)];
    return { left, right, holds: literal > 0, proof: at(evidence, index) };
  });
  const denied = equalities.filter(({ holds }) => !holds);
  if (denied.length === 0) return undefined;
  const closure = new Closure<Vertex>({
    numberOf: ({ position }) => position,
    symbolOf: ({ symbol }) => symbol,
    operandsOf: ({ operands }) => operands.map((operand) => at(graph.vertices, operand)),
    sideOf: (vertex) => graph.sideOf(vertex),
    congruent: (left, right, own) => congruent(graph, left, right, own),
  });
  for (const { left, right, proof } of equalities.filter(({ holds }) => holds))
    closure.merge(left, right, () => ({ left: graph.sideOf(left), right: graph.sideOf(right), proof }));
  const broken = (): (typeof denied)[number] | undefined =>
    denied.find(({ left, right }) => closure.rootOf(left) === closure.rootOf(right));
  // Most steps are one congruence at most, so the terms are looked into only as deep as it takes.
  const seen = new Set(equalities.flatMap(({ left, right }) => [left, right]));
  let found = broken();
  for (let size = 0; found === undefined && size < seen.size; ) {
    size = seen.size;
    closure.saturate(seen);
    found = broken();
    for (const { operands } of [...seen])
      for (const operand of operands) seen.add(at(graph.vertices, operand));
  }
  return found && apply(found.proof, proofOf(closure.explain(found.left, found.right)));
}

function congruent(graph: Graph, left: Vertex, right: Vertex, closure: Closure<Vertex>): Equation {
  const pairs = left.operands.map(
    (operand, index) => [at(graph.vertices, operand), at(graph.vertices, at(right.operands, index))] as const,
  );
  const whole = congruence(left.term, right.term, (one, other) => {
    const pair = pairs.find(([first, second]) => same(first.term, one) && same(second.term, other));
    if (pair === undefined) return "inside";
    const sides = closure.explain(...pair);
    if (!graph.isLifted(pair[0].type)) return sides;
    const proof = graph.library.call("toInt_injective", one, other, proofOf(sides));
    return { left: one, right: other, proof };
  });
  if (whole === undefined) throw new Unreplayable();
  return graph.isLifted(left.type) ? within(whole, (side) => graph.library.toInt(side)) : whole;
}

/** A step of the solver's cannot be proved. */
export class Unreplayable extends Error {}
