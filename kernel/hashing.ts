// A hash table for millions of items. It only proposes candidates: the caller says which one is right.

export function mix(hash: number, number: number): number {
  const product = Math.imul(Math.imul(hash, 0x2c1b3c6d) + number, 0x297a2d39);
  return product ^ (product >>> 15);
}

export class HashTable<Item> {
  readonly #items: Item[] = [];
  /** Pairs of a hash made odd and a position in `#items`, probed linearly. Half at least are vacant: 0, 0. */
  #cells = new Int32Array(256);
  readonly #onCollision: (() => void) | undefined;

  constructor(onCollision?: () => void) {
    this.#onCollision = onCollision;
  }

  find(hash: number, isWanted: (item: Item) => boolean): Item | undefined {
    const cells = this.#cells;
    for (let cell = hash & (cells.length - 2); cells[cell] !== 0; cell = (cell + 2) & (cells.length - 2)) {
      const item = cells[cell] === (hash | 1) ? this.#items[cells[cell + 1] ?? 0] : undefined;
      if (item !== undefined && isWanted(item)) return item;
      this.#onCollision?.();
    }
    return undefined;
  }

  add(hash: number, item: Item): Item {
    const cells = this.#cells;
    this.#place(hash | 1, this.#items.length);
    if (4 * this.#items.push(item) < cells.length) return item;
    this.#cells = new Int32Array(2 * cells.length);
    for (let cell = 0; cell < cells.length; cell += 2) {
      if (cells[cell] !== 0) this.#place(cells[cell] ?? 0, cells[cell + 1] ?? 0);
    }
    return item;
  }

  #place(hash: number, position: number): void {
    const cells = this.#cells;
    let cell = hash & (cells.length - 2);
    while (cells[cell] !== 0) cell = (cell + 2) & (cells.length - 2);
    cells[cell] = hash;
    cells[cell + 1] = position;
  }
}
