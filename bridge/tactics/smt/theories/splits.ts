// Splits the whole goal, where a formula or a theory needs a case as a hypothesis before it can go on.

import { Theory } from "../theory.ts";

export class Splits extends Theory {
  override check(): void {
    this.problem.split(this.problem.clauses.claims.forced[0]);
  }

  override guess(): void {
    this.problem.split(this.problem.clauses.claims.wanted[0] ?? this.problem.wanted[0]);
  }
}
