// Congruence closure over the equalities among some literals, with proofs.

import { congruence } from "../proof/rules/congruence.ts";
import { type Equation, proofOf, reflexive, symmetric, transitive, within } from "../proof/rules/equation.ts";
import { apply, at, lazy } from "../term/build.ts";
import { same } from "../term/compare.ts";
import type { Term } from "../term/term.ts";
import type { Graph, Vertex } from "./graph.ts";

/** That two vertices are equal, or that they are not. The evidence speaks of their sides. */
export interface Equality {
  readonly left: Vertex;
  readonly right: Vertex;
  readonly holds: boolean;
  readonly evidence: Term;
}

/** The edges form a forest, with one path between any two equal vertices. */
interface Edge {
  readonly to: Vertex;
  readonly equation: () => Equation;
}

/** A proof of ⊥, if the equalities clash. */
export function refuteEqualities(graph: Graph, equalities: readonly Equality[]): Term | undefined {
  const denied = equalities.filter(({ holds }) => !holds);
  if (denied.length === 0) return undefined;
  const closure = new Closure(graph);
  for (const { left, right, holds, evidence } of equalities) {
    if (holds)
      closure.merge(left, right, () => ({
        left: graph.sideOf(left),
        right: graph.sideOf(right),
        proof: evidence,
      }));
  }
  const broken = (): Equality | undefined =>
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
  return found && apply(found.evidence, proofOf(closure.explain(found.left, found.right)));
}

class Closure {
  readonly #graph: Graph;
  readonly #parents = new Map<Vertex, Vertex>();
  readonly #edges = new Map<Vertex, Edge[]>();

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  rootOf(vertex: Vertex): Vertex {
    const parent = this.#parents.get(vertex);
    if (parent === undefined) return vertex;
    const root = this.rootOf(parent);
    this.#parents.set(vertex, root);
    return root;
  }

  /** Whether the vertices were apart. */
  merge(left: Vertex, right: Vertex, prove: () => Equation): boolean {
    const [one, other] = [this.rootOf(left), this.rootOf(right)];
    if (one === other) return false;
    this.#parents.set(one, other);
    const equation = lazy(prove);
    this.#edgesOf(left).push({ to: right, equation });
    this.#edgesOf(right).push({ to: left, equation: lazy(() => symmetric(equation())) });
    return true;
  }

  #edgesOf(vertex: Vertex): Edge[] {
    const edges = this.#edges.get(vertex) ?? [];
    this.#edges.set(vertex, edges);
    return edges;
  }

  saturate(vertices: ReadonlySet<Vertex>): void {
    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      const signatures = new Map<string, Vertex>();
      for (const vertex of vertices) {
        const roots = vertex.operands.map(
          (operand) => this.rootOf(at(this.#graph.vertices, operand)).position,
        );
        const signature = `${vertex.symbol} ${roots.join()}`;
        const twin = signatures.get(signature);
        if (twin === undefined) signatures.set(signature, vertex);
        else if (this.merge(twin, vertex, () => this.#congruent(twin, vertex))) isChanged = true;
      }
    }
  }

  /** The equation between the sides of two equal vertices. */
  explain(from: Vertex, to: Vertex): Equation {
    const arrivals = new Map<Vertex, { readonly from: Vertex; readonly edge: Edge } | undefined>([
      [from, undefined],
    ]);
    for (const [vertex] of arrivals) {
      if (vertex === to) break;
      for (const edge of this.#edgesOf(vertex))
        if (!arrivals.has(edge.to)) arrivals.set(edge.to, { from: vertex, edge });
    }
    const path: Equation[] = [];
    for (let step = arrivals.get(to); step !== undefined; step = arrivals.get(step.from))
      path.push(step.edge.equation());
    return path.reduceRight((chain, next) => transitive(chain, next), reflexive(this.#graph.sideOf(from)));
  }

  #congruent(left: Vertex, right: Vertex): Equation {
    const graph = this.#graph;
    const pairs = left.operands.map(
      (operand, index) =>
        [at(graph.vertices, operand), at(graph.vertices, at(right.operands, index))] as const,
    );
    const whole = congruence(left.term, right.term, (one, other) => {
      const pair = pairs.find(([first, second]) => same(first.term, one) && same(second.term, other));
      if (pair === undefined) return "inside";
      const sides = this.explain(...pair);
      if (!graph.isLifted(pair[0].type)) return sides;
      return {
        left: one,
        right: other,
        proof: graph.library.call("toInt_injective", one, other, proofOf(sides)),
      };
    });
    if (whole === undefined) throw new Unreplayable();
    return graph.isLifted(left.type) ? within(whole, (side) => graph.library.toInt(side)) : whole;
  }
}

/** A step of the solver's cannot be proved. */
export class Unreplayable extends Error {}
