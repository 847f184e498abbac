// Goes through the constructors of each value that holds up a match, if its type is not recursive. Unlike the cases of
// a list or a tree, these run out, so they are tried before any recursion is unfolded on a guess.

import { nestedType } from "../../../term/nesting.ts";
import { alternatives } from "../../../term/typing.ts";
import { classOf, type Vertex } from "../graph.ts";
import { INTEGER_SORT, type Model } from "../query.ts";
import { Theory } from "../theory.ts";
import { Datatypes } from "./datatypes.ts";
import { Definitions } from "./definitions.ts";

/** How many matches deep one round goes. */
const MOST_LAYERS = 4;

export class Variants extends Theory {
  override check(model: Model): void {
    const { graph, problem } = this;
    const built = graph.constructionsIn(model);
    const isOpen = (vertex: Vertex): boolean =>
      vertex.sort !== INTEGER_SORT &&
      (vertex.position >= model.length || !built.has(classOf(model, vertex))) &&
      nestedType(vertex.type) === undefined &&
      (alternatives(vertex.type)?.every(({ recursive }) => recursive.length === 0) ?? false);
    for (let layer = 0; layer < MOST_LAYERS && !graph.isFull; layer++) {
      for (const vertex of problem.theory(Definitions).scrutinees.filter(isOpen))
        problem.theory(Datatypes).takeApart(vertex, vertex.level + 1);
      problem.complete();
    }
  }
}
