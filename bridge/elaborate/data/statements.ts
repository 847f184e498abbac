// A `match` that gives a proposition. The calculus has no such elimination, so it is the conjunction of
// `∀ fields, scrutinee = constructor fields ⇒ φ` over the constructors.

import { Failure, fail } from "../../syntax/failure.ts";
import { partsOf } from "../../syntax/locals.ts";
import type { Expression, Form } from "../../syntax/tree.ts";
import { and, at, hypothesis, not } from "../../term/build.ts";
import { node, type Term, TRUTH, type Variable } from "../../term/term.ts";
import { bindAround } from "../binders.ts";
import { checkpoint, type Elaborator, sorted, unrefined } from "../elaborator.ts";
import type { Typed } from "../scope.ts";
import { type Branching, Matcher, withoutTuples } from "./matches.ts";

/** One whose cases can all be read as `Bool`s is a `Bool`, which `asBoolean` makes a proposition of. */
export function statedMatch(elaborator: Elaborator, written: Form<"match">, asBoolean: () => Term): Term {
  const forget = checkpoint(elaborator);
  try {
    if (!hasBoundedQuantifier(written)) return asBoolean();
  } catch (error) {
    if (!(error instanceof Failure) || error.cause !== "type") throw error;
    forget();
  }
  const { scrutinees, arms } = withoutTuples(written);
  const subjects = scrutinees.map((each, position) => {
    const isUnpacked = arms.some(
      ({ patterns: { [position]: own } }) => own?.kind === "brackets" && own.bracket === "{",
    );
    return isUnpacked ? elaborator.elaborate(each) : unrefined(elaborator.elaborate(each));
  });
  const span = { start: written.start, end: at(scrutinees, scrutinees.length - 1).end };
  return claimOf(
    elaborator,
    new Matcher(elaborator, subjects, span, STATING).run(arms, elaborator.library.bool),
  );
}

/** That could be a `Bool` too, but tactics make more of a quantifier than of `all` or `any`. */
function hasBoundedQuantifier(whole: Expression): boolean {
  const parts = [whole];
  for (const part of parts) if (part.kind !== "application") parts.push(...partsOf(part));
  return parts.some(({ kind }) => kind === "bounded");
}

/** A case that is left out is an `absurd` of type `Bool`. */
function claimOf({ library }: Elaborator, { term }: Typed): Term {
  return term.sort === "term" ? library.is(term, true) : term;
}

function conjunction(parts: readonly Term[]): Typed {
  const term = parts.length === 0 ? TRUTH : parts.reduceRight((rest, part) => and(part, rest));
  return { term, type: term };
}

function supposing(elaborator: Elaborator, variables: readonly Variable[], body: () => Typed): Term {
  return bindAround("pi", variables, claimOf(elaborator, elaborator.scope.within({ variables }, body)));
}

const STATING: Branching = {
  body: (elaborator, expression) => conjunction([sorted(elaborator, expression, "proposition")]),
  split(elaborator, { term, type }, shapes, span, expected, body) {
    if (term.sort === "proof")
      fail("type", span, "only a proof can take a proof apart, and this is a proposition");
    return conjunction(
      shapes.map((shape, index) => {
        const link = hypothesis(node("equal", type, term, shape.value));
        return supposing(elaborator, [...shape.fields, link], () => body(shape, index, expected));
      }),
    );
  },
  conditional(elaborator, condition, _, expected, bodies) {
    const claim = elaborator.library.is(condition, true);
    return conjunction(
      [claim, not(claim)].map((side, index) =>
        supposing(elaborator, [hypothesis(side)], () => at(bodies, index)(expected)),
      ),
    );
  },
};
