// What the `f` of `e.f` refers to, and what may follow a dot. The type of `e` is known where the source writes it.

import type { Token } from "../../bridge/syntax/lexer.ts";
import { segmentsOf } from "../../bridge/syntax/notation.ts";
import type { Span } from "../../bridge/syntax/source.ts";
import type { Declared, Referent, VisibleNames } from "./names.ts";
import type { Text } from "./text.ts";

/** A field, or a function that can follow a dot. */
export interface Member extends Declared {
  readonly label: string;
  readonly isField: boolean;
  /** The name of its type or result, if that is written. */
  readonly result: string | undefined;
}

/** The `T` of `T A` or of `{x: T A | φ}`. */
function formerIn(written: string): string | undefined {
  return /^(?:[\s(]|\{[^:]*:)*([\p{L}_][\p{L}\p{N}_'.]*)/u.exec(written)?.[1];
}

/** The fields come last, and before them the functions `T.f`, since a later one hides an earlier. */
export function membersOf({ declared }: VisibleNames, type: string | undefined): Member[] {
  const [plain, qualified, fields]: [Member[], Member[], Member[]] = [[], [], []];
  for (const { text, heading } of declared) {
    const { item, name, kind } = heading;
    const formerOf = (span: Span | undefined): string | undefined => span && formerIn(text.slice(span));
    if (kind === "data" && item.kind === "data" && item.constructors.length === 1) {
      for (const group of (type ?? name.name) === name.name
        ? item.constructors.flatMap(({ groups }) => groups)
        : [])
        for (const own of group.names) {
          const shown = {
            name: own,
            kind,
            item,
            text: `${name.name}.${own.name} : ${text.slice(group.type ?? own)}`,
            comment: "",
          };
          fields.push({ text, heading: shown, label: own.name, isField: true, result: formerOf(group.type) });
        }
    } else if (item.kind === "def" || item.kind === "prop") {
      const [owner, label = owner ?? ""] = name.name.split(/\.(?=[^.]*$)/);
      const member = {
        text,
        heading,
        label,
        isField: false,
        result: item.kind === "def" ? formerOf(item.statement) : undefined,
      };
      if (owner !== name.name && owner === (type ?? owner)) qualified.push(member);
      else if (
        owner === name.name &&
        item.groups.some((group) => formerOf(group.type) === (type ?? formerOf(group.type)))
      )
        plain.push(member);
    }
  }
  return [...plain, ...qualified, ...fields];
}

/** The name of the type of `x.f.g`, as far as the source writes it. A declaration that does not parse is searched as text. */
export function typeOfPath(
  visible: VisibleNames,
  text: Text,
  path: string,
  offset: number,
): string | undefined {
  const [root = "", ...labels] = path.split(".");
  const written = visible.locals.findLast(({ name }) => name.name === root)?.type;
  const before = text.slice({ start: text.itemAt(offset)?.start ?? offset, end: offset });
  const group = [...before.matchAll(/[({]([^(){}:]*):(?=([^)]*))/g)].findLast(([, names]) =>
    names?.split(/\s+/).includes(root),
  );
  const start = formerIn(typeof written === "object" ? text.slice(written) : (group?.[2] ?? ""));
  return labels.reduce<string | undefined>(
    (type, label) => membersOf(visible, type).findLast((each) => each.label === label)?.result,
    start,
  );
}

/** The part of a dotted name that is at an offset, and what it refers to. */
export function referenceAt(
  visible: VisibleNames,
  text: Text,
  whole: Token,
  offset: number,
): { token: Token; referent: Referent | undefined } {
  const segments = segmentsOf({ ...whole, kind: "name", name: whole.text });
  const upTo = (count: number): Token => ({
    ...whole,
    text: whole.text.split(".", count).join("."),
    end: segments[count - 1]?.end ?? whole.start,
  });
  const before = text.slice({ start: Math.max(0, whole.start - 200), end: whole.start });
  const isField =
    /(?:[{,]|\bwith)\s*$/.test(before) &&
    /^\s*:=/.test(text.slice({ start: whole.end, end: whole.end + 20 }));
  const isMember = isField || /[^.]\.$/.test(before);
  const known = isMember
    ? 0
    : segments.findLastIndex((_, index) => visible.referentOf(upTo(index + 1)) !== undefined) + 1;
  const position = Math.max(
    0,
    segments.findIndex(({ end }) => offset <= end),
  );
  const segment = segments[position];
  if (segment === undefined || position < known || (known === 0 && !isMember)) {
    const token = known === 0 || known === segments.length ? whole : upTo(known);
    return { token, referent: visible.referentOf(token) };
  }
  const type = isMember ? undefined : typeOfPath(visible, text, upTo(position).text, offset);
  const among = (own: string | undefined): Member | undefined =>
    membersOf(visible, own).findLast(({ label }) => label === segment.name);
  return { token: { ...whole, ...segment, text: segment.name }, referent: among(type) ?? among(undefined) };
}
