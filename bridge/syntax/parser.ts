// Parses a file. It is cut at each declaration's keyword first, so an error ends only its own declaration.

import { FOREIGN_DECLARATIONS } from "./advice.ts";
import { Cursor } from "./cursor.ts";
import { parseItem, withSteps } from "./declarations.ts";
import { ExpressionParser } from "./expressions.ts";
import { Failure, failureOfPartner } from "./failure.ts";
import { DECLARATION_WORDS, type Token, tokenize } from "./lexer.ts";
import type { Span } from "./source.ts";
import type { Broken, Definition, Group, Import, Item, Member } from "./tree.ts";

/** They start a declaration only where they cannot be read as names. */
const SOFT_WORDS: ReadonlySet<string> = new Set(["record", "inductive"]);

/** The tokens from one declaration up to the next. */
interface Piece {
  readonly tokens: readonly Token[];
  readonly item: Member | Import | Broken;
}

export function parseFile(text: string): Item[] {
  const cuts: Token[][] = [];
  for (const token of tokenize(text)) {
    const cut = cuts.at(-1);
    const starts = isKeyword(token) || (token.kind === "symbol" && token.text === "@[");
    if (cut === undefined || (starts && (cut[0]?.text !== "@[" || cut.some(isKeyword)))) cuts.push([token]);
    else cut.push(token);
  }
  const pieces = cuts.flatMap((tokens) => piecesOf(text, tokens));
  const items: Item[] = [];
  for (let position = 0; position < pieces.length; ) {
    const { tokens, item } = pieces[position++] as Piece;
    const last = tokens.at(-1);
    const group = isWord(last, "mutual")
      ? groupAt(text, last, pieces, position, item.kind === "broken")
      : undefined;
    if (group === undefined) items.push(item);
    else {
      if (tokens.length > 1) items.push(pieceOf(tokens.slice(0, -1)).item);
      items.push(...group.items);
      position += group.length;
      // The `mutual` of the next group is the last token of this one's last piece.
      const next = pieces[position - 1]?.tokens.at(-1);
      if (group.length > 0 && isWord(next, "mutual")) pieces[--position] = pieceOf([next]);
    }
  }
  return items;
}

function isKeyword({ kind, text }: Token): boolean {
  return kind === "symbol" && DECLARATION_WORDS.has(text);
}

function isWord(token: Token | undefined, word: string): token is Token {
  return token?.kind === "name" && token.text === word;
}

function pieceOf(tokens: readonly Token[]): Piece {
  return { tokens, item: recovering(tokens, parseItem, "the next declaration") };
}

/**
 * What does not parse whole is cut again: at a record or a predicate, and at what starts a line and belongs to another
 * language. That is an error of its own, and not of the declaration before it.
 */
