// The Boolean `=` on a datatype, a sum, a pair or a subset: a function, and the theorem that it decides
// equality. Both are written as source, and elaborated like any other.

import { parseFile } from "../../syntax/parser.ts";
import type { Definition } from "../../syntax/tree.ts";
import { isAbstract } from "../../term/dictionaries.ts";
import { nestingsIn } from "../../term/nesting.ts";
import { expose, freeVariables, isUnsolved } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { type Alternative, alternatives } from "../../term/typing.ts";

/** What the source calls the type, the function and the theorem. */
export const [TYPE, FUNCTION, THEOREM] = ["_T", "_equal", "_iff"] as const;

/** Nothing for a type with a variable in it, or with a ghost field or a dependent one. A field's own `=` may still fail. */
export function equalitySource(type: Term): readonly Definition[] | undefined {
  const shapes = expose(type).kind === "unitType" ? [] : alternatives(type);
  const isPlain = ({ fields }: Alternative): boolean =>
    fields.every(
      ({ mode, type: own }) => mode === "proof" || (mode === "value" && freeVariables(own).length === 0),
    );
  if (
    isUnsolved(type) ||
    nestingsIn(type).length > 0 ||
    isAbstract(type) ||
    freeVariables(type).length > 0 ||
    !shapes?.every(isPlain)
  )
    return undefined;
  const pattern = ({ name, fields }: Alternative, side: string): string => {
    const parts = fields.map(({ mode }, position) => (mode === "proof" ? "_" : `${side}${position}`));
    return name === "" ? `(${parts.join(", ")})` : [name, ...parts].join(" ");
  };
  const cases = (body: (shape: Alternative) => string): string =>
    `match _a with ${shapes.map((shape) => `| ${pattern(shape, "_x")} => ${body(shape)}`).join(" ")} end`;
  const alike = (shape: Alternative, yes: string, no: string): string =>
    `match _b with | ${pattern(shape, "_y")} => ${yes} ${shapes.length > 1 ? `| _ => ${no}` : ""} end`;
  const test = (shape: Alternative): string => {
    const tests = shape.fields.flatMap(({ mode }, position) => {
      if (mode === "proof") return [];
      return shape.recursive.includes(position)
        ? `${FUNCTION} _x${position} _y${position}`
        : `_x${position} = _y${position}`;
    });
    return alike(shape, tests.join(" ∧ ") || "true", "false");
  };
  const proof = (shape: Alternative): string =>
    shape.recursive.length === 0
      ? "smt"
      : alike(
          shape,
          `smt [${shape.recursive.map((each) => `${THEOREM} _x${each} _y${each}`).join(", ")}]`,
          "smt",
        );
  const source = `
    def ${FUNCTION} (_a _b: ${TYPE}) : Bool := ${shapes.length === 0 ? "true" : cases(test)}
    theorem ${THEOREM} (_a _b: ${TYPE}) : ${FUNCTION} _a _b ⇔ _a = _b := ${shapes.length === 0 ? "smt" : cases(proof)}`;
  return parseFile(source)
    .filter((item) => item.kind === "def" || item.kind === "theorem")
    .filter((item) => "measure" in item);
}
