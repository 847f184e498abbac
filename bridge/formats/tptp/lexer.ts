// TPTP text to tokens, one at a time.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { BLANK, checkComment, refuseCharacter, refuseInvisible } from "../characters.ts";

export interface Token extends Span {
  readonly kind: "word" | "quoted" | "defined" | "variable" | "number" | "object" | "symbol" | "end";
  /** Without quotes and escapes. */
  readonly text: string;
}

const PATTERNS: readonly (readonly [Token["kind"], RegExp])[] = [
  ["word", /[a-z]\w*/y],
  ["variable", /[A-Z]\w*/y],
  ["defined", /\$\$?\w+/y],
  ["number", /[-+]?[0-9]+(?:\/[0-9]+|(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)/y],
  ["symbol", /<=>|<~>|=>|<=|~\||~&|!=|[!-~]/y],
];
const SPACE = new RegExp(String.raw`${BLANK}|%[^\n\r]*`, "y");

/** The first token from an offset on. */
export function tokenFrom(text: string, offset: number): Token {
  const start = afterSpace(text, offset);
  if (start >= text.length) return { kind: "end", text: "", start: offset, end: offset };
  if (text[start] === "'" || text[start] === '"') return quotation(text, start);
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(text))
      return { kind, text: text.slice(start, pattern.lastIndex), start, end: pattern.lastIndex };
  }
  return refuseCharacter(text, start, "outside quotes, TPTP is ASCII");
}

function afterSpace(text: string, offset: number): number {
  for (let start = offset; ; ) {
    SPACE.lastIndex = start;
    if (SPACE.test(text)) {
      const end = SPACE.lastIndex;
      if (text[start] === "%")
        checkComment(text, start, end, (shown) => isHarmless(shown, offset > 0 && text[offset - 1] !== "."));
      start = end;
    } else if (text.startsWith("/*", start)) {
      const close = text.indexOf("*/", start + 2);
      if (close < 0) fail("syntax", { start, end: start + 2 }, "this comment has no closing `*/`");
      start = close + 2;
    } else return start;
  }
}

/** Between statements, prose means nothing, and one more axiom leaves a theorem true. */
function isHarmless(shown: string, isInsideStatement: boolean): boolean {
  const live = shown.replace(/^ *%.*/gm, "").trim();
  if (isInsideStatement || /\/\*|\binclude\s*\(|,\W*(?:conjecture|question|type|logic)\b/.test(live))
    return live === "";
  return (
    !/\b(?:fof|cnf|t[a-z]f)\b/.test(live) || /^(?:\w+\s*\([\w\s']+,\s*\w+\s*,[^.%]*\)\s*\.\s*)+$/.test(live)
  );
}

function quotation(text: string, start: number): Token {
  const quote = text[start];
  let end = start + 1;
  for (; text[end] !== quote; end += text[end] === "\\" ? 2 : 1) {
    if (end >= text.length || text[end] === "\n")
      fail("syntax", { start, end: start + 1 }, "this quotation has no end");
  }
  refuseInvisible(text, start, end);
  const plain = text.slice(start + 1, end).replace(/\\([\\'"])/g, "$1");
  return { kind: quote === "'" ? "quoted" : "object", text: plain, start, end: end + 1 };
}
