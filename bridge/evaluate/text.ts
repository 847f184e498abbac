// Characters and strings as values: those of literals, and samples.

import type { Literal } from "../term/text.ts";
import type { Data } from "./values.ts";

export const FIRST_LETTER = 97;
/** Those at which programs tend to go wrong. */
const UNUSUAL = ' 0A\n"\0\uffff';

export function character(code: number): Data {
  return { index: 0, fields: [{ index: 0, fields: [BigInt(code), null] }], isCharacter: true };
}

export function textValue({ type, value }: Literal): Data {
  if (type === "Char") return character(value.charCodeAt(0));
  let items: Data = { index: 0, fields: [] };
  for (let position = value.length - 1; position >= 0; position--)
    items = { index: 1, fields: [character(value.charCodeAt(position)), items] };
  return { index: 0, fields: [items] };
}

/** Of the first letters and of `words`, which are the literals in sight: a program tells little else apart. */
export function sampleText(
  type: Literal["type"],
  size: number,
  words: readonly string[],
  below: (bound: number) => number,
): Data {
  const pick = (choices: string | readonly string[]): string => choices[below(choices.length)] ?? "a";
  const unit = (): string => {
    if (size === 0) return "a";
    if (words.length > 0 && below(3) > 0) {
      const offset = below(4) === 0 ? 2 * below(2) - 1 : 0;
      return String.fromCharCode(pick(pick(words)).charCodeAt(0) + offset);
    }
    if (size > 2 && below(8) === 0) return pick(UNUSUAL);
    return String.fromCharCode(FIRST_LETTER + below(Math.min(size + 1, 26)));
  };
  if (type === "Char") return textValue({ type, value: unit() });
  const piece = (): string => (words.length > 0 && below(2) === 0 ? pick(words) : unit());
  const count = words.length > 0 && size > 0 && below(4) === 0 ? 1 : below(size + 1);
  return textValue({ type, value: Array.from({ length: count }, piece).join("") });
}
