// Reads an expression as a pattern for values of a type.

import { fail } from "../../syntax/failure.ts";
import { applicationOf, type Expression, type Identifier, unwrap } from "../../syntax/tree.ts";
import { isInt, isNat, libraryName } from "../../term/library.ts";
import { declaredFields } from "../../term/records.ts";
import { asSubset, baseOf } from "../../term/subsets.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { textType } from "../../term/text.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import { givenFields } from "../notation/records.ts";
import { components, isAboutCarrier } from "./pairs.ts";

export type Pattern =
  | { readonly kind: "any"; readonly name: Identifier | undefined }
  | { readonly kind: "case"; readonly index: number; readonly fields: readonly Expression[] }
  /** A number that is found by comparing, not by counting down; or the code units of a literal. */
  | { readonly kind: "number"; readonly value: bigint | string };

/** Up to here, a numeral in a pattern is that many successors. */
const LARGEST_COUNTED = 8n;

export function constructorNames(shape: Term): readonly string[] {
  if (shape.kind === "global")
    return (shape.global.predicate?.rules ?? shape.global.constructors).map(({ name }) => name);
  if (shape.kind === "sum") return shape.sort === "type" ? ["inl", "inr"] : ["orl", "orr"];
  return shape.kind === "natType" ? ["0", "succ"] : [];
}

export function readPattern(elaborator: Elaborator, written: Expression, type: Term): Pattern {
  const pattern = unwrap(written);
  const shape = expose(type);
  const read = tryPattern(elaborator, pattern, shape);
  if (read !== undefined) return read;
  if (shape.kind === "unknown")
    fail("type", pattern, "cannot infer the type of what this pattern matches; give it, as in `(e : A)`");
  const names =
    isInt(baseOf(type)) || textType(baseOf(type))
      ? []
      : constructorNames(expose(baseOf(type))).map((name) => `\`${name}\``);
  const advice =
    names.length === 0
      ? ""
      : `; its ${shape.kind === "global" && shape.global.predicate ? "rules" : "constructors"} are ${names.join(", ")}`;
  return complain(elaborator, "type", pattern, (show) => `this is not a pattern for ${show(type)}${advice}`);
}

function tryPattern(elaborator: Elaborator, pattern: Expression, shape: Term): Pattern | undefined {
  if (asSubset(shape) !== undefined && (pattern.kind !== "brackets" || isAboutCarrier(pattern, shape))) {
    const inner = tryPattern(elaborator, pattern, expose(baseOf(shape)));
    const { start, end } = pattern;
    return inner && inner.kind !== "any"
      ? alternative(0, pattern, { kind: "name", name: "_", start, end })
      : inner;
  }
  const isList = libraryName(shape) === "List";
  switch (pattern.kind) {
    case "ghost":
      return tryPattern(elaborator, unwrap(pattern.inner), shape);
    case "name":
    case "application":
      return namedPattern(elaborator, pattern, shape);
    case "numeral": {
      const { value } = pattern;
      if (isInt(shape) || (isNat(shape) && value > LARGEST_COUNTED)) return { kind: "number", value };
      if (!isNat(shape)) return undefined;
      return value === 0n ? alternative(0) : alternative(1, { ...pattern, value: value - 1n });
    }
    case "literal":
      return textType(shape) === pattern.type ? { kind: "number", value: pattern.value } : undefined;
    case "record": {
      if (pattern.base !== undefined || declaredFields(shape) === undefined) return undefined;
      const blank: Identifier = { kind: "name", name: "_", start: pattern.start, end: pattern.end };
      return alternative(0, ...givenFields(elaborator, pattern, shape).map((each) => each ?? blank));
    }
    case "prefix": {
      const operand = unwrap(pattern.operand);
      const isNegative = pattern.operator === "-" && operand.kind === "numeral" && isInt(shape);
      return isNegative ? { kind: "number", value: -operand.value } : undefined;
    }
    case "binary": {
      const { operator, left, right } = pattern;
      if (operator === "::" && isList) return alternative(1, left, right);
      if (operator !== "+" || !isNat(shape) || right.kind !== "numeral" || right.value > LARGEST_COUNTED)
        return undefined;
      if (right.value === 0n) return tryPattern(elaborator, unwrap(left), shape);
      return alternative(1, { ...pattern, right: { ...right, value: right.value - 1n } });
    }
    case "brackets": {
      const [first, ...others] = pattern.items;
      if (pattern.bracket === "[") {
        if (!isList) return undefined;
        return first === undefined ? alternative(0) : alternative(1, first, { ...pattern, items: others });
      }
      if (first === undefined && (shape.kind === "unitType" || shape.kind === "truth"))
        return { kind: "any", name: undefined };
      // The value may have a refinement that is inferred.
      if (elaborator.evidence.isUnread && pattern.bracket === "{" && shape.kind !== "sigma" && first)
        return tryPattern(elaborator, unwrap(first), shape);
      return shape.kind === "sigma" && others.length > 0 ? alternative(0, ...components(pattern)) : undefined;
    }
    default:
      return undefined;
  }
}

function alternative(index: number, ...fields: readonly Expression[]): Pattern {
  return { kind: "case", index, fields };
}

function namedPattern({ environment }: Elaborator, pattern: Expression, shape: Term): Pattern | undefined {
  const { head, values } = applicationOf(pattern);
  if (head.kind !== "name") return undefined;
  const prefix = shape.kind === "global" ? `${shape.global.name}.` : "";
  const index = constructorNames(shape).findIndex(
    (name) => name === head.name || prefix + name === head.name,
  );
  if (index >= 0) return { kind: "case", index, fields: values };
  if (values.length > 0 || environment.isConstructor(head.name)) return undefined;
  return { kind: "any", name: head.name === "_" ? undefined : head };
}

/** The name that a pattern gives to the whole of what it matches, if it is sure to be just a name. */
export function nameIn({ environment }: Elaborator, written: Expression | undefined): string | undefined {
  const pattern = written?.kind === "ghost" ? written.inner : written;
  const isName = pattern?.kind === "name" && pattern.name !== "_" && !environment.isConstructor(pattern.name);
  return isName ? pattern.name : undefined;
}
