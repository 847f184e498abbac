// The characters of a problem, in any format: its encoding, and those by which it could show one thing and say another.

import { fail } from "../syntax/failure.ts";
import { decodeText } from "../syntax/source.ts";

/**
 * As `decodeText`, but a byte that is not UTF-8 is Latin-1. Different bytes must stay different symbols, so in a file
 * that mixes the two, such a byte becomes a lone surrogate.
 */
export function decodeProblem(bytes: Uint8Array): string | undefined {
  const strict = decodeText(bytes);
  if (strict !== undefined || bytes.includes(0)) return strict;
  // Each byte as the character of its number. The decoder called `latin1` is really for Windows-1252.
  const raw = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
  const sequences = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g;
  // Editors show the byte 85 as Windows-1252 has it, and not as a line end.
  if (raw.match(sequences)?.every(({ length }) => length === 1)) return raw.replaceAll("\x85", "…");
  const escaped = (byte: string): string => String.fromCharCode(0xdc00 + byte.charCodeAt(0));
  return raw.replace(
    sequences,
    (each) => decodeText(Uint8Array.from(each, (byte) => byte.charCodeAt(0))) || each.replace(/./g, escaped),
  );
}

/** White space that shows. A byte-order mark may start a line, where files have been joined. */
export const BLANK = String.raw`[^\S\uFEFF]+|(?<=\n)\uFEFF`;

export function refuseCharacter(text: string, start: number, reason: string): never {
  const code = (text.codePointAt(start) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return fail("syntax", { start, end: start + 1 }, `unexpected character U+${code}: ${reason}`);
}

/** Overrides of the direction of writing, and what moves a terminal's cursor. Not even a comment may have them. */
export function refuseReordering(text: string): void {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
  const found = text.search(/[\x08\x1B\u202A-\u202E\u2066-\u2069]/);
  if (found >= 0) refuseCharacter(text, found, "it changes how the text around it is shown");
}

/** Two symbols that differed only by such a character would look like one. */
export function refuseInvisible(text: string, start: number, end: number): void {
  const found = text.slice(start, end).search(/(?![\t\n])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{DI}]/u);
  if (found >= 0) refuseCharacter(text, start + found, "a symbol cannot have an invisible character");
}

/**
 * A comment runs to a line feed or a carriage return, but some editors start a new line at other characters too.
 * `isHarmless` says whether what they then show as live text could not make a true problem look like a false one.
 */
export function checkComment(
  text: string,
  start: number,
  end: number,
  isHarmless: (shown: string) => boolean,
): void {
  const breaks = /[\v\f\x85\u2028\u2029]/g;
  const found = text.slice(start, end).search(breaks);
  if (found >= 0 && !isHarmless(text.slice(start + found, end).replace(breaks, "\n")))
    refuseCharacter(text, start + found, "some editors end the comment here, but the standard does not");
}
