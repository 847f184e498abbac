// Identifiers for a module: the user's own names wherever JavaScript allows them, and never two alike.

const RESERVED: ReadonlySet<string> = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield arguments eval undefined NaN Infinity globalThis
  any as asserts bigint boolean infer intrinsic keyof never number object readonly string symbol type unique unknown
  exports module require __proto__ __esModule
  Array ArrayLike Error Generator Iterable Iterator Number Object RangeError Record Symbol
  Boolean Function JSON Map Math Promise Reflect Set String TypeError WeakMap WeakSet`.split(/\s+/),
);

/** A name as an identifier or a property. `f'` becomes `f$`, and `Vec.get` becomes `Vec_get`. */
export function spelling(name: string): string {
  const characters = [...name].map((character) => {
    if (/\p{ID_Continue}/u.test(character)) return character;
    return character === "'"
      ? "$"
      : /[.#]/.test(character)
        ? "_"
        : `_${character.codePointAt(0)?.toString(16)}`;
  });
  const text = characters.join("");
  return /^[\p{ID_Start}_]/u.test(text) ? text : `_${text}`;
}

export function unique(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let suffix = 2; isTaken(name); suffix++) name = `${base}${/\d$/.test(base) ? "_" : ""}${suffix}`;
  return name;
}

export class Names {
  readonly #globals: Set<string>;
  /** The local names of the declaration that is being written. */
  readonly #locals = new Set<string>();
  #depth = 0;
  /** A later global must not be hidden by an earlier local. */
  readonly #everLocal = new Set<string>();

  constructor(taken: readonly string[]) {
    this.#globals = new Set(taken);
  }

  global(name: string): string {
    const chosen = this.#choose(name, this.#everLocal);
    this.#globals.add(chosen);
    return chosen;
  }

  /**
   * Local names. None is free again until the outermost `body` is done, so no two variables of a declaration are
   * alike, and code can be moved under a binder or out of a block without capture.
   */
  within<Result>(wanted: readonly string[], body: (names: readonly string[]) => Result): Result {
    const names = wanted.map((name) => {
      const chosen = this.#choose(name, this.#locals);
      this.#locals.add(chosen);
      this.#everLocal.add(chosen);
      return chosen;
    });
    this.#depth++;
    const result = body(names);
    if (--this.#depth === 0) this.#locals.clear();
    return result;
  }

  #choose(name: string, others: ReadonlySet<string>): string {
    const base = spelling(name);
    return unique(
      RESERVED.has(base) ? `${base}_` : base,
      (each) => this.#globals.has(each) || others.has(each),
    );
  }
}
