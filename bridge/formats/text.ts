// Source text that knows how tightly it binds.

import { FIXITIES, LEVEL } from "../syntax/expressions.ts";
import type { Operator } from "../syntax/tree.ts";
import { GOAL } from "./names.ts";

/** The level is one of the parser's `LEVEL`s. */
export type Text = readonly [text: string, level: number];

/** In parentheses, if it binds less tightly than its place needs. */
export function atLevel([text, own]: Text, level: number): string {
  return own < level ? `(${text})` : text;
}

export function goalText(parameters: readonly string[], lines: readonly string[]): string {
  const heading = [`theorem ${GOAL}`, ...parameters, ":"].join("\n    ");
  return `${[heading, ...lines].join("\n  ")}\n`;
}

/** The binder of some type parameters, if there are any. */
export function typeParameters(names: readonly string[]): string[] {
  return names.length === 0 ? [] : [`[${names.join(" ")}]`];
}

export function numeral(value: bigint): Text {
  return [`${value}`, value < 0n ? LEVEL.negation : LEVEL.atom];
}

export function truth(value: boolean): Text {
  return [value ? "⊤" : "⊥", LEVEL.atom];
}

export function prefixed(operator: string, operand: Text): Text {
  return [operator + atLevel(operand, LEVEL.application), operator === "¬" ? LEVEL.not : LEVEL.negation];
}

/** Without `join`, which would copy the text of a deep formula at every level. */
export function joined(parts: readonly Text[], operator: Operator): Text {
  if (parts.length === 1 && parts[0] !== undefined) return parts[0];
  const { level } = FIXITIES[operator];
  const texts = parts.map((part) => atLevel(part, level + 1));
  return [texts.reduce((left, right) => `${left} ${operator} ${right}`), level];
}

export function applied(head: string, operands: readonly Text[]): Text {
  const text = operands.reduce((before, each) => `${before} ${atLevel(each, LEVEL.atom)}`, head);
  return [text, operands.length === 0 ? LEVEL.atom : LEVEL.application];
}
