// Which declarations of a problem are written together, because each leads to the others.

import { obtain } from "../../term/memo.ts";

/** Gives the group of any item. `next` are those that an item uses. This is Tarjan's algorithm. */
export function grouping<Item>(next: (item: Item) => Iterable<Item>): (item: Item) => readonly Item[] {
  const [groups, depths, open] = [new Map<Item, readonly Item[]>(), new Map<Item, number>(), [] as Item[]];
  /** Gives the least depth of an open item that this one leads to. */
  const visit = (item: Item): number => {
    if (groups.has(item)) return Number.POSITIVE_INFINITY;
    return obtain(depths, item, () => {
      const depth = open.push(item) - 1;
      depths.set(item, depth);
      const least = [...next(item)].reduce((low, each) => Math.min(low, visit(each)), depth);
      const group = least === depth ? open.splice(depth) : [];
      for (const each of group) groups.set(each, group);
      return least;
    });
  };
  return (item) => {
    visit(item);
    return groups.get(item) ?? [item];
  };
}
