// Comparison of λstlc terms up to the names of bound variables.
import { partsOf, type Term, type Variable } from "../../../bridge/stlc/terms.ts";

function labelsOf({ kind, type, domain, datatype, index, definition, types = [] }) {
  return [kind, type, domain, datatype, index, definition, ...types];
}

function zips<Item>(
  left: readonly Item[],
  right: readonly Item[],
  test: (one: Item, other: Item) => boolean,
) {
  return left.length === right.length && left.every((one, position) => test(one, right[position]));
}

export function alphaEqual(
  left: Term,
  right: Term,
  lefts: Variable[] = [],
  rights: Variable[] = [],
): boolean {
  if (!zips(labelsOf(left), labelsOf(right), Object.is)) return false;
  if (left.kind === "variable") {
    const level = lefts.lastIndexOf(left);
    return level === rights.lastIndexOf(right) && (level >= 0 || left === right);
  }
  return zips(
    partsOf(left),
    partsOf(right),
    (one, other) =>
      zips(one.variables, other.variables, (x, y) => x.type === y.type) &&
      alphaEqual(one.body, other.body, [...lefts, ...one.variables], [...rights, ...other.variables]),
  );
}
