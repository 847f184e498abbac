// Which of lists, strings and arrays a `++` joins.

import { type Expression, unwrap } from "../syntax/tree.ts";
import { libraryName } from "../term/library.ts";
import { baseOf } from "../term/subsets.ts";
import { expose } from "../term/substitute.ts";
import type { Term } from "../term/term.ts";
import { type Elaborator, foreseenType } from "./elaborator.ts";

const SEQUENCES = ["List", "String", "Array"] as const;
export type Sequence = (typeof SEQUENCES)[number];

function sequenceOf(type: Term | undefined): Sequence | undefined {
  return type && SEQUENCES.find((name) => name === libraryName(expose(baseOf(type))));
}

/** The expected type says, or else an operand's form, or else the first operand that has a type of its own. */
export function joinedBy(elaborator: Elaborator, expression: Expression, expected?: Term): Sequence {
  const known = sequenceOf(expected);
  if (known !== undefined) return known;
  const operands: Expression[] = [];
  for (const waiting = [expression]; waiting.length > 0; ) {
    const part = unwrap(waiting.pop() ?? expression);
    if (part.kind === "literal" && part.type === "String") return "String";
    if (part.kind === "brackets" && part.bracket === "[") return "List";
    if (part.kind === "binary" && part.operator === "::") return "List";
    if (part.kind === "binary" && part.operator === "++") waiting.push(part.right, part.left);
    else if (part.kind !== "hole") operands.push(part);
  }
  for (const operand of operands) {
    const own = sequenceOf(foreseenType(elaborator, operand));
    if (own !== undefined) return own;
  }
  return "List";
}
