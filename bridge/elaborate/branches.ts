// The forms that pass something to a body, with what the body thereby knows: `let`, `if`, and one case split.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import { apply, applyAll, at, close, hypothesis, motive, not } from "../term/build.ts";
import { nestedType } from "../term/nesting.ts";
import { expose, mentions, substitute } from "../term/substitute.ts";
import { node, type Term, TRUTH, type Variable, variable } from "../term/term.ts";
import { type Alternative, byLayer, eliminate, typeOf } from "../term/typing.ts";
import { bindAround } from "./binders.ts";
import { complain, type Elaborator, unrefined } from "./elaborator.ts";
import type { Typed } from "./scope.ts";

/** Elaborates a body against a type, or finds its type. */
export type Body = (expected: Term | undefined) => Typed;

/** Binds a variable to a value. The equation between them is passed too, if the body uses it. */
export function letIn(
  { scope }: Elaborator,
  name: string,
  value: Typed,
  expected: Term | undefined,
  body: (bound: Variable) => Typed,
): Typed {
  const isProof = value.term.sort === "proof";
  const bound = variable(
    name,
    isProof ? "proof" : expected?.sort === "proposition" ? "ghost" : "value",
    value.type,
  );
  const link = isProof ? undefined : hypothesis(node("equal", value.type, bound, value.term));
  const known = link && { left: bound, right: value.term, proof: link };
  const inner = scope.within({ variables: link ? [bound, link] : [bound], known }, () => body(bound));
  const isLinked = link !== undefined && mentions(inner.term, [link]);
  const [variables, values] = isLinked
    ? [
        [bound, link],
        [value.term, node("rfl", value.term)],
      ]
    : [[bound], [value.term]];
  const term = applyAll(bindAround("lambda", variables, inner.term), values);
  return { term, type: expected ?? substitute(inner.type, variables, values) };
}

/** A first branch that has no type to meet must not impose its refinement on the others. */
function leading({ unifier }: Elaborator, expected: Term | undefined, body: Body, count = 2): Typed {
  if (count < 2 || (expected !== undefined && expose(expected).kind !== "unknown")) return body(expected);
  const typed = unrefined(body(undefined));
  return expected === undefined || unifier.unify(typed.type, expected) ? typed : body(expected);
}

/** The type that a first branch was found to have, which the others must have too. */
function common(elaborator: Elaborator, span: Span, type: Term, variables: readonly Variable[]): Term {
  if (!mentions(type, variables)) return type;
  const advice = "give the type of the whole, as in `(e : A)`";
  return complain(
    elaborator,
    "type",
    span,
    (show) => `${show(type)} mentions a variable of one branch; ${advice}`,
  );
}

/** `if`. A program tests a Boolean term, and a proof any proposition, by excluded middle. */
export function conditional(
  elaborator: Elaborator,
  condition: Term,
  span: Span,
  expected: Term | undefined,
  bodies: readonly [yes: Body, no: Body],
  order: readonly number[] = [0, 1],
): Typed {
  const { library, scope } = elaborator;
  const isTest = condition.sort === "term";
  const claim = isTest ? library.is(condition, true) : condition;
  const assumptions = [hypothesis(claim), hypothesis(isTest ? library.is(condition, false) : not(claim))];
  const branches: Term[] = [];
  let type = expected;
  for (const side of order) {
    const assumption = at(assumptions, side);
    const branch = scope.within({ variables: [assumption] }, () =>
      leading(elaborator, type, at(bodies, side)),
    );
    type ??= common(elaborator, span, branch.type, [assumption]);
    branches[side] = node(isTest ? "lambda" : "bind", assumption, branch.term);
  }
  const result = type ?? TRUTH;
  if (!isTest) {
    const constant = motive(node("sum", claim, not(claim)), () => result);
    return { term: node("cases", constant, node("lem", claim), ...branches), type: result };
  }
  if (result.sort === "type")
    return { term: apply(library.instance("ite", result), condition, ...branches), type: result };
  return { term: elaborator.evidence.byTest(condition, result, branches), type: result };
}

export function refuseProofInProgram(span: Span, scrutinee: Term, type: Term): void {
  if (scrutinee.sort !== "proof" || type.sort !== "type") return;
  fail(
    "ghost",
    span,
    "a program cannot take a proof apart: proofs are erased, and only `absurd` turns one into a term",
  );
}

/**
 * Cases on a term or a proof, with the expected type generalised. Each branch knows how the term was built;
 * if none makes use of that, the equation is left out.
 */
export function split(
  elaborator: Elaborator,
  scrutinee: Typed,
  shapes: readonly Alternative[],
  span: Span,
  expected: Term | undefined,
  body: (alternative: Alternative, index: number, expected: Term | undefined) => Typed,
  order: readonly number[] = [...shapes.keys()],
): Typed {
  const { scope } = elaborator;
  if (expected !== undefined) refuseProofInProgram(span, scrutinee.term, expected);
  // There is no cast, so in a program the type of a match on a nested value stays as it is.
  const isFixed = nestedType(scrutinee.type) !== undefined && expected?.sort !== "proposition";
  const general = elaborator.evidence.generalise(isFixed ? TRUTH : (expected ?? TRUTH), scrutinee);
  const { hole, link } = general;
  let type = expected;
  const branches: { own: Variable | undefined; term: Term }[] = [];
  for (const index of order) {
    const alternative = at(shapes, index);
    const { fields, value } = alternative;
    const own = link && hypothesis(node("equal", typeOf(scrutinee.term), scrutinee.term, value));
    const variables = own ? [...fields, own] : fields;
    const known = own && { left: scrutinee.term, right: value, proof: own };
    const wanted =
      expected &&
      substitute(
        isFixed ? expected : general.body,
        link ? [hole, link] : [hole],
        own ? [value, own] : [value],
      );
    const branch = scope.within({ variables, known }, () =>
      leading(elaborator, wanted ?? type, (own) => body(alternative, index, own), shapes.length),
    );
    scope.refuseGhosts(fields, branch.term);
    type ??= common(elaborator, span, branch.type, variables);
    branches[index] = { own, term: branch.term };
  }
  if (type === undefined)
    fail("type", span, "cannot infer the type of a match with no cases; give it, as in `(e : A)`");
  refuseProofInProgram(span, scrutinee.term, type);
  if (isFixed) {
    const term = byLayer(type, scrutinee.term, shapes, (_, given, index) => {
      const { own, term } = at(branches, index);
      return own === undefined ? term : substitute(term, [own], [given]);
    });
    return { term, type };
  }
  const goal = expected === undefined ? type : general.body;
  const isLinked =
    link !== undefined &&
    (mentions(goal, [link]) || branches.some(({ own, term }) => own && mentions(term, [own])));
  const whole = eliminate(
    node("bind", hole, isLinked ? node("pi", link, goal) : goal),
    scrutinee.term,
    shapes,
    (_, __, index) => {
      const { own, term } = at(branches, index);
      return close("lambda", isLinked && own ? [own] : [], term);
    },
  );
  return { term: isLinked ? apply(whole, node("rfl", scrutinee.term)) : whole, type };
}
