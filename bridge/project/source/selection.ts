// Which of a file's declarations some names may need, judged by the words in their text.

import { tokenize } from "../../syntax/lexer.ts";
import { constructorsOf, type Item, membersOf } from "../../syntax/tree.ts";
import { TACTICS } from "../../tactics/registry.ts";
import { LIBRARY_PREFIX } from "../../term/names.ts";
import { isRule } from "../proving/attributes.ts";
import { QUALIFIER } from "../proving/refinements.ts";

/** The spellings of the tactics that may use any earlier theorem. */
const SELECTING = TACTICS.flatMap(({ name, loadSelector }) =>
  loadSelector ? [name, LIBRARY_PREFIX + name] : [],
);

/** `T.c` and `f.equation` name `T` and `f` too. */
export function namesIn(text: string): Set<string> {
  const names = tokenize(text).filter(({ kind }) => kind === "name");
  return new Set(
    names.flatMap(({ text: name }) =>
      name.split(".").map((_, index, parts) => parts.slice(0, index + 1).join(".")),
    ),
  );
}

export function select(text: string, items: readonly Item[], wanted: ReadonlySet<string>): Item[] {
  const needed = new Set(wanted);
  let isBeforeWanted = items
    .flatMap(membersOf)
    .every((item) => item.kind === "import" || !wanted.has(item.name?.name ?? ""));
  const isNeeded = (item: Item): boolean => {
    if (item.kind === "import") return true;
    const members = membersOf(item);
    const declared = members.flatMap((member) => [member, ...constructorsOf(member)]).map(({ name }) => name);
    const mayServe = members[0]?.kind === "theorem" && SELECTING.some((name) => needed.has(name));
    const isQualifier = item.name?.name.startsWith(QUALIFIER);
    if (
      !mayServe &&
      !isQualifier &&
      !(isRule(item) && isBeforeWanted) &&
      !declared.some((name) => name !== undefined && needed.has(name.name))
    )
      return false;
    isBeforeWanted = true;
    for (const name of namesIn(text.slice(item.start, item.end))) needed.add(name);
    return true;
  };
  return items.toReversed().filter(isNeeded).reverse();
}
