// Parses expressions, and the definitions that can stand inside them.

import { BlockParser, hasBlock } from "./blocks.ts";
import type { Cursor } from "./cursor.ts";
import { fail } from "./failure.ts";
import { readLiteral } from "./literals.ts";
import { conjoined, isChain, nestedFields, withSuffixes } from "./notation.ts";
import type { Span } from "./source.ts";
import type { Bracket, Definition, Expression, Form, Identifier, Operator, ParameterGroup } from "./tree.ts";

/** From loosest to tightest. */
export const LEVEL = {
  binder: 0,
  equivalence: 1,
  arrow: 2,
  or: 3,
  and: 4,
  not: 5,
  comparison: 6,
  list: 7,
  sum: 8,
  product: 9,
  negation: 10,
  power: 11,
  application: 12,
  atom: 13,
} as const;

export interface Fixity {
  readonly level: number;
  readonly associates: "left" | "right" | "neither";
}

const right = (level: number): Fixity => ({ level, associates: "right" });
const left = (level: number): Fixity => ({ level, associates: "left" });
const COMPARISON: Fixity = { level: LEVEL.comparison, associates: "neither" };

// biome-ignore format: one line for each family
export const FIXITIES: Readonly<Record<Operator, Fixity>> = {
  "⇔": right(LEVEL.equivalence), "⇒": right(LEVEL.arrow), "→": right(LEVEL.arrow),
  "∨": right(LEVEL.or), "∧": right(LEVEL.and),
  "=": COMPARISON, "≠": COMPARISON, "<": COMPARISON, "≤": COMPARISON, ">": COMPARISON, "≥": COMPARISON,
  "∈": COMPARISON, "∉": COMPARISON,
  "::": right(LEVEL.list), "++": right(LEVEL.list),
  "+": left(LEVEL.sum), "-": left(LEVEL.sum),
  "*": left(LEVEL.product), "/": left(LEVEL.product), "%": left(LEVEL.product), "^": right(LEVEL.power),
};

const DEEPEST = 200_000;
const MOST_NESTED_CHAINS = 8;

const CLOSERS: Readonly<Record<Bracket, string>> = { "(": ")", "⟨": "⟩", "{": "}", "[": "]" };
const BOUNDS: readonly Operator[] = ["∈", "<", "≤", ">", "≥"];
const OPEN_ENDED: ReadonlySet<string> = new Set(["λ", "∀", "∃", "let", "have", "if"]);
const ATOM_STARTS: ReadonlySet<string> = new Set([...Object.keys(CLOSERS), "⊤", "⊥", "match", "@"]);

function isOperator(text: string): text is Operator {
  return Object.hasOwn(FIXITIES, text);
}

function isBracket(text: string): text is Bracket {
  return Object.hasOwn(CLOSERS, text);
}

export class ExpressionParser {
  readonly #cursor: Cursor;
  /** Between ghost bars, where the next `‖` closes them. */
  #inBars = false;
  /** The names that end an application here, as `do` ends the heading of a loop. */
  #stops: ReadonlySet<string> | undefined;
  #hasBlock: boolean | undefined;
  #depth = 0;
  /** Where the latest chain of comparisons starts, and how many have stood inside others. */
  #lastChain = -1;
  #nestedChains = 0;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  expression(lowest: number = LEVEL.binder): Expression {
    if (++this.#depth > DEEPEST)
      fail("limit", this.#cursor.peek(), `this is nested too deeply: the limit is ${DEEPEST}`);
    const result = this.#operation(lowest);
    this.#depth--;
    return result;
  }

  #operation(lowest: number): Expression {
    const cursor = this.#cursor;
    let result = this.#operand();
    for (;;) {
      const token = cursor.peek();
      const operator = token.text;
      if (token.kind !== "symbol" || !isOperator(operator)) return result;
      const fixity = FIXITIES[operator];
      if (fixity.level < lowest) return result;
      if (fixity === COMPARISON) {
        result = this.#comparisons(result);
        continue;
      }
      cursor.advance();
      const operand = this.expression(fixity.associates === "right" ? fixity.level : fixity.level + 1);
      result = { kind: "binary", operator, left: result, right: operand, ...cursor.since(result) };
    }
  }

