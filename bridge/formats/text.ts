// Source text that knows how tightly it binds.

import { LEVEL } from "../syntax/expressions.ts";
import { GOAL } from "./names.ts";

/** The level is one of the parser's `LEVEL`s. */
export type Text = readonly [text: string, level: number];

/** In parentheses, if it binds less tightly than its place needs. */
export function atLevel([text, own]: Text, level: number): string {
  return own < level ? `(${text})` : text;
}

export function goalText(parameters: readonly string[], lines: readonly string[]): string {
  const indented = [
    ...[...parameters, ":"].map((each) => `    ${each}`),
    ...lines.map((each) => `  ${each}`),
  ];
  return `theorem ${GOAL}\n${indented.join("\n")}\n`;
}

/** Without `join`, which would copy the text of a deep formula at every level. */
export function joined(parts: readonly Text[], connective: string, level: number): Text {
  if (parts.length === 1 && parts[0] !== undefined) return parts[0];
  return [
    parts.map((part) => atLevel(part, level + 1)).reduce((left, right) => `${left} ${connective} ${right}`),
    level,
  ];
}

export function applied(head: string, operands: readonly Text[]): Text {
  const text = operands.reduce((before, each) => `${before} ${atLevel(each, LEVEL.atom)}`, head);
  return [text, operands.length === 0 ? LEVEL.atom : LEVEL.application];
}
