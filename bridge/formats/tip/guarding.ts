// Reads functions that are not known to terminate. Each recursive call is made only if a test shows that a measure
// falls, and otherwise an opaque function is called. Any solution of the problem's equations could be that opaque
// function, and would then be the function itself. So what is proved holds of every solution.

import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Builder } from "../smtlib/builder.ts";
import { INT } from "../smtlib/sorts.ts";
import { type Definition, type Opaque, type Term, use } from "../smtlib/tree.ts";

export interface Guard {
  /** A function of the member's parameters, which gives a size or an integer. */
  readonly measure: Definition;
  /** A call of a member of lower rank may leave the measure as it is. */
  readonly rank: number;
}

/** The body of each member, with its tests. */
export function guarded(
  builder: Builder,
  bodies: ReadonlyMap<Definition, Term>,
  guards: ReadonlyMap<Definition, Guard>,
): Term[] {
  const others = new Map<Definition, Opaque>();
  return [...bodies].map(([caller, body]) => {
    const done = new Map<Term, Term>();
    const rewrite = (given: Term): Term =>
      obtain(done, given, () => {
        const term = { ...given, operands: given.operands.map(rewrite) };
        if (term.kind !== "call" || term.callee.kind !== "defined") return term;
        const { callee, types, operands } = term;
        const [from, to] = [guards.get(caller), guards.get(callee)];
        if (from === undefined || to === undefined) return term;
        const variables = callee.variables.map(({ name }, position) => ({
          name,
          sort: at(operands, position).sort,
        }));
        const values = variables.map(use);
        const next = builder.call(to.measure, types, values);
        const falls = builder.of(
          to.rank < from.rank ? "≤" : "<",
          next,
          builder.call(from.measure, caller.types, caller.variables.map(use)),
        );
        const test =
          next.sort === INT ? builder.of("∧", builder.of("≤", builder.numeral(0n), next), falls) : falls;
        const other = obtain(others, callee, (): Opaque => {
          const { name, span, types, domain, sort } = callee;
          return { kind: "opaque", name: `${name}_otherwise`, span, types, domain, sort };
        });
        const choice = builder.of(
          "if",
          test,
          builder.call(callee, types, values),
          builder.call(other, types, values),
        );
        return variables.reduceRight(
          (rest: Term, variable, position): Term => ({
            kind: "let",
            variable,
            sort: rest.sort,
            operands: [at(operands, position), rest],
          }),
          choice,
        );
      });
    return rewrite(body);
  });
}
