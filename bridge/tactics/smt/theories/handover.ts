// Quantifiers that keep feeding on each other's witnesses are Z3's to search, before their instances pile up here.

import { Theory } from "../theory.ts";
import { Instances } from "./instances.ts";
import { Members } from "./members.ts";
import { Z3Instances } from "./z3instances.ts";

const ROUNDS_WAITED = 4;

export class Handover extends Theory {
  /** Z3 cannot look into a formula that has guards, and knows none of the rules about members. */
  override async check(): Promise<void> {
    const { problem } = this;
    if (!problem.theory(Members).isIdle()) return;
    if (problem.theory(Instances).roundsInARow >= ROUNDS_WAITED && problem.assumptions.guards.isEmpty)
      await problem.theory(Z3Instances).check();
  }
}
