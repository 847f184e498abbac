// Shortcuts for chains of equations. A solver learns only clauses over the atoms that it has, so on a row of
// diamonds (a = b ∧ b = d ∨ a = c ∧ c = d) it tries every path, unless `a = d` is an atom too.

import { at } from "../../../term/build.ts";
import { obtain } from "../../../term/memo.ts";
import type { Clauses } from "../clauses.ts";
import { refuteEqualities, Unreplayable } from "../closure.ts";
import type { Literal } from "../query.ts";
import { Theory } from "../theory.ts";

export class Transitivity extends Theory {
  #isDone = false;

  override prepare(): void {
    if (!this.#isDone) addShortcuts(this.problem.clauses);
    this.#isDone = true;
  }
}

/** For two vertices that are joined in several ways, each through one that is equated with nothing else. */
function addShortcuts(clauses: Clauses): void {
  const { literals } = clauses;
  const { vertices } = literals.graph;
  const links = new Map<number, { readonly literal: Literal; readonly other: number }[]>();
  for (const [position, atom] of literals.table.atoms.entries()) {
    if (atom.kind !== "equal") continue;
    obtain(links, atom.left, () => []).push({ literal: position + 1, other: atom.right });
    obtain(links, atom.right, () => []).push({ literal: position + 1, other: atom.left });
  }
  const paths = new Map<string, { readonly ends: readonly number[]; readonly steps: readonly Literal[] }[]>();
  for (const pair of links.values()) {
    if (pair.length !== 2) continue;
    const ends = pair.map(({ other }) => other).sort((one, other) => one - other);
    obtain(paths, ends.join(), () => []).push({ ends, steps: pair.map(({ literal }) => literal) });
  }
  for (const { ends, steps } of [...paths.values()].filter(({ length }) => length > 1).flat()) {
    const members = [...steps, -literals.equal(at(vertices, at(ends, 0)), at(vertices, at(ends, 1)))];
    clauses.forbid(members, (...evidence) => {
      const contradiction = refuteEqualities(literals, members, evidence);
      if (contradiction === undefined) throw new Unreplayable();
      return contradiction;
    });
  }
}
