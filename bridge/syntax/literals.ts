// The literals of `Char` and `String`: from what is written to UTF-16 code units, and back.

import type { Literal } from "../term/text.ts";

// biome-ignore format: a table
const ESCAPES: ReadonlyMap<string, string> = new Map([
  ["n", "\n"], ["t", "\t"], ["r", "\r"], ["0", "\0"], ["\\", "\\"], ['"', '"'], ["'", "'"],
]);
const ESCAPE = /\\(?:u\{([0-9a-fA-F]{1,6})\}|u([0-9a-fA-F]{4})|(.))/gsu;

/** A literal is a term with a node for each code unit. */
const MOST_UNITS = 50_000;
const [MOST_SHOWN, END_SHOWN] = [300, 30];

/** Whatever could be invisible, move other text, be taken for a space or a quote, or join its neighbour. */
const UNSAFE =
  /[\\"'\p{C}\p{M}\p{Default_Ignorable_Code_Point}\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}\u1100-\u11FF\u2800“”‘’″′＂]|(?! )\p{Z}/u;

/** `written` has its quotes. A string in place of a literal says what is wrong. */
export function readLiteral(written: string): Literal | string {
  let fault: string | undefined;
  const value = written.slice(1, -1).replace(ESCAPE, (whole, point?: string, unit?: string, letter = "") => {
    const code = Number.parseInt(point ?? unit ?? "", 16);
    const meant = code <= 0x10ffff ? String.fromCodePoint(code) : ESCAPES.get(letter);
    if (meant === undefined)
      fault ??= `\`${whole}\` is no escape; there are \\n \\t \\r \\0 \\\\ \\" \\' \\uXXXX, and \\u{…} up to 10FFFF`;
    return meant ?? "";
  });
  if (fault !== undefined) return fault;
  if (written.startsWith('"'))
    return value.length > MOST_UNITS
      ? `a string literal has at most ${MOST_UNITS} code units`
      : { type: "String", value };
  return value.length === 1
    ? { type: "Char", value }
    : `a \`Char\` is one UTF-16 code unit, and this has ${value.length}; a \`String\` stands in double quotes`;
}

/** As source that reads back as the same code units, and that shows each of them. */
export function showLiteral({ type, value }: Literal): string {
  const [quote, other] = type === "Char" ? ["'", '"'] : ['"', "'"];
  const shown = Array.from(value, (character) => {
    if (character === other || (!UNSAFE.test(character) && character.normalize("NFC") === character))
      return character;
    const letter = [...ESCAPES].find(([, meant]) => meant === character)?.[0];
    return `\\${letter ?? `u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`}`;
  });
  return quote + shown.join("") + quote;
}

/** For a message, which has only the ends of a long literal. */
export function showAbridged(literal: Literal): string {
  if (literal.value.length <= MOST_SHOWN) return showLiteral(literal);
  const ends = [literal.value.slice(0, END_SHOWN), literal.value.slice(-END_SHOWN)];
  return ends.map((value) => showLiteral({ ...literal, value })).join("…");
}
