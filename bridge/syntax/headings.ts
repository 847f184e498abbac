// What a file declares, as a reader sees it: each name with its heading and the comment above it.

import type { Span } from "./source.ts";
import { constructorsOf, type Identifier, type Item, membersOf } from "./tree.ts";

export interface Heading {
  readonly name: Identifier;
  readonly kind: "def" | "theorem" | "type" | "prop" | "data" | "inductive" | "constructor" | "broken";
  /** The declaration, which for a constructor is its datatype. */
  readonly item: Item;
  /** For a constructor or a rule, the name of its datatype or predicate. */
  readonly owner?: string;
  /** The source, without a definition's body or a theorem's proof. */
  readonly text: string;
  readonly comment: string;
}

export function headingsOf(text: string, items: readonly Item[]): Heading[] {
  return items.flatMap(membersOf).flatMap((item): Heading[] => {
    if (item.kind === "import" || item.name === undefined) return [];
    const { name, kind } = item;
    const { end } =
      kind === "broken" ? name : "measure" in item ? (item.statement ?? item.groups.at(-1) ?? name) : item;
    const own = { name, kind, item, text: text.slice(item.start, end), comment: commentAbove(text, item) };
    if ((kind !== "data" || item.isRecord) && kind !== "inductive") return [own];
    const datatype = text.slice(item.start, (item.groups.at(-1) ?? name).end);
    const constructors = constructorsOf(item).map(
      (each): Heading => ({
        name: each.name,
        kind: "constructor",
        item,
        owner: name.name,
        text: `${datatype} := ${constructorsOf(item).length > 1 ? "… | " : ""}${text.slice(each.start, each.end)}`,
        comment: commentAbove(text, each) || own.comment,
      }),
    );
    return [own, ...constructors];
  });
}

/** The `--` lines that stand directly above something that starts its line, or follows a `|` that does. */
function commentAbove(text: string, { start }: Span): string {
  const lineStart = (offset: number): number => (offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1);
  const lines: string[] = [];
  let below = lineStart(start);
  if (!/^[\s|]*$/.test(text.slice(below, start))) return "";
  while (below > 0) {
    const above = lineStart(below - 1);
    const line = text.slice(above, below).trim();
    if (!line.startsWith("--")) break;
    lines.push(line.replace(/^--+ ?/, ""));
    below = above;
  }
  return lines.reverse().join("\n").trim();
}
