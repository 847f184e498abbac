// Text to tokens. An ASCII spelling gives the same token as its symbol.

import { concealment, numberOf } from "./disguises.ts";
import { readLiteral } from "./literals.ts";
import type { Span } from "./source.ts";

export interface Token extends Span {
  /** A `symbol` is punctuation or a reserved word. An `invalid` token's text says what is wrong.
   * A `literal` keeps its quotes and escapes. A `string` is a path or a note, which has no escapes. */
  readonly kind: "name" | "numeral" | "literal" | "string" | "hole" | "symbol" | "invalid" | "end";
  readonly text: string;
}

export const DECLARATION_WORDS: ReadonlySet<string> = new Set([
  "import",
  "type",
  "prop",
  "data",
  "def",
  "theorem",
]);
const RESERVED_WORDS: ReadonlySet<string> = new Set([
  ...DECLARATION_WORDS,
  ..."λ ∀ ∃ let have in if then else match with end decreasing".split(" "),
]);

// biome-ignore format: a table
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["fun", "λ"], ["forall", "∀"], ["exists", "∃"], ["->", "→"], ["==>", "⇒"], ["<==>", "⇔"], ["=>", "↦"],
  ["/\\", "∧"], ["\\/", "∨"], ["~", "¬"], ["!=", "≠"], ["<=", "≤"], [">=", "≥"], ["||", "‖"],
  ["\\in", "∈"], ["\\notin", "∉"], ["ℕ", "Nat"], ["ℤ", "Int"], ["×", "*"],
]);

const LETTER = String.raw`(?!λ)[\p{L}_]`;
const WORD = String.raw`${LETTER}[\p{L}\p{M}\p{N}_']*`;
const PATTERNS: readonly (readonly [Token["kind"] | "space", RegExp])[] = [
  ["space", /\s+|--[^\n]*/uy],
  ["name", new RegExp(`${WORD}(?:\\.${WORD})*`, "uy")],
  [
    "symbol",
    /@\[|<==>|==>|:=|::|\+\+|->|=>|<=|>=|!=|\/\\|\\\/|\|\||[-λ∀∃→⇒⇔↦×∧∨¬≠≤≥⊤⊥‖⟨⟩()[\]{}|,:=<>+*/%~@]/uy,
  ],
  ["symbol", /[∈∉^;]|\.\.|\\(?:not)?in(?![\p{L}\p{N}_])|(?<![\s.])\.(?=[\p{L}\p{N}_])/uy],
  ["numeral", /[0-9]+(?![\p{L}\p{N}_])/uy],
  ["hole", new RegExp(`\\?(?:${WORD})?`, "uy")],
  ["literal", /"(?:[^"\\\n]|\\[^\n])*"|'(?:[^'\\\n]|\\[^\n])*'/uy],
];
const VERBATIM = /"[^"\n]*"/uy;

/** A numeral is a term with a node for each bit. */
const MOST_DIGITS = 10_000;

/** What word processors, other provers and other keyboards put in place of our symbols. */
// biome-ignore format: a table
const LOOK_ALIKES: readonly (readonly [characters: string, meant: string])[] = [
  ["−–—‐‑", "-"], ["∗·⋅✕⨯", "*"], ["∕÷⁄", "/"], ["⟶➔⇾", "→"], ["⟹", "⇒"], ["⟺↔⟷", "⇔"], ["⟼", "↦"], ["∥ǁ║", "‖"],
  ["∣│¦", "|"], ["⩽≦", "≤"], ["⩾≧", "≥"], ["≔", ":="], ["∶꞉", ":"], ["∷", "::"], ["〈〈‹", "⟨"], ["〉〉›", "⟩"],
  ["⋀&", "∧"], ["⋁", "∨"], ["⟂", "⊥"], ["!", "¬"], ["“”„", '"'], ["’‘′", "'"],
];

