// Splits the whole goal, where a theory needs a case as a hypothesis before it can go on.

import { Theory } from "../theory.ts";

export class Splits extends Theory {
  override guess(): void {
    for (const subject of this.problem.wanted) this.problem.split(subject);
  }
}
