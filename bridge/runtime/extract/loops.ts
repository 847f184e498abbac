// Which routines can be written as loops.

import { at } from "../../term/build.ts";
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

/** Gathers in `links` the properties whose values the calls fill. */
export function isLoop(code: Code, routine: Routine, links: Set<string>): boolean {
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
