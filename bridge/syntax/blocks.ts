// Parses `do` blocks. Their words are not reserved: each is one only where a statement or a clause can start.

import type { Cursor } from "./cursor.ts";
import { Failure, fail } from "./failure.ts";
import type { Token } from "./lexer.ts";
import { segmentsOf } from "./notation.ts";
import type { Span } from "./source.ts";
import type { Access, Arm, Course, Definition, Expression, Form, Identifier, Statement } from "./tree.ts";

/** Outside brackets, these words are no arguments: they show that a `;` is missing, or start the next clause. */
const AFTER_VALUE: ReadonlySet<string> = new Set(
  "var for while return assert break continue elif".split(" "),
);
const AFTER_CLAUSE: ReadonlySet<string> = new Set(["do", "invariant"]);

const MISSING_SEMICOLON = "a `;` is missing here: it ends every statement that has no `end`";

/** Whether `do` starts a block in a declaration. Only a block has a `;`, or an `end` that closes no `match`. */
export function hasBlock(cursor: Cursor): boolean {
  return cursor.count(";") > 0 || cursor.count("end") > cursor.count("match");
}

/** What parses the expressions in a statement. */
interface ExpressionParser {
  expression(): Expression;
  until(stops?: ReadonlySet<string>): Expression;
  pattern(): Expression;
  annotation(isHave: boolean): Expression;
  definition(kind: "def", start: Span): Definition;
}

export class BlockParser {
  readonly #cursor: Cursor;
  readonly #parser: ExpressionParser;
  /** An `if` just after an `else`. It is often meant for an `elif`, and so has no `end` of its own. */
  #elseIf: Token | undefined;

  constructor(cursor: Cursor, parser: ExpressionParser) {
    this.#cursor = cursor;
    this.#parser = parser;
  }

  block(): Form<"block"> {
    const start = this.#cursor.advance();
    const statements = this.#statements();
    this.#end(start);
    return { kind: "block", statements, ...this.#cursor.since(start) };
  }

  #atWord(word: string): boolean {
    const { kind, text } = this.#cursor.peek();
    return kind === "name" && text === word && !this.#cursor.at(":=", 1);
  }

