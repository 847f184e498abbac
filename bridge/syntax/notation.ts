// The parts of the parser for `e.f`, `a[i]` and chained comparisons.

import { obtain } from "../term/memo.ts";
import type { Cursor } from "./cursor.ts";
import { fail } from "./failure.ts";
import type { Expression, Form, Identifier, Operator } from "./tree.ts";

/** `a.b.c` as `a`, `b` and `c`. */
export function segmentsOf({ name, start, end }: Identifier): Identifier[] {
  let offset = start;
  return name.split(".").map((segment) => {
    const span = { start: Math.min(offset, end), end: Math.min(offset + segment.length, end) };
    offset += segment.length + 1;
    return { kind: "name", name: segment, ...span };
  });
}

export function projected(subject: Expression, fields: readonly Identifier[]): Expression {
  return fields.reduce<Expression>(
    (inner, field) => ({ kind: "projection", subject: inner, field, start: inner.start, end: field.end }),
    subject,
  );
}

/** The `[i]` of `a[i]`, which only types can tell from a list that is an argument. */
export function isAttached(part: Expression): part is Form<"brackets"> {
  return part.kind === "brackets" && part.isAttached === true;
}

/** Atoms in a row, with every attached `[i]` taken for an index. */
export function indexed(atoms: readonly Expression[]): Expression[] {
  const result: Expression[] = [];
  for (const atom of atoms) {
    const [position] = isAttached(atom) ? atom.items : [];
    const subject = position && result.pop();
    result.push(subject ? { kind: "index", subject, position, start: subject.start, end: atom.end } : atom);
  }
  return result;
}

/** An atom, and each `[i]` and `.f` that follows it with no space. Brackets before a `.f` are surely indices. */
export function withSuffixes(cursor: Cursor, atom: () => Expression): Expression[] {
  let atoms = [atom()];
  for (let last = atoms.at(-1); last !== undefined; last = atoms.at(-1)) {
    if (cursor.peek().start !== cursor.peek(-1).end || last.kind === "ghost") break;
    if (cursor.accept(".")) {
      const { kind, text, start, end } = cursor.peek();
      if (kind === "numeral" && last.kind === "numeral") fail("syntax", cursor.peek(-1), "numbers are whole");
      if (kind !== "name" && kind !== "numeral") cursor.unexpected("the name of a field");
      cursor.advance();
      const fields = segmentsOf({ kind: "name", name: text, start, end });
      atoms = indexed(atoms).map((subject) => projected(subject, fields));
    } else if (cursor.at("[") && last.kind !== "numeral") {
      const next = atom();
      const isIndex = next.kind === "brackets" && next.items.length === 1;
      atoms.push(isIndex ? { ...next, isAttached: true } : next);
    } else break;
  }
  return atoms;
}

type Fields = Form<"record">["fields"];

/** `{r with a.b := e}` is `{r with a := {r.a with b := e}}`, if `r` is a name, which costs nothing to repeat. */
export function nestedFields(base: Expression, fields: Fields): Fields {
  if (!isPath(base)) return fields;
  const inner = new Map<string, { name: Identifier; fields: Fields[number][] }>();
  const own = fields.filter(({ name, value }) => {
    const [first, second] = segmentsOf(name);
    if (first === undefined || second === undefined) return true;
    const rest = { ...name, name: name.name.slice(first.name.length + 1), start: second.start };
    obtain(inner, first.name, () => ({ name: first, fields: [] })).fields.push({ name: rest, value });
    return false;
  });
  const updates = [...inner.values()].map(({ name, fields: parts }) => {
    const [subject, end] = [projected(base, [name]), parts.at(-1)?.value.end ?? name.end];
    const value = {
      kind: "record",
      base: subject,
      fields: nestedFields(subject, parts),
      start: name.start,
      end,
    } as const;
    return { name, value };
  });
  return [...own, ...updates];
}

function isPath(part: Expression): boolean {
  return part.kind === "name" || (part.kind === "projection" && isPath(part.subject));
}

const CHAINS: readonly (readonly Operator[])[] = [
  ["=", "<", "≤"],
  ["=", ">", "≥"],
];

/** Whether comparisons in a row say something of their two ends. */
export function isChain(operators: ReadonlySet<Operator>): boolean {
  return CHAINS.some((chain) => [...operators].every((each) => chain.includes(each)));
}

/** `a ≤ b < c` is `a ≤ b ∧ b < c`. */
export function conjoined(comparisons: readonly Expression[]): Expression {
  return comparisons.reduceRight((right, left) => ({
    kind: "binary",
    operator: "∧",
    left,
    right,
    start: left.start,
    end: right.end,
  }));
}