function piecesOf(text: string, tokens: readonly Token[]): Piece[] {
  const whole = pieceOf(tokens);
  if (whole.item.kind !== "broken") return [whole];
  const cuts: Token[][] = [];
  for (const [position, token] of tokens.entries()) {
    const isSoft =
      token.kind === "name" && SOFT_WORDS.has(token.text) && tokens[position + 1]?.kind === "name";
    const isForeign =
      (token.kind === "name" && FOREIGN_DECLARATIONS.has(token.text)) ||
      /^(?:\/[/*]|#)/.test(text.slice(token.start, token.start + 2));
    const starts =
      text[token.start - 1] === "\n" ? isSoft || isForeign : isSoft && isHeader(tokens, position);
    if (cuts.length === 0 || starts) cuts.push([token]);
    else cuts.at(-1)?.push(token);
  }
  return cuts.length === 1 ? [whole] : cuts.map(pieceOf);
}

/** Whether a word ends what is before it, and a name, parameters and `:=` follow. */
function isHeader(tokens: readonly Token[], position: number): boolean {
  const before = tokens[position - 1];
  if (before?.kind === "symbol" && !/^(?:[)\]}⟩‖⊤⊥]|end)$/.test(before.text)) return false;
  for (let [ahead, depth] = [position + 2, 0]; ahead < tokens.length; ahead++) {
    const { kind, text } = tokens[ahead] as Token;
    if (kind === "symbol" && (text === "(" || text === "[")) depth++;
    else if (depth === 0) return text === ":=";
    else if (kind === "symbol" && (text === ")" || text === "]")) depth--;
  }
  return false;
}

/**
 * The group whose members start at `from`, and how many pieces it takes. Its `end` is the one that is left over after
 * a member. If there is none, `mutual` is a name, unless it `isStray` as one.
 */
function groupAt(
  text: string,
  word: Token,
  pieces: readonly Piece[],
  from: number,
  isStray: boolean,
): { items: Item[]; length: number } | undefined {
  const members: (Member | Import | Broken)[] = [];
  for (let position = from; position < pieces.length; position++) {
    const { tokens, item } = pieces[position] as Piece;
    const opensNext = isWord(tokens.at(-1), "mutual");
    const own = opensNext ? tokens.slice(0, -1) : tokens;
    const closed =
      item.kind === "broken" ? recovering(own, closing(word), "the next declaration") : undefined;
    const length = members.length + 1;
    if (closed?.kind === "closing") return { items: groupOf([...members, closed.last], closed), length };
    members.push(item);
    const last = own.at(-1);
    if (closed !== undefined && last?.text === "end" && text[last.start - 1] === "\n")
      return { items: groupOf(members, word), length };
    if (opensNext) break;
  }
  if (!isStray) return undefined;
  const failure = new Failure("syntax", "this `mutual` has no `end` after its declarations", word);
  const { start, end } = word;
  return { items: [{ kind: "broken", keyword: "mutual", name: undefined, failure, start, end }], length: 0 };
}

type Closing = Span & Pick<Member, "steps"> & { readonly kind: "closing"; readonly last: Member | Import };

function closing(word: Token): (cursor: Cursor) => Closing {
  return (cursor) => {
    const last = parseItem(cursor);
    cursor.expect("end");
    return withSteps(cursor, { kind: "closing", last, ...cursor.since(word) });
  };
}

/** If one member is at fault, each is broken. */
function groupOf(
  items: readonly (Member | Import | Broken)[],
  { start, end, steps, notes = [] }: Span & Pick<Member, "steps" | "notes">,
): Item[] {
  const members = items.filter((item) => item.kind !== "import" && item.kind !== "broken");
  const [first] = members;
  const fault = (item: Member | Import | Broken): Failure | undefined => {
    if (item.kind === "broken") return item.failure;
    const isFit = item.kind === first?.kind && item.kind !== "type" && item.kind !== "prop";
    const message = !isFit
      ? "a `mutual` group is all of `data` and `record`, all of `def`, all of `theorem` or all of `inductive`"
      : item.steps && "the lemmas of a `mutual` group follow its `end`";
    return message === undefined ? undefined : new Failure("syntax", message, nameOf(item) ?? item);
  };
  const culprit = items.find((item) => fault(item) !== undefined);
  if (culprit === undefined && first !== undefined) {
    const group: Group = { kind: "mutual", name: first.name, groups: [], members, start, end };
    return [steps === undefined ? group : { ...group, steps, notes }];
  }
  return items.map((item): Broken => {
    const failure = fault(item) ?? failureOfPartner(nameOf(culprit)?.name ?? "", nameOf(item) ?? item);
    const keyword = item.kind === "broken" ? item.keyword : item.kind;
    return { kind: "broken", keyword, name: nameOf(item), failure, start: item.start, end: item.end };
  });
}

function nameOf(item: Item | undefined): Broken["name"] {
  return item?.kind === "import" ? undefined : item?.name;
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
      [DECLARATION_WORDS, SOFT_WORDS, FOREIGN_DECLARATIONS].some((words) => words.has(keyword.text)) &&
      second.kind === "name";
    const { start, end } = second;
    const name = named ? ({ kind: "name", name: second.text, start, end } as const) : undefined;
    const span = { start: from, end: tokens.at(-1)?.end ?? keyword.end };
    return { kind: "broken", keyword: keyword.text, name, failure, ...span };
  }
}
