// TPTP text to statements. It reads no file, and asks nothing of what the symbols and the roles mean.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { refuseReordering } from "../characters.ts";
import { limitDepth, MOST_TERMS } from "../limits.ts";
import { type Token, tokenFrom } from "./lexer.ts";
import type {
  Annotated,
  Application,
  Binder,
  Formula,
  General,
  Include,
  Statement,
  Term,
  Typing,
} from "./tree.ts";

/** The tokens that may name a symbol, and those that may start a term. */
const SYMBOLS: readonly Token["kind"][] = ["word", "quoted", "defined"];
const TERMS: readonly Token["kind"][] = [...SYMBOLS, "variable", "number", "object"];

const not = (operand: Formula): Formula => ({ kind: "not", operand });

/** The connectives that do not associate. */
const BINARY = new Map<string, (left: Formula, right: Formula) => Formula>([
  ["=>", (left, right) => ({ kind: "implies", left, right })],
  ["<=", (right, left) => ({ kind: "implies", left, right })],
  ["<=>", (left, right) => ({ kind: "iff", left, right })],
  ["<~>", (left, right) => not({ kind: "iff", left, right })],
  ["~|", (...operands) => not({ kind: "or", operands })],
  ["~&", (...operands) => not({ kind: "and", operands })],
]);

/** Throws a `Failure`. */
export function parseStatements(text: string): Statement[] {
  refuseReordering(text);
  return new Parser(text).statements();
}

/** The formulas of a text that stands alone, such as a prover's derivation. Throws a `Failure`. */
export function parseFormulas(text: string): Annotated[] {
  return parseStatements(text).map((statement) =>
    statement.kind === "formula"
      ? statement
      : fail("unsupported", statement, "`include` is not supported here"),
  );
}

const ARITHMETIC =
  /^\$(?:int|rat|real|less|greater|sum|difference|product|quotient|remainder|uminus|to_|is_)/;

export function refuseDefined(word: string, span: Span): never {
  return fail(
    "unsupported",
    span,
    ARITHMETIC.test(word) ? `arithmetic is not supported (\`${word}\`)` : `\`${word}\` is not supported here`,
  );
}

function isKeyword(word: string): word is Annotated["language"] | "include" {
  return /^(?:fof|cnf|tff|include)$/.test(word);
}

function constant({ kind, text: name, start, end }: Token): Application {
  return { kind: "application", name, isDefined: kind === "defined", operands: [], start, end };
}

class Parser {
  readonly #text: string;
  #token: Token;
  /** Of the last token that was taken. */
  #end = 0;
  #depth = 0;
  #size = 0;
  /** Whether the statement is in `tff`. */
  #isTyped = false;

  constructor(text: string) {
    this.#text = text;
    this.#token = tokenFrom(text, 0);
  }

  statements(): Statement[] {
    const statements: Statement[] = [];
    while (this.#token.kind !== "end") statements.push(this.#statement());
    return statements;
  }

  #take(): Token {
    const token = this.#token;
    this.#end = token.end;
    this.#token = tokenFrom(this.#text, token.end);
    return token;
  }

