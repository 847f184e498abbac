// Shortcuts for chains of equations. A solver learns only clauses over the atoms that it has, so on a row of
// diamonds (a = b ∧ b = d ∨ a = c ∧ c = d) it tries every path, unless `a = d` is an atom too.

import { at } from "../../../term/build.ts";
import type { Clauses } from "../clauses.ts";
import { refuteEqualities, Unreplayable } from "../closure.ts";
import type { Graph } from "../graph.ts";
import type { Literal } from "../query.ts";
import { Theory } from "../theory.ts";

export class Transitivity extends Theory {
  #isDone = false;

  override prepare(): void {
    if (!this.#isDone) addShortcuts(this.graph, this.problem.clauses);
    this.#isDone = true;
  }
}

/** For two vertices that are joined in several ways, each through one that is equated with nothing else. */
function addShortcuts(graph: Graph, clauses: Clauses): void {
  const { literals } = clauses;
  const links = new Map<number, { readonly literal: Literal; readonly other: number }[]>();
  for (const [position, atom] of literals.table.atoms.entries()) {
    if (atom.kind !== "equal") continue;
    for (const [own, other] of [
      [atom.left, atom.right],
      [atom.right, atom.left],
    ] as const) {
      const link = { literal: position + 1, other };
      if (links.get(own)?.push(link) === undefined) links.set(own, [link]);
    }
  }
  const paths = new Map<string, { readonly ends: readonly number[]; readonly steps: readonly Literal[] }[]>();
  for (const pair of links.values()) {
    if (pair.length !== 2) continue;
    const path = {
      ends: pair.map(({ other }) => other).sort((one, other) => one - other),
      steps: pair.map(({ literal }) => literal),
    };
    if (paths.get(path.ends.join())?.push(path) === undefined) paths.set(path.ends.join(), [path]);
  }
  for (const { ends, steps } of [...paths.values()].filter(({ length }) => length > 1).flat()) {
    const members = [
      ...steps,
      -literals.equal(at(graph.vertices, at(ends, 0)), at(graph.vertices, at(ends, 1))),
    ];
    clauses.forbid(members, (...evidence) => {
      const contradiction = refuteEqualities(graph, literals.equalities(members, evidence));
      if (contradiction === undefined) throw new Unreplayable();
      return contradiction;
    });
  }
}
