// What earlier runs found for the holes of one file, in `.ert-cache` beside it. Nothing in it is believed:
// the kernel checks a proof again, and a solver's answer is replayed or evaluated again.

import type { Name } from "../../../kernel/decode.ts";
import type { Solution } from "../../elaborate/proofs/templates.ts";
import { readBytes } from "../../host/files.ts";
import { pack, unpack } from "../../host/hashing.ts";
import { basename, dirname, join } from "../../host/paths.ts";
import { makeIgnoredFolder, writeAtomically } from "../../host/writing.ts";
import type { Answer } from "../../tactics/smt/query.ts";

export type CacheEntry =
  /** The record of a lemma, and which of its context it does not use. A module is named as it is from the file that has the hole. */
  | {
      readonly kind: "proof";
      readonly references: readonly Name[];
      readonly payload: Uint8Array;
      readonly unused: readonly number[];
    }
  /** Whether a goal that is owed to the choice of a type parameter has a proof. */
  | { readonly kind: "choice"; readonly holds: boolean }
  | { readonly kind: "consistency"; readonly isContradictory: boolean }
  /** The refinements that were inferred for a declaration. */
  | { readonly kind: "solution"; readonly solution: Solution }
  /** For a hole that was not filled: what the solver said, by the digest of each query. */
  | { readonly kind: "answers"; readonly answers: ReadonlyMap<string, Answer> };

const MOST_HIDDEN = 5000;

export class Cache {
  readonly #path: string | undefined;
  readonly #earlier: ReadonlyMap<string, CacheEntry>;
  readonly #current = new Map<string, CacheEntry>();

  /** With no file, nothing is kept. If `isFresh`, nothing is read. */
  constructor(file: string | undefined, isFresh: boolean) {
    this.#path = file && join(dirname(file), ".ert-cache", `${basename(file)}.cache`);
    this.#earlier = (this.#path === undefined || isFresh ? undefined : read(this.#path)) ?? new Map();
  }

  get(key: string): CacheEntry | undefined {
    return this.#earlier.get(key);
  }

  set(key: string, cached: CacheEntry): void {
    this.#current.set(key, cached);
  }

  /** Unused entries are dropped only if the file `isComplete`: an error may hide holes that come back once it is mended. */
  save(isComplete: boolean): void {
    const unused = [...this.#earlier].filter(([key]) => !this.#current.has(key));
    const hidden = isComplete ? [] : unused.slice(-MOST_HIDDEN);
    const all = new Map([...hidden, ...this.#current]);
    const isSame =
      all.size === this.#earlier.size && [...all].every(([key, cached]) => this.#earlier.get(key) === cached);
    if (this.#path === undefined || isSame) return;
    try {
      makeIgnoredFolder(dirname(this.#path));
      writeAtomically(this.#path, pack(all));
    } catch {
      // A cache that cannot be written costs only time.
    }
  }
}

function read(path: string): Map<string, CacheEntry> | undefined {
  try {
    const all = unpack(readBytes(path));
    return all instanceof Map ? all : undefined;
  } catch {
    return undefined;
  }
}
