// Congruence closure, with proofs that are built only when they are asked for.

import { lazy } from "../term/build.ts";
import { obtain } from "../term/memo.ts";
import type { Term } from "../term/term.ts";
import { type Equation, reflexive, symmetric, transitive } from "./rules/equation.ts";

/** How the nodes of some graph of terms are read. */
export interface Structure<Node> {
  numberOf(node: Node): number;
  symbolOf(node: Node): number;
  operandsOf(node: Node): readonly Node[];
  /** The term that stands for a node in its equations. */
  sideOf(node: Node): Term;
  /** For two nodes with one symbol, whose operands the closure has as equal. */
  congruent(left: Node, right: Node, closure: Closure<Node>): Equation;
}

/** The edges form a forest, with one path between any two equal nodes. */
interface Edge<Node> {
  readonly from: Node;
  readonly to: Node;
  readonly equation: () => Equation;
}

export class Closure<Node> {
  readonly #structure: Structure<Node>;
  readonly #parents = new Map<Node, Node>();
  readonly #edges = new Map<Node, Edge<Node>[]>();

  constructor(structure: Structure<Node>) {
    this.#structure = structure;
  }

  rootOf(node: Node): Node {
    const parent = this.#parents.get(node);
    if (parent === undefined) return node;
    const root = this.rootOf(parent);
    this.#parents.set(node, root);
    return root;
  }

  /** Merges two classes. The result is whether they were different ones. */
  merge(left: Node, right: Node, prove: () => Equation): boolean {
    const [one, other] = [this.rootOf(left), this.rootOf(right)];
    if (one === other) return false;
    this.#parents.set(one, other);
    const equation = lazy(prove);
    this.#edgesOf(left).push({ from: left, to: right, equation });
    this.#edgesOf(right).push({ from: right, to: left, equation: lazy(() => symmetric(equation())) });
    return true;
  }

  #edgesOf(node: Node): Edge<Node>[] {
    return obtain(this.#edges, node, () => []);
  }

  saturate(nodes: ReadonlySet<Node>): void {
    const structure = this.#structure;
    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      const signatures = new Map<string, Node>();
      for (const node of nodes) {
        const roots = structure.operandsOf(node).map((operand) => structure.numberOf(this.rootOf(operand)));
        const signature = `${structure.symbolOf(node)} ${roots.join()}`;
        const twin = signatures.get(signature);
        if (twin === undefined) signatures.set(signature, node);
        else if (this.merge(twin, node, () => structure.congruent(twin, node, this))) isChanged = true;
      }
    }
  }

  /** The equation between the sides of two equal nodes. */
  explain(from: Node, to: Node): Equation {
    const arrivals = new Map<Node, Edge<Node> | undefined>([[from, undefined]]);
    for (const [node] of arrivals) {
      if (node === to) break;
      for (const edge of this.#edgesOf(node)) if (!arrivals.has(edge.to)) arrivals.set(edge.to, edge);
    }
    const path: Equation[] = [];
    for (let edge = arrivals.get(to); edge; edge = arrivals.get(edge.from)) path.push(edge.equation());
    const start = reflexive(this.#structure.sideOf(from));
    return path.reduceRight((chain, next) => transitive(chain, next), start);
  }
}
