// A map whose keys are terms, up to bound names, abbreviations and embedded proofs.

import { at } from "./build.ts";
import { same } from "./compare.ts";
import { expose } from "./substitute.ts";
import { type Binding, isBinding, type Term } from "./term.ts";

function textHash(text: string): number {
  let hash = 0;
  for (let position = 0; position < text.length; position++)
    hash = (hash * 31 + text.charCodeAt(position)) | 0;
  return hash;
}

/** Under a binder, only so many nodes count for the hash, since what is found there cannot be remembered. */
const NODES_UNDER_A_BINDER = 32;

function headHash(term: Term): number {
  if (term.kind === "variable") return term.serial;
  return term.kind === "global"
    ? textHash(term.global.name)
    : term.kind === "construct"
      ? term.index
      : term.kind.length;
}

function mixed(hash: number, part: number): number {
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + part;
}

function hashUnder(binding: Binding): number {
  const [waiting, bound]: [Term[], Term[]] = [[binding], []];
  let hash = 0;
  for (let position = 0; position < Math.min(waiting.length, NODES_UNDER_A_BINDER); position++) {
    const given = at(waiting, position);
    if (given.sort === "proof") continue;
    const term = expose(given);
    hash = mixed(hash, bound.includes(term) ? 1 : headHash(term));
    if (isBinding(term)) bound.push(term.operands[0]);
    waiting.push(
      ...(isBinding(term)
        ? [term.operands[0].type, term.operands[1]]
        : term.operands.slice(0, NODES_UNDER_A_BINDER)),
    );
  }
  return hash;
}

/** Equal for terms that are the same. */
function hashOf(given: Term): number {
  if (given.sort === "proof") return 1;
  const term = expose(given);
  if (term.cachedHash !== 0) return term.cachedHash;
  let hash = headHash(term);
  let parts: readonly Term[] = term.operands;
  if (isBinding(term)) {
    const [bound, body] = term.operands;
    const isQuantifier = term.sort === "proposition" && bound.mode !== "proof";
    if (isQuantifier) hash = hashUnder(term);
    parts = bound.mode === "proof" ? [bound.type, body] : [bound.type];
  }
  for (const part of parts) hash = mixed(hash, hashOf(part));
  term.cachedHash = (hash & 0x3fffffff) | 0x20000000;
  return term.cachedHash;
}

/** The keys must have no unsolved types in them. */
export class TermMap<Value> {
  readonly #buckets = new Map<number, { key: Term; value: Value }[]>();

  get(key: Term): Value | undefined {
    return this.#buckets.get(hashOf(key))?.find((entry) => same(key, entry.key))?.value;
  }

  /** The key must be new. */
  add(key: Term, value: Value): Value {
    const bucket = this.#buckets.get(hashOf(key));
    if (bucket === undefined) this.#buckets.set(hashOf(key), [{ key, value }]);
    else bucket.push({ key, value });
    return value;
  }

  obtain(key: Term, make: () => Value): Value {
    return this.get(key) ?? this.add(key, make());
  }
}
