// Names that may mislead a reader, but have honest uses too.

import { numberOf } from "./disguises.ts";
import { tokenize } from "./lexer.ts";
import type { Span, Warning } from "./source.ts";

/** Cyrillic and Greek letters that are drawn as Latin ones are, and those Latin ones. */
const FOREIGN = "аеорсухіјѕԁһԛԝАВЕКМНОРСТХІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
const LATIN = "aeopcyxijsdhqwABEKMHOPCTXIJSoABEZHIKMNOPTYX";
const RIGHT_TO_LEFT =
  /[\u0590-\u08FF\u200F\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;

/** `span` is that of a declaration in the text of its file. */
export function lookalikesIn(text: string, span: Span): Warning[] {
  const own = text.slice(span.start, span.end);
  const warnings = new Map<string, Warning>();
  let previous = 0;
  for (const { kind, text: name, start, end } of /(?![λβηℕℤ])[^\P{L}\w]|\u200F/u.test(own)
    ? tokenize(own)
    : []) {
    const warn = (message: string): void => {
      if (!warnings.has(message))
        warnings.set(message, { message, span: { start: span.start + start, end: span.start + end } });
    };
    // A block comment before the token on its line counts too.
    if (RIGHT_TO_LEFT.test(own.slice(previous, end).split("\n").at(-1) ?? ""))
      warn("right-to-left text stands here, so this line may be shown in another order than it is read");
    previous = end;
    const plain = name.replace(
      /\p{L}/gu,
      (letter) => LATIN[FOREIGN.indexOf(letter)] ?? letter.normalize("NFKC"),
    );
    if (kind !== "name" || plain === name || !/^[\w'.]+$/.test(plain)) continue;
    if (/[a-z]/i.test(name) || text.split(/[^\w'.]+/).includes(plain))
      warn(
        `\`${name}\` looks like \`${plain}\`, but is another name: it has ${numberOf(name.replace(/[\w'.]/g, ""))}`,
      );
  }
  return [...warnings.values()];
}
