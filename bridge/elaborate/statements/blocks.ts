// The evidence for a block that is only read: nothing is known of the way to a place, and no loop is shown to end.

import { applyAll, argumentFor, at, close } from "../../term/build.ts";
import { Substituter } from "../../term/substitute.ts";
import { BLANK, ENOUGH_FUEL, type Term, TRIVIAL, type Variable, variable } from "../../term/term.ts";
import type { BlockEvidence } from "../blocks/evidence.ts";

function unproved(parameters: readonly Variable[], values: readonly Term[]): Term[] {
  return parameters.map((_, position) => values[position] ?? TRIVIAL);
}

export const UNREAD_BLOCKS: BlockEvidence = {
  routes: () => ({ add: () => ({ assumed: [], proof: () => TRIVIAL }), claim: () => BLANK }),
  assertion: () => TRIVIAL,
  loop: () => ({
    hypotheses: [],
    entry: unproved,
    knowing: (_, body) => body(),
    recursion: (parameters, result, body) => {
      const renamer = new Substituter();
      const self = variable(
        "",
        "value",
        close(
          "pi",
          parameters.map((each) => renamer.rename(each)),
          result,
        ),
      );
      const again = (values: readonly Term[]): Term =>
        applyAll(
          self,
          unproved(parameters, values).map((value, position) => argumentFor(at(parameters, position), value)),
        );
      return { parameters, result, measure: ENOUGH_FUEL, self, body: body(again) };
    },
  }),
};
