// What the names at a point of a file refer to. It goes by syntax alone, so it never waits for a proof.

import type { Heading } from "../../bridge/syntax/headings.ts";
import { type Token, tokenize } from "../../bridge/syntax/lexer.ts";
import { type Local, localsOf } from "../../bridge/syntax/locals.ts";
import type { Item } from "../../bridge/syntax/tree.ts";
import { LIBRARY_PREFIX, withoutPrefix } from "../../bridge/term/names.ts";
import type { Files } from "./files.ts";
import type { Text } from "./text.ts";

export interface Declared {
  readonly text: Text;
  readonly heading: Heading;
}

export type Referent = { readonly local: Local } | Declared;

/** The tokens of an item, with their offsets in the file. */
export function tokensOf(text: Text, item: Item): Token[] {
  return tokenize(text.slice(item)).map((token) => ({
    ...token,
    start: token.start + item.start,
    end: token.end + item.start,
  }));
}

/** The token under the cursor, or else a word that ends just before it. */
export function tokenAt(text: Text, offset: number): Token | undefined {
  const item = text.itemAt(offset);
  const near = (item ? tokensOf(text, item) : []).filter(
    ({ start, end }) => start <= offset && offset <= end,
  );
  return near.findLast(({ kind }) => kind !== "symbol") ?? near.find(({ end }) => offset < end);
}

/** The names that are visible in the declaration at an offset. */
export class VisibleNames {
  /** In order, so that a later one hides an earlier. */
  readonly declared: readonly Declared[];
  readonly #library: readonly Declared[];
  readonly #locals: readonly Local[];
  readonly #offset: number;

  constructor(files: Files, text: Text, offset: number) {
    const item = text.itemAt(offset);
    const all = (each: Text): Declared[] => each.headings.map((heading) => ({ text: each, heading }));
    const own = all(text).filter(({ heading }) => heading.item.start <= offset);
    this.#library = files.library.flatMap(all);
    this.declared = [...this.#library, ...files.importsOf(text, offset).flatMap(all), ...own];
    this.#offset = offset;
    const constructors = new Set(
      this.declared.flatMap(({ heading }) => (heading.kind === "constructor" ? spellingsOf(heading) : [])),
    );
    const locals =
      item === undefined || item.kind === "import" || item.kind === "broken" ? [] : localsOf(item);
    this.#locals = locals.filter(
      ({ name, doubt }) => doubt !== "constructor" || !constructors.has(name.name),
    );
  }

  /** The innermost last. */
  get locals(): Local[] {
    return this.#around(this.#offset);
  }

  referentOf({ text: name, start }: Token): Referent | undefined {
    const around = this.#around(start).filter((each) => each.name.name === name);
    const binder = this.#locals.find((each) => each.name.start === start);
    const candidates = [...around, ...(binder ? [binder] : [])];
    const local = candidates.findLast(({ doubt }) => doubt !== "ascription") ?? candidates[0];
    if (local !== undefined) return { local };
    const among = (all: readonly Declared[], wanted: string): Declared | undefined =>
      all.findLast(({ heading }) => spellingsOf(heading).includes(wanted));
    const find = (wanted: string): Declared | undefined =>
      among(this.declared, wanted) ??
      (wanted.startsWith(LIBRARY_PREFIX) ? among(this.#library, withoutPrefix(wanted)) : undefined);
    return find(name) ?? find(name.replace(/\.(?:equation|fuelled|step_\d+)$/, ""));
  }

  #around(offset: number): Local[] {
    return this.#locals
      .filter(({ sight }) => sight.start <= offset && offset <= sight.end)
      .sort((one, other) => one.name.start - other.name.start);
  }
}

function spellingsOf({ name, owner }: Heading): string[] {
  return owner === undefined ? [name.name] : [name.name, `${owner}.${name.name}`];
}
