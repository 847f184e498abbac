// The type parameters for which several refinements are possible. The best that is left is taken, and each goal that is
// owed to it says so. If one of those cannot be proved, the declaration is elaborated again without that candidate.

import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { expose } from "../../term/substitute.ts";
import { isBinding, type Term } from "../../term/term.ts";

/** For each choice, how many of its candidates have been ruled out. */
export type Rejections = ReadonlyMap<string, number>;

export class Choices {
  readonly #rejections: Rejections;
  /** Those that have another candidate, in the order in which they were made. */
  readonly #open = new Map<string, { readonly span: Span; readonly candidates: readonly Term[] }>();

  constructor(rejections: Rejections) {
    this.#rejections = rejections;
  }

  choose(candidates: readonly Term[], span: Span, position: number): Term {
    const key = `${span.start} ${span.end} ${position}`;
    const index = Math.min(this.#rejections.get(key) ?? 0, candidates.length - 1);
    if (index < candidates.length - 1) this.#open.set(key, { span, candidates });
    else this.#open.delete(key);
    return at(candidates, index);
  }

  /** The innermost choice, if any, for whose sake a value at `span` may have to be in a subset. */
  behind(subset: Term, span: Span): string | undefined {
    return [...this.#open]
      .filter(([, own]) => isWithin(span, own.span) && own.candidates.some((each) => has(each, subset)))
      .sort(
        ([, one], [, other]) => one.span.end - one.span.start - (other.span.end - other.span.start),
      )[0]?.[0];
  }
}

export function isWithin(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function has(type: Term, subset: Term): boolean {
  const shape = expose(type);
  const parts = isBinding(shape) ? [shape.operands[0].type, shape.operands[1]] : shape.operands;
  return shape.sort === "type" && (same(shape, subset) || parts.some((part) => has(part, subset)));
}
