// Most goals need only the types of the calls in them. Once all else has been deduced, their bodies are unfolded too.

import { Theory } from "../theory.ts";
import { Definitions } from "./definitions.ts";
import { Opacity } from "./opacity.ts";

export class Bodies extends Theory {
  override check(): void {
    this.problem.theory(Opacity).revealForLoops();
    this.problem.theory(Definitions).open();
  }
}
