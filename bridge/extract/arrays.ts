// The support for the library's arrays. Text in ‹ › is for TypeScript alone.

export const ARRAY_SOURCES = {
  Version: `/**
 * A persistent array. Its versions share one store, which holds the elements of the one that was used last. Each
 * other version knows a neighbour that is closer to that one, and the one element in which they differ. The store
 * may have elements past the length of a version, which later ones have pushed.
 */
class Version‹<A>› {
  ‹readonly ›length‹: number›;
  ‹private ›store‹: { readonly items: A[]; spent: number }›;
  ‹private ›change‹: { next: Version<A>; readonly index: number; value: A } | undefined›;

  constructor(items‹: A[]›, store = { items, spent: 0 }, length = items.length) {
    this.length = length;
    this.store = store;
    this.change = undefined;
  }

  get(index‹: number›)‹: A› {
    if (this.change !== undefined) this.restore();
    return this.store.items[index]‹ as A›;
  }

  with(index‹: number›, value‹: A›)‹: Version<A>› {
    // Callers can reach this method, and a write past the end would change the store of other versions.
    if (index >>> 0 !== index || index >= this.length) throw new RangeError("with: the index is out of bounds");
    return this.written(index, value);
  }

  pushed(value‹: A›)‹: Version<A>› {
    return this.written(this.length, value);
  }

  [Symbol.iterator]()‹: Iterator<A>› {
    if (this.change !== undefined) this.restore();
    return this.store.items.slice(0, this.length).values();
  }

  ‹private ›written(index‹: number›, value‹: A›)‹: Version<A>› {
    const old = this.get(index);
    const isParting = this.spend(1);
    const store = isParting ? { items: this.store.items.slice(0, this.length), spent: 0 } : this.store;
    const next = new Version(store.items, store, Math.max(this.length, index + 1));
    if (!isParting) this.change = { next, index, value: index < store.items.length ? old : value };
    store.items[index] = value;
    return next;
  }

  /**
   * Whether writing and undoing have now cost as much as a copy. Then one is made: else versions that are used in
   * turn would undo each other for ever, and an old one would keep every later write alive.
   */
  ‹private ›spend(steps‹: number›)‹: boolean› {
    const { store } = this;
    store.spent = store.spent + steps > store.items.length ? 0 : store.spent + steps;
    return store.spent === 0;
  }

  ‹private ›restore()‹: void› {
    const path‹: Version<A>[]› = [];
    let holder‹: Version<A>› = this;
    for (; holder.change !== undefined; holder = holder.change.next) path.push(holder);
    const isParting = holder.spend(path.length);
    this.store = isParting ? { items: holder.store.items.slice(), spent: 0 } : holder.store;
    const { items } = this.store;
    for (const version of path.reverse()) {
      const change = version.change‹!›;
      const old = items[change.index]‹ as A›;
      items[change.index] = change.value;
      if (!isParting || change.next !== holder) change.next.change = change;
      change.next = version;
      change.value = old;
    }
    this.change = undefined;
  }
}`,
  getElement: `function getElement‹<A>›(array‹: @Array<A>›, index‹: bigint›)‹: A› {
  return array instanceof Version ? array.get(Number(index)) : ‹(›array[Number(index)]‹ as A)›;
}`,
  setElement: `/** A plain array is the caller's, so it is copied. */
function setElement‹<A>›(array‹: @Array<A>›, index‹: bigint›, value‹: A›)‹: @Array<A>› {
  return (array instanceof Version ? array : new Version([...array])).with(Number(index), value);
}`,
  swapElements: `function swapElements‹<A>›(array‹: @Array<A>›, i‹: bigint›, j‹: bigint›)‹: @Array<A>› {
  const first = getElement(array, i);
  return setElement(setElement(array, i, getElement(array, j)), j, first);
}`,
  pushElement: `function pushElement‹<A>›(array‹: @Array<A>›, value‹: A›)‹: @Array<A>› {
  allowedSize(BigInt(array.length + 1));
  return (array instanceof Version ? array : new Version([...array])).pushed(value);
}`,
  joinArrays: `/** A few elements are pushed, so that a loop which adds to the end does not copy what it has each time. */
function joinArrays‹<A>›(first‹: @Array<A>›, second‹: @Array<A>›)‹: @Array<A>› {
  allowedSize(BigInt(first.length + second.length));
  const added = [...second];
  if (added.length * 8 > first.length) return new Version([...first].concat(added));
  return added.reduce‹<@Array<A>>›((array, value) => pushElement(array, value), first);
}`,
  sliceArray: `function sliceArray‹<A>›(array‹: @Array<A>›, start‹: bigint›, end‹: bigint›)‹: @Array<A>› {
  const items‹: A[]› = [];
  for (let index = start; index < end && index < array.length; index++) items.push(getElement(array, index));
  return new Version(items);
}`,
  sizeOf: `function sizeOf‹<A>›(array‹: @Array<A>›)‹: bigint› {
  return BigInt(array.length);
}`,
  allowedSize: `/** A larger array could end the process, with no error to catch. */
function allowedSize(size‹: bigint›)‹: number› {
  if (size > 2n ** 25n) throw new RangeError("an array is made with at most 33554432 elements");
  return Number(size);
}`,
  filled: `function filled‹<A>›(size‹: bigint›, value‹: A›)‹: @Array<A>› {
  return new Version(new Array‹<A>›(allowedSize(size)).fill(value));
}`,
  tabulated: `function tabulated‹<A>›(size‹: bigint›, element‹: (index: bigint) => A›)‹: @Array<A>› {
  const items‹: A[]› = [];
  for (const length = allowedSize(size); items.length < length; ) items.push(element(BigInt(items.length)));
  return new Version(items);
}`,
  tabulatedDeep: `function* tabulatedDeep‹<A>›(size‹: bigint›, element‹: (index: bigint) => A›)‹: Deep<@Array<A>>› {
  const items‹: A[]› = [];
  for (const length = allowedSize(size); items.length < length; )
    items.push((yield invoked(element, BigInt(items.length))).value‹ as A›);
  return new Version(items);
}`,
  arrayOfList: `function arrayOfList‹<A>›(list‹: @List<A>›)‹: @Array<A>› {
  return new Version(toArray(list));
}`,
  listOfArray: `function listOfArray‹<A>›(array‹: @Array<A>›)‹: @List<A>› {
  return fromArray([...array]);
}`,
  elementAt: `function elementAt‹<A>›(array‹: @Array<A>›, index‹: bigint›)‹: A› {
  if (index < 0n || index >= array.length) throw new RangeError("elementAt: the index is out of bounds");
  return getElement(array, index);
}`,
} as const;
