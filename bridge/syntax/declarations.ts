// Parses one declaration, or an import.

import { FOREIGN_DECLARATIONS } from "./advice.ts";
import type { Cursor } from "./cursor.ts";
import { ExpressionParser } from "./expressions.ts";
import type { Span } from "./source.ts";
import type { Attribute, Definition, Header, Import, Member } from "./tree.ts";

export function parseItem(cursor: Cursor): Member | Import {
  const head = cursor.at("@[") ? attributed(cursor) : bareItem(cursor);
  return head.kind === "import" ? head : withSteps(cursor, head);
}

/** Adds the lemmas after `with`, if there are any. */
export function withSteps<Head extends Span>(cursor: Cursor, head: Head): Head {
  if (!cursor.at("with")) return head;
  const [steps, notes]: [Definition[], string[]] = [[], []];
  while (cursor.at("with")) {
    const start = cursor.advance();
    if (cursor.peek().text === "inferred" && cursor.peek(1).kind === "string") {
      cursor.advance();
      while (cursor.peek().kind === "string") notes.push(cursor.advance().text);
    } else steps.push(new ExpressionParser(cursor).definition("theorem", start));
  }
  return { ...head, steps, notes, ...cursor.since(head) };
}

function attributed(cursor: Cursor): Member | Import {
  const [{ start }, attributes] = [cursor.peek(), [] as Attribute[]];
  while (cursor.accept("@[")) {
    const [word, patterns] = [cursor.identifier(), [] as Attribute["patterns"][number][]];
    while (patterns.length === 0 ? !cursor.at("]") : cursor.accept(","))
      patterns.push(new ExpressionParser(cursor).expression());
    cursor.expect("]", "to close the attribute");
    attributes.push({ word, patterns });
  }
  const head = cursor.at("import") ? cursor.refuse("an import has no attributes") : bareItem(cursor);
  return head.kind === "import" ? head : { ...head, attributes, start };
}

function bareItem(cursor: Cursor): Member | Import {
  const parser = new ExpressionParser(cursor);
  const start = cursor.peek();
  if (cursor.accept("def")) return parser.definition("def", start);
  if (cursor.accept("theorem")) return parser.definition("theorem", start);
  if (cursor.accept("import")) {
    if (cursor.peek().kind !== "string") cursor.unexpected("a path in double quotes");
    return { kind: "import", path: cursor.advance().text, ...cursor.since(start) };
  }
  const word = start.kind === "string" ? "" : start.text;
  const kind = (["type", "prop", "data", "record", "inductive"] as const).find((each) => each === word);
  const foreign = FOREIGN_DECLARATIONS.get(word);
  if (foreign !== undefined) cursor.refuse(`\`${word}\` starts no declaration`, "", foreign);
  if (kind === undefined)
    cursor.unexpected(
      "`def`, `theorem`, `type`, `prop`, `data`, `record`, `inductive`, `mutual` or `import`",
    );
  cursor.advance();
  const header = { name: cursor.identifier(), groups: parser.groups() };
  if (kind === "inductive" && !cursor.at(":=")) cursor.refuse("expected `:=`", "", ON_INDUCTIVE);
  cursor.expect(":=");
  switch (kind) {
    case "type":
    case "prop":
      return { kind, ...header, body: parser.expression(), ...cursor.since(start) };
    case "record": {
      const [first, groups] = [cursor.peek(), parser.groups()];
      if (groups.length === 0) cursor.unexpected("a field, as in `(balance: Nat)`");
      const constructors = [{ name: header.name, groups, ...cursor.since(first) }];
      return { kind: "data", isRecord: true, ...header, constructors, ...cursor.since(start) };
    }
    case "data":
      return { kind, ...header, constructors: cases(cursor, () => ({})), ...cursor.since(start) };
    case "inductive": {
      const rules = cases(cursor, () => {
        if (!cursor.accept(":")) cursor.refuse("expected `:` and what this rule concludes", "", ON_INDUCTIVE);
        return { conclusion: parser.expression() };
      });
      return { kind, ...header, rules, ...cursor.since(start) };
    }
  }
}

const ON_INDUCTIVE =
  "a predicate is `inductive Even (n: Nat) := | zero : Even 0 | …`; for a type write `data`, as in `data Colour := red | green`";

/** The constructors of a datatype, or the rules of a predicate. */
function cases<Rest>(cursor: Cursor, rest: () => Rest): (Header & Rest)[] {
  const all: (Header & Rest)[] = [];
  while (cursor.accept("|") || (all.length === 0 && cursor.peek().kind !== "end" && !cursor.at("end"))) {
    const name = cursor.identifier();
    all.push({ name, groups: new ExpressionParser(cursor).groups(), ...rest(), ...cursor.since(name) });
  }
  return all;
}
