// Where the sides of each `∧` are written. The variable that a conjunction binds remembers it, as do its copies, so
// the place outlasts substitution and the replacing of abbreviations.

import { type Expression, unwrap } from "../../syntax/tree.ts";
import type { Origin, Term, Variable } from "../../term/term.ts";
import type { Output } from "../output.ts";

export function noteOrigin({ module, name }: Output, written: Expression, classifier: Term): void {
  const expression = unwrap(written);
  if (expression.kind !== "binary" || expression.operator !== "∧" || classifier.kind !== "sigma") return;
  const [left, right] = [unwrap(expression.left), unwrap(expression.right)].map(({ start, end }) => ({
    module,
    declaration: name,
    span: { start, end },
  }));
  // The parts of an inferred predicate all stand at its site.
  if (left && right && left.span.start < right.span.start) classifier.operands[0].origins = { left, right };
}

export function originOf({ origins }: Variable, side: "left" | "right"): Origin | undefined {
  return origins?.[side];
}
