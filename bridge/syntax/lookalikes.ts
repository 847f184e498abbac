// Names that may mislead a reader, but have honest uses too.

import { numberOf } from "./disguises.ts";
import { tokenize } from "./lexer.ts";
import type { Span, Warning } from "./source.ts";

/** Cyrillic and Greek letters that are drawn as Latin ones are, and those Latin ones. */
const FOREIGN = "аеорсухіјѕԁһԛԝАВЕКМНОРСТХІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
const LATIN = "aeopcyxijsdhqwABEKMHOPCTXIJSoABEZHIKMNOPTYX";
/** Letters that can pass for Latin ones or for symbols, whatever stands beside them; and any that is odd beside a Latin one. */
const ODD =
  /[\u01C0-\u01C3\u0250-\u02FF\u1D00-\u1D61\p{sc=Lisu}\p{sc=Cher}\p{sc=Cans}]|(?<=[a-zA-Z].*|(?=.*[a-zA-Z]))[^\P{L}\p{sc=Latn}\p{sc=Grek}\p{sc=Zyyy}\p{sc=Hani}\p{scx=Hira}\p{sc=Kana}\p{sc=Hang}]/u;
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
    if (kind !== "name") continue;
    const isTwin = plain !== name && /^[\w'.]+$/.test(plain);
    if (isTwin && (/[a-z]/i.test(name) || text.split(/[^\w'.]+/).includes(plain)))
      warn(
        `\`${name}\` looks like \`${plain}\`, but is another name: it has ${numberOf(name.replace(/[\w'.]/g, ""))}`,
      );
    else
      for (const odd of name.split(/[_.]/).flatMap((word) => ODD.exec(word) ?? []))
        warn(`\`${name}\` may pass for something else: it has ${numberOf(odd)}`);
  }
  return [...warnings.values()];
}