  #isAt(symbol: string): boolean {
    return this.#token.kind === "symbol" && this.#token.text === symbol;
  }

  #accept(symbol: string): boolean {
    const isThere = this.#isAt(symbol);
    if (isThere) this.#take();
    return isThere;
  }

  #refuse(wanted: string): never {
    const { kind, start, end } = this.#token;
    const found =
      kind === "end" ? "the end of the file" : `\`${this.#text.slice(start, Math.min(end, start + 40))}\``;
    return fail("syntax", this.#token, `expected ${wanted}, but found ${found}`);
  }

  /** The fault is the next token. */
  #unsupported(message: string): never {
    return fail("unsupported", this.#token, message);
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) this.#refuse(`\`${symbol}\``);
  }

  #one(wanted: string, ...kinds: readonly Token["kind"][]): Token {
    return kinds.includes(this.#token.kind) ? this.#take() : this.#refuse(wanted);
  }

  /** One or more, with commas between, and then the closing bracket. */
  #several<Item>(item: () => Item, close: string): Item[] {
    const items = [item()];
    while (this.#accept(",")) items.push(item());
    if (!this.#accept(close)) this.#refuse(`\`,\` or \`${close}\``);
    return items;
  }

  #nested<Item>(item: () => Item): Item {
    limitDepth(++this.#depth, this.#token);
    const result = item();
    this.#depth--;
    return result;
  }

  #statement(): Statement {
    const { kind, text: language, start } = this.#token;
    if (kind === "word" && /^(?:thf|tcf|tpi)$/.test(language))
      this.#unsupported(`\`${language}\` is not supported: only \`fof\`, \`cnf\` and \`tff\` are`);
    if (kind !== "word" || !isKeyword(language)) this.#refuse("`fof`, `cnf`, `tff` or `include`");
    this.#isTyped = language === "tff";
    this.#take();
    this.#expect("(");
    const contents = language === "include" ? this.#include() : this.#annotated(language);
    this.#expect(")");
    this.#expect(".");
    return { ...contents, start, end: this.#end };
  }

  #name(): Token {
    return this.#one("the name of a formula", "word", "quoted", "number");
  }

  #include(): Omit<Include, "start" | "end"> {
    const path = this.#one("the name of a file in single quotes", "quoted").text;
    if (!this.#accept(",") || this.#accept("*")) return { kind: "include", path, selection: undefined };
    this.#expect("[");
    const names = this.#accept("]") ? [] : this.#several(() => this.#name(), "]");
    const selection = names.map(({ text, start, end }) => ({ name: text, start, end }));
    return { kind: "include", path, selection };
  }

  #annotated(language: Annotated["language"]): Omit<Annotated, "start" | "end"> {
    const name = this.#name().text;
    this.#expect(",");
    const role = this.#one("a role, such as `axiom` or `conjecture`", "word").text;
    if (this.#accept("-")) this.#general();
    this.#expect(",");
    const formula = this.#isTyped && role === "type" ? this.#typing() : this.#formula();
    this.#refuseExtended("-");
    const source = this.#accept(",") ? this.#general() : undefined;
    const information = this.#accept(",") ? this.#general() : undefined;
    return { kind: "formula", language, name, role, formula, source, information };
  }

  #typing(): Typing {
    if (this.#accept("(")) {
      const typing = this.#nested(() => this.#typing());
      this.#expect(")");
      return typing;
    }
    if (this.#token.kind === "object") this.#unsupported("a type for a distinct object is not supported");
    const symbol = constant(this.#one("a symbol", ...SYMBOLS));
    this.#refuseExtended("<");
    this.#expect(":");
    const parts: Application[] = [];
    let shape = "";
    for (let depth = 0; depth > 0 || !(this.#isAt(",") || this.#isAt(")")); ) {
      if (this.#token.kind === "end" || this.#isAt(".")) this.#refuse("`)`");
      depth += this.#isAt("(") || this.#isAt("[") ? 1 : this.#isAt(")") || this.#isAt("]") ? -1 : 0;
      const token = this.#take();
      const isName = SYMBOLS.includes(token.kind);
      if (isName) parts.push(constant(token));
      shape += isName ? "t" : token.kind === "symbol" ? token.text : "?";
    }
    if (shape === "") this.#refuse("a type");
    const isFirstOrder = /^(?:\(*t\)*(?:\*\(*t\)*)*>)?\(*t\)*$/.test(shape);
    return { kind: "typing", symbol, parts: isFirstOrder ? parts : undefined };
  }

  #binder(): Binder {
    const name = this.#one("a variable, with a capital letter", "variable").text;
    if (!this.#isTyped || !this.#accept(":")) return { name, type: undefined };
    this.#refuseExtended("(", "[");
    const type = constant(this.#one("a type", ...SYMBOLS));
    if (this.#isAt("(") || (type.isDefined && type.name === "$tType"))
      fail("unsupported", type, `polymorphism (TF1) is not supported (\`${type.name}\`)`);
    if (type.isDefined && type.name !== "$i") refuseDefined(type.name, type);
    return { name, type };
  }

  /** These symbols, here, are of the extended form of `tff`. */
  #refuseExtended(...symbols: readonly string[]): void {
    if (this.#isTyped && symbols.some((each) => this.#isAt(each)))
      this.#unsupported("formulas as terms, tuples and other extensions of `tff` (TXF) are not supported");
  }

  #connective(): string | undefined {
    const { kind, text } = this.#token;
    return kind === "symbol" && (text === "&" || text === "|" || BINARY.has(text)) ? text : undefined;
  }

  #formula(): Formula {
    const first = this.#unit();
    const connective = this.#connective();
    if (connective === undefined) return first;
    this.#take();
    const second = this.#unit();
    const combine = BINARY.get(connective);
    const operands = [first, second];
    while (combine === undefined && this.#accept(connective)) operands.push(this.#unit());
    const next = this.#connective();
    if (next !== undefined)
      fail(
        "syntax",
        this.#token,
        `\`${next}\` after \`${connective}\` needs parentheses: TPTP gives them no order`,
      );
    return combine?.(first, second) ?? { kind: connective === "&" ? "and" : "or", operands };
  }

  /** A negation and a quantifier reach over one unit, and no further. */
  #unit(): Formula {
    if (this.#accept("~")) return not(this.#nested(() => this.#unit()));
    if (this.#accept("(")) {
      const formula = this.#nested(() => this.#formula());
      this.#expect(")");
      this.#refuseExtended("=", "!=");
      return formula;
    }
    if (this.#isAt("!") || this.#isAt("?")) {
      const kind = this.#take().text === "!" ? "forall" : "exists";
      this.#expect("[");
      const variables = this.#several(() => this.#binder(), "]");
      this.#expect(":");
      return { kind, variables, body: this.#nested(() => this.#unit()) };
    }
    const left = this.#term("a formula");
    if (this.#accept("=")) return { kind: "equal", left, right: this.#term() };
    if (this.#accept("!=")) return not({ kind: "equal", left, right: this.#term() });
    if (left.kind !== "application")
      fail("syntax", left, `expected a formula, but this is a term (${left.kind})`);
    return left.isDefined && left.operands.length === 0 && (left.name === "$true" || left.name === "$false")
      ? { kind: "truth", value: left.name === "$true" }
      : { kind: "atom", atom: left };
  }

  #term(wanted = "a term"): Term {
    this.#refuseExtended("(", "[", "{", "<", "~", "!", "?", "^", "@");
    const token = this.#one(wanted, ...TERMS);
    const { kind, text: name, start, end } = token;
    if (++this.#size > MOST_TERMS) fail("limit", token, `there are more than ${MOST_TERMS} terms`);
    if (kind === "variable" || kind === "number" || kind === "object") return { kind, name, start, end };
    // What follows a word such as `$ite` or `$let` need not be a list of terms.
    const isRefused = this.#isTyped ? !/^\$(?:true|false|distinct)$/.test(name) : /^\$(?:ite|let)/.test(name);
    if (kind === "defined" && isRefused) refuseDefined(name, token);
    const argument = (): Term => {
      const term = this.#term();
      if (this.#isTyped) this.#refuseExtended("=", "!=", "&", "|", ...BINARY.keys());
      return term;
    };
    const operands = this.#accept("(") ? this.#nested(() => this.#several(argument, ")")) : [];
    return { kind: "application", name, isDefined: kind === "defined", operands, start, end };
  }

  #general(): General {
    const inner = (): General => this.#nested(() => this.#general());
    if (this.#accept("[")) return { kind: "list", items: this.#accept("]") ? [] : this.#several(inner, "]") };
    const { kind, text: name } = this.#one("an annotation", ...TERMS);
    const left: General = !this.#accept("(")
      ? { kind: "functor", name, operands: [] }
      : kind === "defined"
        ? { kind: "data", name, text: this.#enclosed() }
        : { kind: "functor", name, operands: this.#several(inner, ")") };
    return this.#accept(":") ? { kind: "colon", left, right: inner() } : left;
  }

  /** The text up to the parenthesis that closes the last token. It may be in any of the TPTP languages. */
  #enclosed(): string {
    const start = this.#end;
    for (let depth = 1; depth > 0; this.#take()) {
      if (this.#token.kind === "end") this.#refuse("`)`");
      depth += this.#isAt("(") ? 1 : this.#isAt(")") ? -1 : 0;
    }
    return this.#text.slice(start, this.#end - 1);
  }
}
