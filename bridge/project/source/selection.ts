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

/** `T.c` and `f.equation` name `T` and `f` too. `e.f` and `{f := e}` also give `.f`, which any `T.f` or field may be. */
export function namesIn(text: string): Set<string> {
  const tokens = tokenize(text);
  return new Set(
    tokens.flatMap(({ kind, text: name }, position) => {
      const parts = kind === "name" ? name.split(".") : [];
      const [before, after] = [tokens[position - 1]?.text ?? "", tokens[position + 1]?.text];
      const isMember = before === "." || (/^(?:[{,]|with)$/.test(before) && after === ":=");
      const members = parts.slice(isMember ? 0 : 1).map((part) => `.${part}`);
      return [...parts.map((_, index) => parts.slice(0, index + 1).join(".")), ...members];
    }),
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
    const fields = members.flatMap((member) =>
      member.kind === "data" && member.isRecord ? member.constructors.flatMap(({ groups }) => groups) : [],
    );
    const isMember = [...declared, ...fields.flatMap(({ names }) => names)].some((name) =>
      needed.has(`.${name?.name.split(".").at(-1)}`),
    );
    const mayServe = members[0]?.kind === "theorem" && SELECTING.some((name) => needed.has(name));
    const isQualifier = item.name?.name.startsWith(QUALIFIER);
    if (
      !mayServe &&
      !isMember &&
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
