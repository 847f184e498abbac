// Which routines can be written as loops: those whose every call of itself is its last act, or fills the last hole of
// the value that it returns. That value is then built first and its hole filled later. Nothing can see the hole, since
// only the loop holds the value until it returns.

import { at } from "../term/build.ts";
import { type Code, type Form, partsOf, type Routine, somePart } from "./code.ts";

export function callsItself(code: Code, routine: Routine): boolean {
  return somePart(code, (part) => part.kind === "recur" && part.routine === routine);
}

/** `a && b` or `a || b` */
export function asIf({ operator, operands }: Form<"operator">): Code {
  const [left, right] = [at(operands, 0), at(operands, 1)];
  const condition: Code = operator === "&&" ? { kind: "operator", operator: "!", operands: [left] } : left;
  return { kind: "if", condition, yes: { kind: "literal", text: `${operator === "||"}` }, no: right };
}

/** Nothing unless a routine is a loop. `link` is the property that its calls fill, if any do. */
export function loopOf(routine: Routine): { readonly link: string | undefined } | undefined {
  const links = new Set<string>();
  const isOne = callsItself(routine.body, routine) && isLoop(routine.body, routine, links) && links.size <= 1;
  return isOne ? { link: [...links][0] } : undefined;
}

/** Gathers in `links` the properties whose values the calls fill. */
function isLoop(code: Code, routine: Routine, links: Set<string>): boolean {
  const calling = partsOf(code).filter((part) => callsItself(part, routine));
  const only = (tails: readonly Code[]): boolean =>
    calling.every((part) => tails.includes(part) && isLoop(part, routine, links));
  switch (code.kind) {
    case "block":
    case "let":
    case "local":
      return only([code.body]);
    case "if":
      return only([code.yes, code.no]);
    case "switch":
      return only(code.cases.map(({ body }) => body));
    case "operator":
      return only(code.operator === "&&" || code.operator === "||" ? code.operands.slice(1) : []);
    case "record": {
      const holes = code.fields.filter(({ value, isRecursive }) => isRecursive && calling.includes(value));
      for (const { name } of holes) links.add(name);
      return only(holes.map(({ value }) => value));
    }
    default:
      return calling.length === 0;
  }
}