  /** One comparison, or several that share their inner operands. */
  #comparisons(first: Expression): Expression {
    const cursor = this.#cursor;
    const [comparisons, operators] = [[] as Expression[], new Set<Operator>()];
    for (let left = first; ; ) {
      const { kind, text: operator } = cursor.peek();
      if (kind !== "symbol" || !isOperator(operator) || FIXITIES[operator] !== COMPARISON) break;
      if (!isChain(operators.add(operator)) && left !== first)
        cursor.refuse("these comparisons do not chain", "", "join them with `∧`");
      // A shared operand is elaborated twice, so chains inside it would double the work at each level.
      if (left !== first && this.#lastChain >= left.start && ++this.#nestedChains > MOST_NESTED_CHAINS)
        cursor.refuse("too many chains of comparisons stand inside others", "", "join them with `∧`");
      cursor.advance();
      const right = this.expression(LEVEL.comparison + 1);
      comparisons.push({ kind: "binary", operator, left, right, ...cursor.since(left) });
      left = right;
    }
    if (comparisons.length > 1) this.#lastChain = first.start;
    return conjoined(comparisons);
  }

  /** `name groups : statement decreasing measure := body`, after its keyword. */
  definition(kind: Definition["kind"], start: Span): Definition {
    const cursor = this.#cursor;
    const name = cursor.identifier();
    const groups = this.groups();
    if (kind === "theorem" && !cursor.at(":")) cursor.unexpected("`:` and the theorem's statement");
    const statement = cursor.accept(":") ? this.expression() : undefined;
    const measure = cursor.accept("decreasing") ? this.expression() : undefined;
    cursor.expect(":=");
    return { kind, name, groups, statement, measure, body: this.expression(), ...cursor.since(start) };
  }

  /** The parameters of a declaration. */
  groups(): ParameterGroup[] {
    const groups: ParameterGroup[] = [];
    while (["(", "‖", "["].some((symbol) => this.#cursor.at(symbol))) groups.push(this.#group());
    return groups;
  }

  #group(): ParameterGroup {
    const cursor = this.#cursor;
    const start = cursor.advance();
    const style = start.text === "‖" ? "ghost" : start.text === "[" ? "type" : "plain";
    const names = this.#names();
    const type = style !== "type" && cursor.accept(":") ? this.#within(style === "ghost") : undefined;
    const constraint = style === "type" && cursor.accept(":") ? this.#constraint() : undefined;
    cursor.expect(isBracket(start.text) ? CLOSERS[start.text] : "‖", "to end the parameters");
    return { style, names, type, ...(constraint && { constraint }), ...cursor.since(start) };
  }

  #constraint(): "Eq" | "Ord" {
    const { kind, text } = this.#cursor.peek();
    if (kind !== "name" || (text !== "Eq" && text !== "Ord")) return this.#cursor.unexpected("`Eq` or `Ord`");
    this.#cursor.advance();
    return text;
  }

