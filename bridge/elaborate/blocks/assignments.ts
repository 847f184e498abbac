// The new value of a variable after `x := e`, `x[i] := e` or `x.f := e`: a copy with one part replaced.

import { Failure } from "../../syntax/failure.ts";
import type { Access, Expression, Statement } from "../../syntax/tree.ts";
import { isNat, libraryName } from "../../term/library.ts";
import { baseOf } from "../../term/subsets.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import { positionOfField } from "../notation/records.ts";
import { applied, standard, typeAhead } from "../notation/signatures.ts";
import type { Typed } from "../scope.ts";
import type { Mutable } from "./effects.ts";

// biome-ignore format: a table
const SETTERS: ReadonlyMap<string, string> = new Map([["Array", "Array.set"], ["List", "update"], ["Map", "Map.set"]]);

/** `type` is that of the variable. */
export function assigned(
  elaborator: Elaborator,
  syntax: Statement<"assignment">,
  mutable: Mutable,
  type: Term,
): Typed {
  try {
    return elaborator.elaborate(changed(elaborator, syntax), type);
  } catch (error) {
    const isGuessed = mutable.type === undefined && isNat(type) && error instanceof Failure;
    if (isGuessed && error.cause === "type" && error.message.includes("`Int`"))
      error.message += `; or declare \`var ${syntax.name.name}: Int = …\`, since its first value makes it a \`Nat\``;
    throw error;
  }
}

function changed(elaborator: Elaborator, { name, path, value }: Statement<"assignment">): Expression {
  const replaced = (subject: Expression, [access, ...others]: readonly Access[]): Expression => {
    if (access === undefined) return value;
    const span = { start: name.start, end: access.end };
    const type = expose(baseOf(typeAhead(elaborator, subject)));
    if ("field" in access) {
      const part = (field: string): Expression & { kind: "projection" } => ({
        kind: "projection",
        subject,
        field: { kind: "name", name: field, start: access.start, end: access.end },
        ...span,
      });
      const [own, position] = [part(access.field), positionOfField(type, access.field)];
      const inner = position === undefined ? value : replaced(own, others);
      if (type.kind !== "sigma" || position === undefined)
        return { kind: "record", base: subject, fields: [{ name: own.field, value: inner }], ...span };
      return {
        kind: "brackets",
        bracket: "(",
        items: position === 0 ? [inner, part("2")] : [part("1"), inner],
        ...span,
      };
    }
    const setter = SETTERS.get(libraryName(type) ?? "");
    if (setter === undefined) {
      const rule = "only an element of an array, a list or a map can be assigned";
      complain(elaborator, "type", span, (show) => `${rule}, and this is a part of a ${show(type)}`);
    }
    const element: Expression = { kind: "index", subject, position: access.index, ...span };
    const body = applied(
      standard(elaborator, setter, span),
      [subject, access.index, replaced(element, others)],
      span,
    );
    // `update` takes any position, so the element is read to show that there is one.
    const pattern = { ...name, name: "_" };
    return setter === "update"
      ? { kind: "let", pattern, type: undefined, value: element, body, ...span }
      : body;
  };
  return replaced(name, path);
}
