// A position in the tokens of one declaration.

import { adviceAt } from "./advice.ts";
import { fail } from "./failure.ts";
import type { Token } from "./lexer.ts";
import type { Span } from "./source.ts";
import type { Identifier } from "./tree.ts";

export class Cursor {
  readonly #tokens: readonly Token[];
  readonly #end: Token;
  #position = 0;

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
    const end = tokens.at(-1)?.end ?? 0;
    this.#end = { kind: "end", text: "", start: end, end };
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.#position + ahead] ?? this.#end;
  }

  /** How often a symbol stands in the whole declaration. */
  count(symbol: string): number {
    return this.#tokens.filter(({ kind, text }) => kind === "symbol" && text === symbol).length;
  }

  advance(): Token {
    const token = this.peek();
    this.#position++;
    return token;
  }

  at(symbol: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.kind === "symbol" && token.text === symbol;
  }

  accept(symbol: string): boolean {
    if (!this.at(symbol)) return false;
    this.#position++;
    return true;
  }

  expect(symbol: string, purpose = ""): void {
    if (!this.accept(symbol)) this.unexpected(`\`${symbol}\`${purpose === "" ? "" : ` ${purpose}`}`);
  }

  identifier(): Identifier {
    if (this.peek().kind !== "name") this.unexpected("a name");
    const { text, start, end } = this.advance();
    return { kind: "name", name: text, start, end };
  }

  /** From the start of something to the end of the last token taken. */
  since({ start }: Span): Span {
    return { start, end: (this.#tokens[this.#position - 1] ?? this.#end).end };
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    if (token.kind === "invalid") fail("syntax", token, token.text);
    const found = token.kind === "end" ? "the declaration ends" : `found \`${token.text}\``;
    return this.refuse(`expected ${wanted}, but ${found}`, wanted);
  }

  /** Fails at the next token. `otherwise` is the advice, unless there is some that fits better. */
  refuse(message: string, wanted = "", otherwise?: string): never {
    const advice = adviceAt(this.#tokens, this.#position, wanted) ?? otherwise;
    return fail("syntax", this.peek(), advice === undefined ? message : `${message}; ${advice}`);
  }
}
