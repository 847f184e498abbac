// The pairs of a list, as `distinct` needs them.

/** Each item with each later one. */
export function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((left, index) => items.slice(index + 1).map((right): [Item, Item] => [left, right]));
}