export function isIdentifier(text: string): boolean {
  const token = text === "" ? undefined : tokenAt(text, 0);
  return token?.kind === "name" && token.text === text && concealment(text, 0, text.length) === undefined;
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length; ) {
    const token = text.startsWith("/-", start)
      ? blockComment(text, start)
      : (verbatimAt(text, start, tokens) ?? tokenAt(text, start));
    const hidden =
      token.kind === "invalid" ? undefined : concealment(text, start, token.end, token.kind === "literal");
    if (hidden !== undefined) tokens.push({ kind: "invalid", text: hidden.message, ...hidden.span });
    else if (token.kind !== "space")
      tokens.push({ kind: token.kind, text: token.text, start, end: token.end });
    start = token.end;
  }
  return tokens.map((token, position) =>
    isMisused(token, tokens[position - 1], tokens[position + 1])
      ? {
          ...token,
          kind: "invalid",
          text: `\`${token.text}\` is a reserved word; choose another name, such as \`${token.text}_\``,
        }
      : token,
  );
}

/** A word such as `type` where only the name of a field or a variable can stand. It starts no declaration there. */
function isMisused({ kind, text }: Token, before: Token | undefined, after: Token | undefined): boolean {
  if (kind !== "symbol" || !DECLARATION_WORDS.has(text) || before?.kind !== "symbol") return false;
  return /^(?:[({,]|with)$/.test(before.text) && after?.kind === "symbol" && /^:=?$/.test(after.text);
}

interface Lexeme {
  readonly kind: Token["kind"] | "space";
  readonly text: string;
  readonly end: number;
}

/** After `import`, and after `with inferred`. */
function verbatimAt(text: string, start: number, before: readonly Token[]): Lexeme | undefined {
  if (text[start] !== '"') return undefined;
  const [earlier, last] = [before.at(-2), before.at(-1)];
  const isNote = last?.text === "inferred" && earlier?.text === "with";
  VERBATIM.lastIndex = start;
  if (!(isNote || last?.kind === "string" || last?.text === "import") || !VERBATIM.test(text))
    return undefined;
  return { kind: "string", text: text.slice(start + 1, VERBATIM.lastIndex - 1), end: VERBATIM.lastIndex };
}

function tokenAt(text: string, start: number): Lexeme {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (!pattern.test(text)) continue;
    const end = pattern.lastIndex;
    const written = text.slice(start, end);
    if (kind === "numeral" && written.length > MOST_DIGITS) {
      return { kind: "invalid", text: `a numeral has at most ${MOST_DIGITS} digits`, end };
    }
    const literal = kind === "literal" ? readLiteral(written) : undefined;
    if (typeof literal === "string") return { kind: "invalid", text: literal, end };
    const spelling = SPELLINGS.get(written) ?? written;
    return { kind: RESERVED_WORDS.has(spelling) ? "symbol" : kind, text: spelling, end };
  }
  const code = text.codePointAt(start) ?? 0;
  const character = String.fromCodePoint(code);
  return { kind: "invalid", text: complaint(character), end: start + character.length };
}

// biome-ignore format: a table
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ["\\", "write a function as `λ x, e` or `fun x, e`"], ["#", "a comment starts with `--`"], ["$", "use parentheses"],
  [".", "a binder ends with `,`, and `e.f` has no space in it"],
]);

function complaint(character: string): string {
  if (FOREIGN.has(character)) return `unexpected \`${character}\`; ${FOREIGN.get(character)}`;
  if (character === '"') return "this string has no closing quote on its line; write a line break as `\\n`";
  if (character === "'") return "this character has no closing quote; write one as `'a'` or `'\\''`";
  if (/[0-9]/.test(character)) return "a numeral is decimal digits, with a space or an operator after them";
  const number = numberOf(character);
  const plain = character.normalize("NFKC");
  const meant =
    LOOK_ALIKES.find(([characters]) => characters.includes(character))?.[1] ??
    (/^[!-~]$/.test(plain) && plain !== character ? plain : undefined);
  const hint =
    meant !== undefined
      ? `; did you mean \`${meant}\`?`
      : /\p{Cf}/u.test(character)
        ? ", which is invisible"
        : "";
  return `unexpected character ${/\p{C}/u.test(character) ? number : `\`${character}\` (${number})`}${hint}`;
}

/** Block comments nest. */
function blockComment(text: string, start: number): Lexeme {
  const delimiters = /\/-|-\//g;
  delimiters.lastIndex = start;
  let depth = 0;
  for (let match = delimiters.exec(text); match !== null; match = delimiters.exec(text)) {
    depth += match[0] === "/-" ? 1 : -1;
    if (depth === 0) return { kind: "space", text: "", end: delimiters.lastIndex };
  }
  return { kind: "invalid", text: "this comment has no closing `-/`", end: start + 2 };
}
