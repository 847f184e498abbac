// Two values that a goal compares, and that a model takes to be unequal, differ somewhere. The library says where, for
// a datatype `T`, in the theorem `T.differ`: lists and arrays differ in length, or at some position.

import { instance } from "../../../proof/rules/steps.ts";
import { at } from "../../../term/build.ts";
import { collectionType, isDictionary } from "../../../term/dictionaries.ts";
import { libraryName } from "../../../term/library.ts";
import { expose } from "../../../term/substitute.ts";
import { classOf, type Vertex } from "../graph.ts";
import type { Literal, Model } from "../query.ts";
import { Theory } from "../theory.ts";

const MOST_COMPARISONS = 8;

export class Extensionality extends Theory {
  readonly #done = new Set<Literal>();
  /** The equations that some clause denies, of those that the goal has before any theory has seen a model. */
  #denied: readonly Literal[] | undefined;

  override prepare(): void {
    const { all, literals } = this.problem.clauses;
    if (this.#denied !== undefined || this.problem.setting.isEntailment) return;
    this.#denied = [...new Set(all.flat())].filter(
      (each) => each < 0 && literals.atomOf(each).kind === "equal",
    );
  }

  /** Unfolding never shows two sets or maps equal, so there is nothing to wait for with those. */
  override check(model: Model): void {
    const hasCollections = this.graph.vertices.some(({ type }) => collectionType(type));
    const late = hasCollections ? this.#deniedOf(({ type }) => collectionType(type) !== undefined) : [];
    this.#compare(model, [...(this.#denied ?? []), ...late]);
  }

  /** Also those that came with instances and unfoldings, if both sides are the goal's own and neither is a constructor. */
  override guess(model: Model): void {
    this.#compare(
      model,
      this.#deniedOf(() => true),
    );
  }

  #deniedOf(isWanted: (side: Vertex) => boolean): Literal[] {
    const { all, literals } = this.problem.clauses;
    const isOwn = (position: number): boolean => {
      const side = at(this.graph.vertices, position);
      return side.level === 0 && side.role === "term" && isWanted(side);
    };
    return [...new Set(all.flat())].filter((literal) => {
      const atom = literals.atomOf(literal);
      return literal < 0 && atom.kind === "equal" && isOwn(atom.left) && isOwn(atom.right);
    });
  }

  #compare(model: Model, denied: readonly Literal[]): void {
    const { problem, graph, library } = this;
    for (const literal of denied) {
      const atom = problem.clauses.literals.atomOf(literal);
      if (atom.kind !== "equal" || Math.max(atom.left, atom.right) >= model.length) continue;
      const [left, right] = [at(graph.vertices, atom.left), at(graph.vertices, atom.right)];
      const type = expose(left.type);
      const theorem = library.find(`${libraryName(type)}.differ`);
      if (theorem === undefined || classOf(model, left) === classOf(model, right)) continue;
      // The length tells a list from the empty one, and positions would only be in the way.
      if ([left, right].some(({ term }) => term.kind === "construct")) continue;
      if (this.#done.has(literal) || this.#done.size >= MOST_COMPARISONS) continue;
      this.#done.add(literal);
      graph.level = 0;
      const types = type.operands.filter(({ sort }) => sort === "type");
      problem.assumptions.assume(
        instance(theorem, types, [...type.operands.filter(isDictionary), left.term, right.term]),
      );
      problem.complete();
    }
  }
}
