// Parses a file. It is cut at each declaration's keyword first, so an error ends only its own declaration.

import { FOREIGN_DECLARATIONS } from "./advice.ts";
import { Cursor } from "./cursor.ts";
import { ExpressionParser } from "./expressions.ts";
import { Failure } from "./failure.ts";
import { DECLARATION_WORDS, type Token, tokenize } from "./lexer.ts";
import type {
  Attribute,
  Broken,
  Datatype,
  Declaration,
  Definition,
  Expression,
  Import,
  Item,
} from "./tree.ts";

export function parseFile(text: string): Item[] {
  const pieces: Token[][] = [];
  for (const token of tokenize(text)) {
    const piece = pieces.at(-1);
    const starts = isKeyword(token) || (token.kind === "symbol" && token.text === "@[");
    if (piece === undefined || (starts && (piece[0]?.text !== "@[" || piece.some(isKeyword))))
      pieces.push([token]);
    else piece.push(token);
  }
  return pieces.flatMap((tokens) => itemsOf(text, tokens));
}

function isKeyword({ kind, text }: Token): boolean {
  return kind === "symbol" && DECLARATION_WORDS.has(text);
}

/** What starts a line and belongs to another language is an error of its own, and not of the declaration before it. */
function itemsOf(text: string, tokens: readonly Token[]): Item[] {
  const whole = recovering(tokens, item, "the next declaration");
  if (whole.kind !== "broken") return [whole];
  const pieces: Token[][] = [];
  for (const token of tokens) {
    const isForeign =
      (token.kind === "name" && FOREIGN_DECLARATIONS.has(token.text)) ||
      /^(?:\/[/*]|#)/.test(text.slice(token.start, token.start + 2));
    if (pieces.length === 0 || (isForeign && text[token.start - 1] === "\n")) pieces.push([token]);
    else pieces.at(-1)?.push(token);
  }
  return pieces.length === 1
    ? [whole]
    : pieces.map((piece) => recovering(piece, item, "the next declaration"));
}

/** An expression on its own, as the body of a definition. */
export function parseExpression(text: string, name: string): Definition | Broken {
  const definition = (cursor: Cursor): Definition => {
    const body = new ExpressionParser(cursor).expression();
    const span = { start: body.start, end: body.end };
    return {
      kind: "def",
      name: { kind: "name", name, ...span },
      groups: [],
      statement: undefined,
      measure: undefined,
      body,
      ...span,
    };
  };
  return recovering(tokenize(text), definition, "the end of the expression");
}

function recovering<Parsed>(
  tokens: readonly Token[],
  parse: (cursor: Cursor) => Parsed,
  follower: string,
): Parsed | Broken {
  const cursor = new Cursor(tokens);
  const [{ start: from }, skipped] = [cursor.peek(), Math.max(0, tokens.findIndex(isKeyword))];
  const [keyword, second] = [cursor.peek(skipped), cursor.peek(skipped + 1)];
  try {
    const parsed = parse(cursor);
    if (cursor.peek().kind !== "end") cursor.unexpected(follower);
    return parsed;
  } catch (error) {
    const failure =
      error instanceof RangeError ? new Failure("limit", "this is nested too deeply", keyword) : error;
    if (!(failure instanceof Failure)) throw error;
    const named =
      (DECLARATION_WORDS.has(keyword.text) || FOREIGN_DECLARATIONS.has(keyword.text)) &&
      second.kind === "name";
    const { start, end } = second;
    const name = named ? ({ kind: "name", name: second.text, start, end } as const) : undefined;
    const span = { start: from, end: tokens.at(-1)?.end ?? keyword.end };
    return { kind: "broken", keyword: keyword.text, name, failure, ...span };
  }
}

function item(cursor: Cursor): Item {
  const head = cursor.at("@[") ? attributed(cursor) : bareItem(cursor);
  const steps: Definition[] = [];
  const isWrittenOut = head.kind !== "import" && cursor.at("with");
  while (isWrittenOut && cursor.at("with")) {
    const start = cursor.advance();
    if (cursor.peek().text === "inferred" && cursor.peek(1).kind === "string") {
      cursor.advance();
      while (cursor.peek().kind === "string") cursor.advance();
    } else steps.push(new ExpressionParser(cursor).definition("theorem", start));
  }
  return isWrittenOut ? { ...head, steps, ...cursor.since(head) } : head;
}

function attributed(cursor: Cursor): Declaration | Import {
  const [{ start }, attributes] = [cursor.peek(), [] as Attribute[]];
  while (cursor.accept("@[")) {
    const [word, patterns] = [cursor.identifier(), [] as Expression[]];
    while (patterns.length === 0 ? !cursor.at("]") : cursor.accept(","))
      patterns.push(new ExpressionParser(cursor).expression());
    cursor.expect("]", "to close the attribute");
    attributes.push({ word, patterns });
  }
  const head = cursor.at("import") ? cursor.refuse("an import has no attributes") : bareItem(cursor);
  return head.kind === "import" ? head : { ...head, attributes, start };
}

function bareItem(cursor: Cursor): Declaration | Import {
  const parser = new ExpressionParser(cursor);
  const start = cursor.peek();
  if (cursor.accept("def")) return parser.definition("def", start);
  if (cursor.accept("theorem")) return parser.definition("theorem", start);
  if (cursor.accept("import")) {
    if (cursor.peek().kind !== "string") cursor.unexpected("a path in double quotes");
    return { kind: "import", path: cursor.advance().text, ...cursor.since(start) };
  }
  const kind = (["type", "prop", "data"] as const).find((word) => cursor.accept(word));
  const foreign = kind === undefined ? FOREIGN_DECLARATIONS.get(start.text) : undefined;
  if (foreign !== undefined) cursor.refuse(`\`${start.text}\` starts no declaration`, "", foreign);
  if (kind === undefined) cursor.unexpected("`def`, `theorem`, `type`, `prop`, `data` or `import`");
  const header = { name: cursor.identifier(), groups: parser.groups() };
  cursor.expect(":=");
  if (kind !== "data") return { kind, ...header, body: parser.expression(), ...cursor.since(start) };
  const constructors: Datatype["constructors"][number][] = [];
  while (cursor.accept("|") || (constructors.length === 0 && cursor.peek().kind !== "end")) {
    const name = cursor.identifier();
    constructors.push({ name, groups: parser.groups(), ...cursor.since(name) });
  }
  return { kind, ...header, constructors, ...cursor.since(start) };
}
