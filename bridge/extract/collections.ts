// The support for dictionaries, sets and maps. A dictionary is a function to keys, and a set or a map is a persistent
// tree in the order of those keys. Text in ‹ › is for TypeScript alone.

/** The names that `COLLECTION_SOURCES` declare besides their own. */
// biome-ignore format: a list
export const COLLECTION_NAMES: readonly string[] = [
  "OrderKey", "TreeEntry", "TreeNode", "Collection", "treeSize", "treeNode", "treeBalanced", "treeChanged",
];

/** The members of the types that callers see. JavaScript's own `Set` and `Map` have them too. */
export function collectionInterface(key: string, value: string | undefined): string {
  const members = [
    "readonly size: number",
    `has(key: ${key}): boolean`,
    ...(value === undefined
      ? []
      : [
          `get(key: ${key}): ${value} | undefined`,
          `keys(): Iterable<${key}>`,
          `values(): Iterable<${value}>`,
        ]),
    `[Symbol.iterator](): Iterator<${value === undefined ? key : `readonly [${key}, ${value}]`}>`,
  ];
  return `{\n${members.map((each) => `  ${each};\n`).join("")}}`;
}

export const COLLECTION_SOURCES = {
  compareKeys: `‹type OrderKey = bigint | number | string | boolean | readonly OrderKey[];

›/** Arrays are in lexicographic order, and keys of different kinds in that of the kinds' names. No depth takes stack. */
function compareKeys(first‹: OrderKey›, second‹: OrderKey›)‹: number› {
  let waiting‹: OrderKey[] | undefined›;
  for (let a = first, b = second; ; b = waiting.pop()‹!›, a = waiting.pop()‹!›) {
    if (a === b) {
    } else if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
    else if (Array.isArray(a) && Array.isArray(b)) {
      (waiting ??= []).push(a.length, b.length);
      for (let index = Math.min(a.length, b.length); index-- > 0; ) waiting.push(a[index], b[index]);
    } else if (typeof a !== "object" && (a < b || a > b)) return a < b ? -1 : 1;
    else throw new TypeError("a key is a bigint, a string, a boolean, a number other than NaN, or an array of keys");
    if (!waiting?.length) return 0;
  }
}`,
  ownKey: `function ownKey(value‹: bigint | string›)‹: bigint | string› {
  return value;
}`,
  keyBy: `function keyBy‹<A>›(order‹: @Ord<A>›, value‹: A›)‹: OrderKey› {
  return order(value);
}`,
  compareBy: `function compareBy‹<A>›(order‹: @Ord<A>›, a‹: A›, b‹: A›)‹: number› {
  return a === b ? 0 : compareKeys(order(a), order(b));
}`,
  treeOf: `‹interface TreeEntry<K, V> {
  readonly key: OrderKey;
  readonly item: K;
  readonly value: V;
}

/** Neither side of a node has more than three times the entries of the other, unless the two have just one. */
type TreeNode<K, V> =
  | { readonly entry: TreeEntry<K, V>; readonly left: TreeNode<K, V>; readonly right: TreeNode<K, V>; readonly size: number }
  | undefined;

›function treeSize‹<K, V>›(tree‹: TreeNode<K, V>›)‹: number› {
  return tree === undefined ? 0 : tree.size;
}

function treeNode‹<K, V>›(left‹: TreeNode<K, V>›, entry‹: TreeEntry<K, V>›, right‹: TreeNode<K, V>›)‹: TreeNode<K, V>› {
  return { entry, left, right, size: treeSize(left) + treeSize(right) + 1 };
}

/** For sides that were in balance before one of them gained or lost an entry. */
function treeBalanced‹<K, V>›(left‹: TreeNode<K, V>›, entry‹: TreeEntry<K, V>›, right‹: TreeNode<K, V>›)‹: TreeNode<K, V>› {
  if (right !== undefined && right.size > Math.max(1, 3 * treeSize(left))) {
    const inner = right.left;
    return inner === undefined || inner.size < 2 * treeSize(right.right)
      ? treeNode(treeNode(left, entry, inner), right.entry, right.right)
      : treeNode(treeNode(left, entry, inner.left), inner.entry, treeNode(inner.right, right.entry, right.right));
  }
  if (left !== undefined && left.size > Math.max(1, 3 * treeSize(right))) {
    const inner = left.right;
    return inner === undefined || inner.size < 2 * treeSize(left.left)
      ? treeNode(left.left, left.entry, treeNode(inner, entry, right))
      : treeNode(treeNode(left.left, left.entry, inner.left), inner.entry, treeNode(inner.right, entry, right));
  }
  return treeNode(left, entry, right);
}

/** With this entry at a key, or with none. */
function treeChanged‹<K, V>›(tree‹: TreeNode<K, V>›, key‹: OrderKey›, entry‹?: TreeEntry<K, V>›)‹: TreeNode<K, V>› {
  if (tree === undefined) return entry && treeNode(undefined, entry, undefined);
  const { left, right } = tree;
  const order = compareKeys(key, tree.entry.key);
  if (order < 0) return treeBalanced(treeChanged(left, key, entry), tree.entry, right);
  if (order > 0) return treeBalanced(left, tree.entry, treeChanged(right, key, entry));
  if (entry !== undefined) return treeNode(left, entry, right);
  if (right === undefined) return left;
  let least = right;
  while (least.left !== undefined) least = least.left;
  return treeBalanced(left, least.entry, treeChanged(right, least.entry.key));
}

/** A map, or a set, whose values are null. It never changes. */
class Collection‹<K, V>› {
  ‹readonly ›order‹: @Ord<K>›;
  ‹readonly ›isMap‹: boolean›;
  ‹private readonly ›root‹: TreeNode<K, V>›;

  constructor(order‹: @Ord<K>›, isMap‹: boolean›, root‹?: TreeNode<K, V>›) {
    this.order = order;
    this.isMap = isMap;
    this.root = root;
  }

  get size()‹: number› {
    return treeSize(this.root);
  }

  find(key‹: OrderKey›)‹: TreeEntry<K, V> | undefined› {
    for (let tree = this.root; tree !== undefined; ) {
      const order = compareKeys(key, tree.entry.key);
      if (order === 0) return tree.entry;
      tree = order < 0 ? tree.left : tree.right;
    }
    return undefined;
  }

  changed(key‹: OrderKey›, entry‹?: TreeEntry<K, V>›)‹: Collection<K, V>› {
    return new Collection(this.order, this.isMap, treeChanged(this.root, key, entry));
  }

  with(item‹: K›, value‹: V›)‹: Collection<K, V>› {
    const key = this.order(item);
    return this.changed(key, { key, item, value });
  }

  /** Something for each entry, in the order of the keys. */
  listed‹<A>›(shown‹: (entry: TreeEntry<K, V>) => A›, tree = this.root, items‹: A[]› = [])‹: A[]› {
    if (tree === undefined) return items;
    if (tree.left !== undefined) this.listed(shown, tree.left, items);
    items.push(shown(tree.entry));
    return tree.right === undefined ? items : this.listed(shown, tree.right, items);
  }

  has(item‹: K›)‹: boolean› {
    return this.find(this.order(item)) !== undefined;
  }

  get(item‹: K›)‹: V | undefined› {
    return this.find(this.order(item))?.value;
  }

  keys()‹: K[]› {
    return this.listed(({ item }) => item);
  }

  values()‹: V[]› {
    return this.listed(({ value }) => value);
  }

  /** A set's members, or a map's pairs. */
  [Symbol.iterator]()‹: Iterator<never>› {
    return this.listed(({ item, value }) => ‹(›this.isMap ? [item, value] : item‹) as never›).values();
  }
}

/** Whatever a caller passes for a set or a map has become one of these at the boundary. */
function treeOf‹<K, V = null>›(collection‹: { has(key: K): boolean; get?(key: K): V | undefined }›)‹: Collection<K, V>› {
  return collection‹ as Collection<K, V>›;
}`,
  emptySet: `function emptySet‹<A>›(order‹: @Ord<A>›)‹: @Set<A>› {
  return treeOf(new Collection‹<A, null>›(order, false));
}`,
  emptyMap: `function emptyMap‹<K, V>›(order‹: @Ord<K>›)‹: @Map<K, V>› {
  return treeOf(new Collection‹<K, V>›(order, true));
}`,
  hasKey: `function hasKey‹<K, V = null>›(collection‹: { has(key: K): boolean; get?(key: K): V | undefined }›, item‹: K›)‹: boolean› {
  return collection.has(item);
}`,
  countOf: `function countOf‹<K, V = null>›(collection‹: { readonly size: number; has(key: K): boolean; get?(key: K): V | undefined }›)‹: bigint› {
  return BigInt(collection.size);
}`,
  withMember: `function withMember‹<A>›(set‹: @Set<A>›, item‹: A›)‹: @Set<A>› {
  return treeOf(set).with(item, null);
}`,
  withEntry: `function withEntry‹<K, V>›(map‹: @Map<K, V>›, item‹: K›, value‹: V›)‹: @Map<K, V>› {
  return treeOf‹<K, V>›(map).with(item, value);
}`,
  withoutKey: `function withoutKey‹<K, V = null>›(collection‹: { has(key: K): boolean; get?(key: K): V | undefined }›, item‹: K›)‹: Collection<K, V>› {
  const tree = treeOf‹<K, V>›(collection);
  return tree.changed(tree.order(item));
}`,
  optionAt: `function optionAt‹<K, V>›(map‹: @Map<K, V>›, item‹: K›)‹: @Option<V>› {
  const tree = treeOf‹<K, V>›(map);
  const entry = tree.find(tree.order(item));
  return entry === undefined ? { tag: "none" } : { tag: "some", value: entry.value };
}`,
  valueAt: `function valueAt‹<K, V>›(map‹: @Map<K, V>›, item‹: K›)‹: V› {
  const found = optionAt(map, item);
  return found.tag === "some" ? found.value : unreachable();
}`,
  keysOf: `function keysOf‹<K, V = null>›(collection‹: { has(key: K): boolean; get?(key: K): V | undefined }›)‹: @List<K>› {
  return fromArray(treeOf‹<K, V>›(collection).keys());
}`,
  valuesOf: `function valuesOf‹<K, V>›(map‹: @Map<K, V>›)‹: @List<V>› {
  return fromArray([...map.values()]);
}`,
  pairsOf: `function pairsOf‹<K, V>›(map‹: @Map<K, V>›)‹: @List<readonly [K, V]>› {
  return fromArray([...map]);
}`,
  treeEdited: `/** Puts in or takes out each member of \`source\` that passes a test, in a logarithmic time each. */
function treeEdited‹<A>›(start‹: @Set<A>›, source‹: @Set<A>›, isPut‹: boolean›, test‹?: (key: OrderKey) => boolean›)‹: @Set<A>› {
  let result = treeOf(start);
  for (const entry of treeOf(source).listed((each) => each))
    if (test?.(entry.key) ?? true) result = result.changed(entry.key, isPut ? entry : undefined);
  return result;
}`,
  unionOf: `function unionOf‹<A>›(s‹: @Set<A>›, t‹: @Set<A>›)‹: @Set<A>› {
  return s.size < t.size ? treeEdited(t, s, true) : treeEdited(s, t, true);
}`,
  intersectionOf: `function intersectionOf‹<A>›(s‹: @Set<A>›, t‹: @Set<A>›)‹: @Set<A>› {
  return s.size > t.size ? intersectionOf(t, s) : treeEdited(s, s, false, (key) => !treeOf(t).find(key));
}`,
  differenceOf: `function differenceOf‹<A>›(s‹: @Set<A>›, t‹: @Set<A>›)‹: @Set<A>› {
  return s.size > t.size ? treeEdited(s, t, false) : treeEdited(s, s, false, (key) => !!treeOf(t).find(key));
}`,
  isSubset: `function isSubset‹<A>›(s‹: @Set<A>›, t‹: @Set<A>›)‹: boolean› {
  return s.size <= t.size && treeOf(s).listed(({ key }) => key).every((key) => treeOf(t).find(key));
}`,
  collectionContract: `/**
 * Tests the entries of a set or a map, JavaScript's or the module's, and gives a tree of them in this order. Without an
 * order it gives back what it was given. A tree that has passed, or that the module has vouched for, is not walked again.
 */
function collectionContract‹<K>›(
  isMap‹: boolean›,
  order‹: @Ord<K> | undefined›,
  keys‹?: Contract›,
  values‹?: Contract›,
)‹: Contract & { vouch: Contract }› {
  const passed = new WeakSet‹<object>›();
  const vouch = (_‹: Check›, value‹: object›)‹: unknown› => (passed.add(value), value);
  const test = (check‹: Check›, value‹: Iterable<unknown>›)‹: unknown› => {
    const isOwn = value instanceof Collection && value.isMap === isMap;
    if (isOwn && (passed.has(value) || (value.order === order && !keys && !values))) return value;
    if (!isOwn && !(value instanceof (isMap ? Map : Set))) check.mismatch(isMap ? "a Map" : "a Set", value);
    let tree = order && treeOf(new Collection‹<K, unknown>›(order, isMap));
    for (const entry of value) {
      const [key, content] = ‹(›isMap ? entry : [entry, null]‹) as [K, unknown]›;
      const item = keys ? check.test(key, keys) : key;
      const tested = values ? check.test(content, values) : content;
      tree = tree?.with(item, tested);
      check.steps++;
    }
    return tree === undefined ? value : vouch(check, tree);
  };
  return Object.assign(test, { vouch });
}`,
} as const;
