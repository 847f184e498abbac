// What to say of a syntax error that comes from the habits of another language.

import type { Token } from "./lexer.ts";

/**
 * Each pattern is matched against the tokens of a declaration, joined by spaces, with `▸` before the one at fault
 * and `expected …` at the end. A name is `n`, unless it is one of the words that the patterns have.
 */
// biome-ignore format: a table
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/▸\/ \*|\/ ▸\*/, "a block comment is `/- … -/`"],
  [/\{ n : [^|}]*(?:\/ ▸\/|▸,)/, "a subset is written `{x: A | φ}`"],
  [/▸\/ \/|\/ ▸\//, "a comment starts with `--`"],
  [/▸↦ .*after the variables|λ [^,]*▸→/, "write a function as `λ x, e` or `fun x, e`"],
  [/^(?!.*\bdo\b).*▸;/, "only a statement in a `do … end` block ends with `;`: elsewhere write `let x = e in b`, and `[a, b]`"],
  [/= ▸=/, "equality is `=`"],
  [/< ▸>|\/ ▸=/, "write `≠` or `!=`"],
  [/\* ▸\*/, "write a power as `x ^ n`"],
  [/‖.*▸.*to close the ghost/, "`||` is the ghost bar; write `∨` or `\\/` for or"],
  [/→ .*▸.*`=>` after the pattern/, "a case is `| pattern => e`, with `=>` and not `->`"],
  [/▸.*to close the `match`/, "every `match` ends with `end`"],
  [/▸.*expected `with`/, "write `match e with | pattern => e end`"],
  [/▸.*expected `else`/, "every `if` has an `else`"],
  [/▸.*expected `then`/, "write `if c then a else b`"],
  [/▸.*expected `in`/, "write `let x = e in b`"],
  [/λ \( n ▸, .*to end the parameters/, "a `λ` takes no pattern; write `λ p, let (a, b) = p in e`"],
  [/▸, .*to end the parameters/, "give each parameter its own parentheses, as in `(x: A) (y: B)`"],
  [/^(?:def|theorem) n (?:\(.*\) )?▸[{<]/, "type parameters go in square brackets, as in `[A]`"],
  [/^(?:data|type) n (?:\(.*\) )?▸(?:=|where)/, "write `:=`, as in `data Colour := red | green`"],
  [/^data .*:= .*n ▸n/, "give each field a name, as in `cons (head: A)`"],
  [/^(?:def|theorem|data|type|prop) n (?:\(.*\) )?▸n/, "a parameter stands in parentheses with its type, as in `(x: Nat)`"],
  [/▸↦ .*expected `:=`/, "implication is `⇒` or `==>`, and a function type has `→` or `->`"],
  [/^def .*▸ ?expected `:=`|^def .*▸=/, "the body follows `:=`, not `=`"],
  [/^theorem .*▸ ?expected `:=`/, "give its proof, as in `:= smt`, or `:= ?goal` to see what is to be proved"],
  [/n < n ▸>/, "a type takes its arguments after a space, as in `List Nat`"],
  [/^record .*▸/, "write `record Point := (x: Int) (y: Int)`"],
  [/^import ▸/, 'write `import "./other.ert"`; the library needs no import'],
];

/** The words that start a declaration elsewhere, and what to write here. */
// biome-ignore format: a table
export const FOREIGN_DECLARATIONS: ReadonlyMap<string, string> = new Map([
  ...["lemma", "example", "corollary", "Theorem", "Lemma"].map((word) => [word, "write `theorem`"] as const),
  ...["fn", "function", "method", "Definition", "Fixpoint", "const"].map((word) => [word, "write `def`"] as const),
  ...["Inductive", "datatype", "enum"].map((word) => [word, "write `data`, as in `data Colour := red | green`"] as const),
  ...["structure", "struct", "interface"].map((word) => [word, "write `record`, as in `record Point := (x y: Int)`"] as const),
  ...["axiom", "Axiom", "assume"].map((word) => [word, "nothing can be assumed; make it a hypothesis of a theorem"] as const),
]);

/** So many tokens before the fault are looked at, or else none of the declaration's start. */
const MOST_TOKENS = 200;

export function adviceAt(tokens: readonly Token[], position: number, wanted: string): string | undefined {
  const spell = ({ kind, text, start }: Token): string =>
    kind === "symbol" ||
    text === "where" ||
    text === "do" ||
    (text === "record" && start === tokens[0]?.start)
      ? text
      : kind === "string"
        ? '"'
        : "n";
  const before = tokens.slice(Math.max(0, position - MOST_TOKENS), position).map(spell);
  const line = `${[...before, ""].join(" ")}▸${[...tokens.slice(position, position + 2).map(spell), `expected ${wanted}`].join(" ")}`;
  return ADVICE.find(([pattern]) => pattern.test(line))?.[1];
}
