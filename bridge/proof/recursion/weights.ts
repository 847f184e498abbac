// Steps that open the size of a nested value, or of a list of them, once its constructor is known.

import { apply, at, spine, successor } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { type Library, libraryName } from "../../term/library.ts";
import { isAbstract } from "../../term/nesting.ts";
import type { Term, Variable } from "../../term/term.ts";
import { type Equation, reflexive } from "../rules/equation.ts";
import { applyLambdas, unroll } from "../rules/steps.ts";

/** The value that a term is the size of, if a declared function gives that size. */
export function weighedBy(term: Term): Term | undefined {
  const { head, values } = spine(term);
  if (head.kind !== "global" || head.global.kind !== "definition") return undefined;
  if (libraryName(head) === "List.weight") return values[1];
  return isAbstract(head.global) && head.global.name.endsWith("size") ? values[0] : undefined;
}

/** From such a size to the `match` that it is, if the value `isBuilt`; or from a λ for an element's size to its body. */
export function openedSize(
  library: Library,
  term: Term,
  isBuilt: (value: Term) => boolean,
): Equation | undefined {
  const [{ head, values }, value] = [spine(term), weighedBy(term)];
  if (head.kind === "lambda" && values.length === 1 && at(values, 0).sort === "term")
    return applyLambdas(reflexive(term));
  const equation =
    value && head.kind === "global" && isBuilt(value)
      ? library.companion(head.global, "equation")
      : undefined;
  return equation && unroll(term, equation);
}

/** If a term is the size of a list: that it is above the size of each element that a hypothesis speaks of. */
export function boundsOnElements(
  library: Library,
  term: Term,
  context: readonly Variable[],
): { readonly atLeast: Term; readonly proof: Term }[] {
  const { head, values } = spine(term);
  const [weigh, list] = libraryName(head) === "List.weight" ? values : [];
  if (weigh === undefined || list === undefined) return [];
  return context.flatMap((hypothesis) => {
    const [, whole, element] =
      libraryName(hypothesis.type) === "List.Element" ? hypothesis.type.operands : [];
    if (whole === undefined || element === undefined || !same(whole, list)) return [];
    const proof = apply(
      library.instance("Within.lighter", ...head.operands),
      weigh,
      list,
      element,
      hypothesis,
    );
    return { atLeast: successor(apply(weigh, element)), proof };
  });
}