  #names(): Identifier[] {
    const names = [this.#cursor.identifier()];
    while (this.#cursor.peek().kind === "name") names.push(this.#cursor.identifier());
    return names;
  }

  /** It ends before a `=`. */
  pattern(): Expression {
    return this.expression(LEVEL.list);
  }

  /** An expression in a statement. Outside its brackets, the `stops` are no arguments. */
  until(stops?: ReadonlySet<string>): Expression {
    return this.#within(false, LEVEL.binder, stops);
  }

  #within(inBars: boolean, lowest: number = LEVEL.binder, stops?: ReadonlySet<string>): Expression {
    const outer = [this.#inBars, this.#stops] as const;
    [this.#inBars, this.#stops] = [inBars, stops];
    const inner = this.expression(lowest);
    [this.#inBars, this.#stops] = outer;
    return inner;
  }

  #operand(): Expression {
    const cursor = this.#cursor;
    const start = cursor.peek();
    if (cursor.accept("¬") || cursor.accept("-")) {
      const operator = start.text === "¬" ? "¬" : "-";
      const operand = this.expression(operator === "¬" ? LEVEL.not : LEVEL.negation);
      return { kind: "prefix", operator, operand, ...cursor.since(start) };
    }
    if (this.#atOpenEnded()) return this.#openEnded();
    const values: Expression[] = [];
    do for (const each of withSuffixes(cursor, () => this.#atom())) values.push(each);
    while (this.#atAtom());
    const callee = values.shift() as Expression;
    if (this.#atOpenEnded()) values.push(this.#openEnded());
    return values.length === 0 ? callee : { kind: "application", callee, values, ...cursor.since(start) };
  }

  #atOpenEnded(): boolean {
    const { kind, text } = this.#cursor.peek();
    return kind === "symbol" && OPEN_ENDED.has(text);
  }

  #atAtom(): boolean {
    const { kind, text } = this.#cursor.peek();
    if (kind === "symbol") return ATOM_STARTS.has(text) || (text === "‖" && !this.#inBars);
    if (kind === "name") return !this.#stops?.has(text);
    return kind === "numeral" || kind === "literal" || kind === "hole";
  }

  /** A form that reaches as far right as it can. */
  #openEnded(): Expression {
    const cursor = this.#cursor;
    const start = cursor.advance();
    const symbol = start.text;
    if (symbol === "λ" || symbol === "∀" || symbol === "∃") {
      const groups = this.#binderGroups();
      const relation = BOUNDS.find((each) => cursor.at(each) || (each === "∈" && cursor.at("in")));
      if (symbol !== "λ" && relation !== undefined) return this.#bounded(symbol, groups, relation, start);
      cursor.expect(",", `after the variables of \`${symbol}\``);
      return { kind: "binder", symbol, groups, body: this.expression(), ...cursor.since(start) };
    }
    if (symbol !== "if") return this.#let(start);
    const condition = this.expression();
    cursor.expect("then");
    const consequent = this.expression();
    cursor.expect("else");
    return { kind: "if", condition, consequent, alternative: this.expression(), ...cursor.since(start) };
  }

  #bounded(
    symbol: "∀" | "∃",
    groups: readonly ParameterGroup[],
    relation: Operator,
    start: Span,
  ): Expression {
    const cursor = this.#cursor;
    if (groups.some(({ type }) => type !== undefined))
      cursor.refuse(
        "these variables take their type from their range",
        "",
        `write \`${symbol} x ${relation} c, φ\``,
      );
    cursor.advance();
    const [names, range] = [groups.flatMap((group) => group.names), this.expression(LEVEL.list)];
    cursor.expect(",", `after the range of \`${symbol}\``);
    return {
      kind: "bounded",
      symbol,
      names,
      relation,
      range,
      body: this.expression(),
      ...cursor.since(start),
    };
  }

  #binderGroups(): ParameterGroup[] {
    const cursor = this.#cursor;
    const groups: ParameterGroup[] = [];
    do {
      if (cursor.at("(") || cursor.at("‖")) {
        groups.push(this.#group());
        continue;
      }
      const start = cursor.peek();
      const names = this.#names();
      const type = cursor.accept(":") ? this.expression() : undefined;
      groups.push({ style: "plain", names, type, ...cursor.since(start) });
    } while (cursor.at("(") || cursor.at("‖") || cursor.peek().kind === "name");
    return groups;
  }

  #let(start: Span): Expression {
    const cursor = this.#cursor;
    if (cursor.peek().text === "rec" && cursor.peek(1).kind === "name") {
      const definition = this.definition("def", cursor.advance());
      cursor.expect("in");
      return { kind: "letRec", definition, body: this.expression(), ...cursor.since(start) };
    }
    if (cursor.peek().text === "alias" && cursor.peek(1).kind === "name") {
      cursor.advance();
      const name = cursor.identifier();
      const isClassifier = cursor.accept(":") && /^(?:Std\.)?Type$/.test(cursor.identifier().name);
      cursor.expect(":=");
      const value = this.expression();
      cursor.expect("in");
      return { kind: "alias", name, isClassifier, value, body: this.expression(), ...cursor.since(start) };
    }
    const isHave = cursor.peek(-1).text === "have";
    const anonymous: Identifier = { kind: "name", name: "_", start: start.start, end: start.end };
    const pattern = cursor.at(":") ? anonymous : this.expression(LEVEL.list);
    const type = cursor.accept(":") ? this.annotation(isHave) : undefined;
    if (!cursor.accept(":=")) cursor.expect(isHave ? ":=" : "=");
    const value = this.expression();
    cursor.expect("in");
    return { kind: "let", pattern, type, value, body: this.expression(), ...cursor.since(start) };
  }

  /** The `=` of a `let` ends its annotation. So there, unless `:=` follows, only arrows are that loose. */
  annotation(isHave: boolean): Expression {
    const cursor = this.#cursor;
    if (isHave || this.#definedAhead()) return this.expression();
    const start = cursor.peek();
    if (cursor.accept("∀") || cursor.accept("∃")) {
      const groups = this.#binderGroups();
      cursor.expect(",");
      const symbol = start.text === "∀" ? "∀" : "∃";
      return { kind: "binder", symbol, groups, body: this.annotation(false), ...cursor.since(start) };
    }
    const domain = this.expression(LEVEL.list);
    if (!cursor.at("→") && !cursor.at("⇒")) return domain;
    const operator = cursor.advance().text === "→" ? "→" : "⇒";
    return { kind: "binary", operator, left: domain, right: this.annotation(false), ...cursor.since(start) };
  }

  /** Whether a `:=` that is not a field's comes before the next `in`, `let` or `have`. */
  #definedAhead(): boolean {
    for (let [ahead, braces] = [0, 0]; this.#cursor.peek(ahead).kind !== "end"; ahead++) {
      braces += Number(this.#cursor.at("{", ahead)) - Number(this.#cursor.at("}", ahead));
      if (braces === 0 && this.#cursor.at(":=", ahead)) return true;
      if (["in", "let", "have", ";"].some((word) => this.#cursor.at(word, ahead))) break;
    }
    return false;
  }

  #atom(): Expression {
    const cursor = this.#cursor;
    const { kind, text, start, end } = cursor.peek();
    if (kind === "name" && text === "do") {
      this.#hasBlock ??= hasBlock(cursor);
      if (this.#hasBlock) return new BlockParser(cursor, this).block();
    }
    if (kind === "name") return text === "trans" && cursor.at("[", 1) ? this.#chain() : cursor.identifier();
    if (!this.#atAtom()) cursor.unexpected("an expression");
    const opening = cursor.advance();
    if (kind === "numeral") return { kind, value: BigInt(text), start, end };
    if (kind === "literal") {
      const read = readLiteral(text);
      return typeof read === "string" ? fail("syntax", opening, read) : { kind, ...read, start, end };
    }
    if (kind === "hole") return { kind, name: text, start, end };
    if (text === "⊤" || text === "⊥") return { kind: "constant", symbol: text, start, end };
    if (isBracket(text)) return this.#bracketed(text, opening);
    if (text === "@") return { ...cursor.identifier(), isExplicit: true, start };
    if (text === "match") return this.#match(opening);
    const inner = this.#within(true);
    cursor.expect("‖", "to close the ghost");
    return { kind: "ghost", inner, ...cursor.since(opening) };
  }

  #items(): Expression[] {
    const items = [this.#within(false)];
    while (this.#cursor.accept(",")) items.push(this.#within(false));
    return items;
  }

  #bracketed(bracket: Bracket, start: Span): Expression {
    const cursor = this.#cursor;
    const closing = (): Span => {
      cursor.expect(CLOSERS[bracket], `to close the \`${bracket}\``);
      return cursor.since(start);
    };
    if (bracket === "{" && cursor.peek().kind === "name" && cursor.at(":", 1)) {
      const name = cursor.identifier();
      cursor.advance();
      const type = this.#within(false);
      cursor.expect("|", "before the refinement");
      return { kind: "subset", name, type, predicate: this.#within(false), ...closing() };
    }
    if (bracket === "{" && cursor.at(":=", 1))
      return { kind: "record", base: undefined, fields: this.#fields(), ...closing() };
    const items = cursor.at(CLOSERS[bracket]) ? [] : this.#items();
    const [inner] = items;
    if (bracket === "{" && inner !== undefined && items.length === 1 && cursor.accept("with"))
      return { kind: "record", base: inner, fields: nestedFields(inner, this.#fields()), ...closing() };
    if (cursor.accept("↦"))
      return { kind: "arm", bracket, patterns: items, body: this.#within(false), ...closing() };
    if (inner !== undefined && items.length === 1 && bracket === "(" && cursor.accept(":")) {
      return { kind: "ascription", inner, type: this.#within(false), ...closing() };
    }
    return { kind: "brackets", bracket, items, ...closing() };
  }

  /** `f := e, g := e`, and perhaps a last comma. */
  #fields(): Form<"record">["fields"] {
    const [cursor, fields] = [this.#cursor, [] as Form<"record">["fields"][number][]];
    do {
      const name = cursor.identifier();
      cursor.expect(":=", "after the name of a field");
      fields.push({ name, value: this.#within(false) });
    } while (cursor.accept(",") && !cursor.at("}"));
    return fields;
  }

  #match(start: Span): Expression {
    const cursor = this.#cursor;
    const scrutinees = this.#items();
    cursor.expect("with");
    const arms: Form<"arm">[] = [];
    while (cursor.accept("|") || (arms.length === 0 && !cursor.at("end"))) {
      const first = cursor.peek();
      const patterns = this.#items();
      if (!cursor.accept("↦")) cursor.unexpected("`=>` after the pattern");
      arms.push({ kind: "arm", bracket: "(", patterns, body: this.#within(false), ...cursor.since(first) });
    }
    cursor.expect("end", "to close the `match`");
    return { kind: "match", scrutinees, arms, ...cursor.since(start) };
  }

  #chain(): Expression {
    const cursor = this.#cursor;
    const start = cursor.advance();
    cursor.expect("[");
    const first = this.#within(false, LEVEL.list);
    const links: { proof: Expression; next: Expression }[] = [];
    do {
      cursor.expect("=", "and a step's proof in parentheses");
      cursor.expect("(", "around the step's proof");
      const proof = this.#within(false);
      cursor.expect(")", "after the step's proof");
      links.push({ proof, next: this.#within(false, LEVEL.list) });
    } while (cursor.at("="));
    cursor.expect("]", "to close the `trans[`");
    return { kind: "chain", first, links, ...cursor.since(start) };
  }
}
