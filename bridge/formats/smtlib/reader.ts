// SMT-LIB text to S-expressions.

import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { BLANK, checkComment, refuseInvisible, refuseReordering } from "../characters.ts";
import { limitDepth } from "../limits.ts";

/** A `word` is a symbol that may be a reserved word; a `quoted` one, which stood in bars, never is. */
export interface Atom extends Span {
  readonly kind: "word" | "quoted" | "numeral" | "keyword" | "string" | "real" | "bits";
  readonly text: string;
}

export interface List extends Span {
  readonly kind: "list";
  readonly items: readonly Sexpr[];
}

export type Sexpr = Atom | List;

const SYMBOL = String.raw`(?:[^\s()|";]|\uFEFF)`;
const PATTERNS: readonly (readonly [Atom["kind"] | "space" | "comment", RegExp])[] = [
  ["space", new RegExp(BLANK, "y")],
  ["word", new RegExp(`(?![0-9:#])${SYMBOL}+`, "y")],
  ["comment", /;[^\n\r]*/y],
  ["quoted", /\|[^|]*\|/y],
  ["string", /(?:"[^"]*")+/y],
  ["numeral", new RegExp(`[0-9]+(?!${SYMBOL})`, "y")],
  ["real", /[0-9]+\.[0-9]+/y],
  ["bits", /#[xb][0-9a-fA-F]+/y],
  ["keyword", new RegExp(`:${SYMBOL}+`, "y")],
  ["word", new RegExp(`(?![0-9])${SYMBOL}+`, "y")],
];

/** Each command as soon as it is whole, so that nothing after `exit` is read. */
export function* readCommands(text: string): Generator<Sexpr> {
  const open: { readonly start: number; readonly items: Sexpr[] }[] = [];
  const isPlain = !/[^\t\n -~]/.test(text);
  if (!isPlain) refuseReordering(text);
  for (let start = 0; start < text.length; ) {
    const here = { start, end: start + 1 };
    let item: Sexpr | undefined;
    if (text[start] === "(") {
      limitDepth(open.push({ start, items: [] }), here);
      start++;
    } else if (text[start] === ")") {
      const list = open.pop() ?? fail("syntax", here, "this `)` closes nothing");
      item = { kind: "list", ...list, end: ++start };
    } else if (text[start] === " " || text[start] === "\n") start++;
    else {
      const found = PATTERNS.find(([, pattern]) => {
        pattern.lastIndex = start;
        return pattern.test(text);
      });
      if (found === undefined) {
        const isDigit = /[0-9]/.test(text.charAt(start));
        fail("syntax", here, isDigit ? "a symbol cannot start with a digit" : "this quotation has no end");
      }
      const [kind, { lastIndex: end }] = found;
      if (kind === "comment") checkComment(text, start, end, (shown) => isHarmless(shown, open.length > 0));
      else if (kind !== "space") {
        if (!isPlain && kind !== "string" && !isWord(open[0]?.items[0], "set-info"))
          refuseInvisible(text, start, end);
        const bars = kind === "quoted" ? 1 : 0;
        item = { kind, text: text.slice(start + bars, end - bars), start, end };
      }
      start = end;
    }
    if (item !== undefined && open.at(-1)?.items.push(item) === undefined) yield item;
  }
  const [unclosed] = open;
  if (unclosed !== undefined)
    fail("syntax", { start: unclosed.start, end: unclosed.start + 1 }, "this `(` is never closed");
}

/** Between commands, prose means nothing, and one more assertion leaves a script unsatisfiable. */
function isHarmless(shown: string, isInsideCommand: boolean): boolean {
  const telling = /^(?:push|pop|reset|exit|check-|prove|define-|declare-(?!const)|set-option|assert-not)/;
  try {
    return [...readCommands(shown)].every((each) => {
      const head = each.kind === "list" ? each.items[0] : undefined;
      return !isInsideCommand && (head === undefined || head.kind === "list" || !telling.test(head.text));
    });
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}

export function isWord(expression: Sexpr | undefined, word: string): boolean {
  return expression?.kind === "word" && expression.text === word;
}

export function symbolOf(expression: Sexpr): string {
  return expression.kind === "word" || expression.kind === "quoted"
    ? expression.text
    : fail("syntax", expression, "expected a symbol");
}

export function itemsOf(expression: Sexpr): readonly Sexpr[] {
  return expression.kind === "list"
    ? expression.items
    : fail("syntax", expression, "expected a list in parentheses");
}

/** The first item of a list, and the rest. An atom, or an empty list, is its own head. */
export function headOf(expression: Sexpr): [head: Sexpr, rest: Sexpr[]] {
  const [head = expression, ...rest] = expression.kind === "list" ? expression.items : [];
  return [head, rest];
}

type Tuple<Count extends number, Parts extends Sexpr[] = []> = Parts["length"] extends Count
  ? Parts
  : Tuple<Count, [...Parts, Sexpr]>;

/** The items of a list that must have just so many. `form` shows it. */
export function exactly<Count extends number>(expression: Sexpr, count: Count, form: string): Tuple<Count> {
  const items = itemsOf(expression);
  return items.length === count
    ? (items as Tuple<Count>)
    : fail("syntax", expression, `expected \`${form}\``);
}