  #acceptWord(word: string): boolean {
    return this.#atWord(word) && this.#cursor.advance() !== undefined;
  }

  #end(opening: Token): void {
    if (this.#cursor.peek().kind === "end" && this.#elseIf !== undefined)
      fail(
        "syntax",
        this.#elseIf,
        "an `end` is missing: an `if` after `else` needs one of its own, and `elif` does not",
      );
    if (this.#cursor.peek().kind === "end")
      fail(
        "syntax",
        opening,
        `an \`end\` is missing: this \`${opening.text}\` needs one, as does each \`if\`, \`match\` and loop in it`,
      );
    this.#cursor.expect("end", `to close the \`${opening.text}\``);
  }

  #statements(): Statement[] {
    const [cursor, statements] = [this.#cursor, [] as Statement[]];
    const isClosing = (): boolean => ["end", "else", "|"].some((symbol) => cursor.at(symbol));
    while (!isClosing() && !this.#atWord("elif") && cursor.peek().kind !== "end") {
      statements.push(this.#statement());
      if (cursor.at("end", -1)) cursor.accept(";");
    }
    return statements;
  }

  #statement(): Statement {
    const cursor = this.#cursor;
    const start = cursor.peek();
    if (cursor.at("if") && cursor.at("else", -1)) this.#elseIf ??= start;
    if (cursor.accept("if")) return this.#conditional(start, start);
    if (cursor.accept("match")) return this.#selection(start);
    if (this.#acceptWord("for") || this.#acceptWord("while")) return this.#loop(start);
    const statement = this.#simple(start);
    if (!cursor.accept(";")) {
      if (cursor.peek().kind === "invalid") cursor.unexpected("`;`");
      if (cursor.at("in")) cursor.refuse("in a block, `let` and `have` end with `;`, and have no `in`");
      fail("syntax", cursor.peek(cursor.at(":=") ? -2 : -1), MISSING_SEMICOLON);
    }
    return { ...statement, ...cursor.since(start) };
  }

  /** A statement up to its `;`. */
  #simple({ start, end }: Span): Statement {
    const [cursor, parser, span] = [this.#cursor, this.#parser, { start, end }];
    const nameless: Identifier = { kind: "name", name: "_", ...span };
    for (const word of ["break", "continue"] as const)
      if (this.#acceptWord(word)) return { kind: "jump", word, ...span };
    if (this.#acceptWord("return")) return { kind: "return", value: this.#value(), ...span };
    if (this.#acceptWord("assert"))
      return { kind: "claim", name: nameless, claim: this.#value(), proof: undefined, ...span };
    if (this.#acceptWord("var"))
      return { kind: "variable", name: cursor.identifier(), ...this.#initial(), ...span };
    if (cursor.accept("have")) {
      const name = cursor.at(":") ? nameless : cursor.identifier();
      const claim = cursor.accept(":") ? parser.expression() : undefined;
      cursor.expect(":=");
      return { kind: "claim", name, claim, proof: this.#value(), ...span };
    }
    if (!cursor.accept("let")) return this.#assignment(span);
    if (cursor.peek().text === "rec" && cursor.peek(1).kind === "name")
      return { kind: "function", definition: parser.definition("def", cursor.advance()), ...span };
    if (cursor.peek().text === "mut" && cursor.peek(1).kind === "name")
      cursor.refuse("a variable that can be assigned is declared as `var x = e;`");
    return { kind: "binding", pattern: parser.pattern(), ...this.#initial(), ...span };
  }

  /** `: A = e`, with the type optional. */
  #initial(): { type: Expression | undefined; value: Expression } {
    const cursor = this.#cursor;
    const type = cursor.accept(":") ? this.#parser.annotation(false) : undefined;
    if (!cursor.accept(":=")) cursor.expect("=", "and the first value");
    return { type, value: this.#value() };
  }

  /** With no `;` after it, a value takes the next `if`, `let` or `match` for an argument, and fails inside that. */
  #value(): Expression {
    const cursor = this.#cursor;
    let suspect: Token | undefined;
    for (let ahead = 1; !cursor.at(";", ahead) && cursor.peek(ahead).kind !== "end"; ahead++) {
      const before = cursor.peek(ahead - 1);
      const isComplete = before.kind !== "symbol" || [")", "]", "}"].includes(before.text);
      if (isComplete && ["if", "let", "have", "match"].some((word) => cursor.at(word, ahead)))
        suspect ??= before;
      if (before.kind === "name" && before.text === "do") break;
    }
    try {
      return this.#parser.until(AFTER_VALUE);
    } catch (error) {
      const place = error instanceof Failure && error.cause === "syntax" ? error.span : undefined;
      if (suspect && place && suspect.end <= place.start) fail("syntax", suspect, MISSING_SEMICOLON);
      throw error;
    }
  }

  #assignment(span: Span): Statement {
    const cursor = this.#cursor;
    if (cursor.peek().kind !== "name") cursor.unexpected("a statement");
    const first = cursor.identifier();
    const [name = first, ...fields] = segmentsOf(first);
    const fieldAt = ({ name: field, start, end }: Identifier): Access => ({ field, start, end });
    const accesses = fields.map(fieldAt);
    for (let start = cursor.peek(); cursor.at("[") || cursor.at("."); start = cursor.peek()) {
      if (cursor.advance().text === ".") {
        const { text, start, end } = cursor.advance();
        accesses.push(...segmentsOf({ kind: "name", name: text, start, end }).map(fieldAt));
      } else {
        const index = this.#parser.until();
        cursor.expect("]", "to close the `[`");
        accesses.push({ index, ...cursor.since(start) });
      }
    }
    if (cursor.at("=")) fail("syntax", cursor.peek(), "an assignment is written with `:=`, as in `x := e;`");
    if (cursor.at(","))
      fail("syntax", cursor.peek(), "assign one variable at a time; keep the old value with `let`");
    if (!cursor.accept(":="))
      fail(
        "syntax",
        first,
        "expected a statement: an assignment is `x := e;`, and the block's value is given by `return e;`",
      );
    return { kind: "assignment", name, path: accesses, value: this.#value(), ...span };
  }

  /** `opening` is the `if` that an `elif` belongs to. */
  #conditional(start: Token, opening: Token): Statement {
    const cursor = this.#cursor;
    const condition = this.#parser.until(AFTER_CLAUSE);
    if (!cursor.accept("then")) fail("syntax", cursor.peek(), "expected `then`; write `if c then … end`");
    const consequent = this.#statements();
    const next = cursor.peek();
    const isChained = this.#acceptWord("elif");
    const alternative = isChained
      ? [this.#conditional(next, opening)]
      : cursor.accept("else")
        ? this.#statements()
        : [];
    if (!isChained) this.#end(opening);
    return { kind: "conditional", condition, consequent, alternative, ...cursor.since(start) };
  }

  #list(): Expression[] {
    const items = [this.#parser.expression()];
    while (this.#cursor.accept(",")) items.push(this.#parser.expression());
    return items;
  }

  #selection(start: Token): Statement {
    const cursor = this.#cursor;
    const scrutinees = this.#list();
    cursor.expect("with");
    const arms: Arm[] = [];
    while (cursor.accept("|") || (arms.length === 0 && !cursor.at("end"))) {
      const first = cursor.peek();
      const patterns = this.#list();
      if (!cursor.accept("↦")) cursor.unexpected("`=>` after the pattern");
      arms.push({ patterns, statements: this.#statements(), ...cursor.since(first) });
    }
    this.#end(start);
    return { kind: "selection", scrutinees, arms, ...cursor.since(start) };
  }

  #loop(start: Token): Statement {
    const [cursor, parser] = [this.#cursor, this.#parser];
    const course: Course =
      start.text === "while" ? { kind: "while", condition: parser.until(AFTER_CLAUSE) } : this.#course();
    const heading = cursor.since(start);
    const invariants: Expression[] = [];
    let measure: Expression | undefined;
    while (!this.#acceptWord("do")) {
      if (this.#acceptWord("invariant")) invariants.push(parser.until(AFTER_CLAUSE));
      else if (measure === undefined && cursor.accept("decreasing")) measure = parser.until(AFTER_CLAUSE);
      else cursor.unexpected("`invariant`, `decreasing`, or the loop's `do`");
    }
    const statements = this.#statements();
    this.#end(start);
    return { kind: "loop", course, heading, invariants, measure, statements, ...cursor.since(start) };
  }

  #course(): Course {
    const [cursor, parser] = [this.#cursor, this.#parser];
    const pattern = parser.pattern();
    if (!cursor.accept("in"))
      fail("syntax", cursor.peek(), "expected `in`; write `for i in lo .. hi do`, or `for x in c do`");
    const first = parser.until(AFTER_CLAUSE);
    if (!cursor.accept("..")) return { kind: "each", pattern, collection: first };
    if (pattern.kind !== "name") fail("syntax", pattern, "the index of a `for` over numbers is a name");
    return { kind: "range", index: pattern, low: first, high: parser.until(AFTER_CLAUSE) };
  }
}
