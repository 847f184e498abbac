// The value that many cases of a definition share. A pattern `_` is compiled to a case for each shape that it covers.

import {
  type CaseTree,
  instantiate,
  isConstructed,
  isVariable,
  make,
  mapOperands,
  parameter,
  partsOf,
  type Tree,
} from "../../proof/firstorder/trees.ts";

const LEAST_SHARED = 4;

/** Only a construction is of use, since it lets the calls around it unfold. */
export function defaultOf(cases: CaseTree, bindings: readonly Tree[]): Tree | undefined {
  const counts = new Map<Tree, number>();
  /** `matched` has the scrutinee for each pattern on the way. */
  const visit = (body: CaseTree, count: number, matched: ReadonlyMap<Tree, Tree>): void => {
    if (body.kind === "match")
      for (const [index, branch] of body.branches.entries()) {
        const built = body.scrutinee.symbol.sort.constructors[index];
        const fields = built?.domain.map((sort, position) => parameter(sort, count + position)) ?? [];
        const isNamed = built !== undefined && fields.length > 0;
        const known = isNamed ? new Map(matched).set(make(built, fields), body.scrutinee) : matched;
        visit(branch, count + fields.length, known);
      }
    if (body.kind !== "value") return;
    const folded = (part: Tree): Tree => {
      const rebuilt = mapOperands(part, folded);
      return matched.get(rebuilt) ?? rebuilt;
    };
    const value = folded(body.value);
    const isOuter = [...partsOf([value])].every(
      (part) => !isVariable(part) || part.symbol.index < bindings.length,
    );
    if (isOuter && isConstructed(value) && value.size > 1) counts.set(value, (counts.get(value) ?? 0) + 1);
  };
  visit(cases, bindings.length, new Map());
  const [best] = [...counts].sort(([, many], [, more]) => more - many);
  return best && best[1] >= LEAST_SHARED ? instantiate(best[0], bindings) : undefined;
}
