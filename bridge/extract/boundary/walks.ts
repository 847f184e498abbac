// The support that the contract of a nested datatype runs on. Text in ‹ › is for TypeScript alone.

export const NESTED_SOURCES = {
  nestedContract: `‹/** A constructor, or with no tag a pair or a record. Its links are the fields that lead to the datatype again, each of some sort. */
interface NestedCase {
  readonly tag: string;
  readonly fields?: readonly string[];
  readonly links?: readonly string[];
  readonly sorts?: readonly number[];
  readonly test?: (check: Check, ...fields: never[]) => unknown[] | void;
}

›/**
 * Walks a value of the first sort with a stack of its own. A sort is a list of constructors, or for an array a function
 * that gives its elements, with their sort. Data that holds functions is copied.
 */
function nestedContract(isCopied‹: boolean›, ...sorts‹: (NestedCase[] | { items: Contract; sort: number })[]›)‹: Contract› {
  const marks = sorts.map(()‹: Contract› => () => undefined);
  const open = (check‹: Check›, node‹: Record<string, unknown>›, sort‹: number›) => {
    const [cases, start, mark] = [sorts[sort]‹!›, check.steps++, marks[sort]‹!›];
    if (!Array.isArray(cases)) {
      const parts = [...‹(›cases.items(check, node‹ as never›)‹ as Iterable<unknown>)›];
      return { node, start, mark, parts, next: 0, sortAt: () => cases.sort, copy: () => parts };
    }
    const only = cases[0]?.tag === "" ? cases[0] : undefined;
    const own = [...(only?.fields ?? []), ...(only?.links ?? [])];
    const isPair = own.includes("0");
    const wanted = () =>
      isPair ? "a pair" : "an object with " + (only ? "the fields " + JSON.stringify(own) : "one of the tags " + JSON.stringify(cases.map(({ tag }) => tag)));
    if (typeof node !== "object" || node === null || (isPair && !(Array.isArray(node) && node.length === 2)))
      return check.mismatch(wanted(), node);
    const found = only ?? cases.find(({ tag }) => tag === node.tag);
    if (found === undefined) return check.reject(wanted(), node.tag === undefined ? "no tag" : "another tag");
    const { fields = [], links = [], test } = found;
    const keys = [...fields, ...links];
    const parts = keys.map((key) => node[key] ?? (key in node ? node[key] : check.reject("the field " + key, "none")));
    const wrapped = test?.(check, ...‹(›parts‹ as never[])›);
    if (wrapped) parts.splice(0, fields.length, ...wrapped);
    const copy = ()‹: unknown› =>
      Object.assign(isPair ? [] : only ? { ...node } : { ...node, tag: node.tag }, Object.fromEntries(keys.map((key, at) => [key, parts[at]])));
    return { node, start, mark, parts, next: fields.length, sortAt: (at‹: number›) => found.sorts‹!›[at - fields.length]‹!›, copy };
  };
  return (check, root) => {
    const path = [open(check, root, 0)];
    for (;;) {
      const top = path[path.length - 1]‹!›;
      if (top.next === top.parts.length) {
        const result = isCopied ? top.copy() : top.node;
        path.pop();
        const parent = path[path.length - 1];
        if (parent === undefined) return result;
        parent.parts[parent.next++] = check.remember(top.mark, top.node, result, top.start);
        continue;
      }
      const [child, sort] = [top.parts[top.next], top.sortAt(top.next)];
      // A path into a cycle repeats itself, so it meets the node at the last power of two again.
      if (child === path[(1 << (31 - Math.clz32(path.length))) - 1]‹!›.node) check.reject("finite data", "a cycle");
      const known = check.recall(marks[sort]‹!›, child);
      if (known === undefined) path.push(open(check, child‹ as never›, sort));
      else top.parts[top.next++] = known;
    }
  };
}`,
} as const;
