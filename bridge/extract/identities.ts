// Terms that only give back a part of themselves once ghosts and proofs are gone. That is all that a coercion does.

import { eraseType } from "../stlc/erase.ts";
import { at, spine, telescope } from "../term/build.ts";
import { rolledIn } from "../term/nesting.ts";
import { destructure } from "../term/recognise.ts";
import { expose, mentions } from "../term/substitute.ts";
import type { Compound, Term, Variable } from "../term/term.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { branchOf } from "./shapes.ts";

/** An entry depends only on its key, and dies with it. */
const uncoercedForms = new WeakMap<Term, Term>();

/** A term without the coercions around it. It has the same erased type, and the same value at run time. */
export function uncoerced(term: Term): Term {
  const known = uncoercedForms.get(term);
  if (known !== undefined) return known;
  const inner = wrappedBy(term);
  const plain = inner === undefined ? term : uncoerced(inner);
  uncoercedForms.set(term, plain);
  return plain;
}

function wrappedBy(term: Term): Term | undefined {
  // A value of a nested datatype is its own layer.
  if (rolledIn(term) !== undefined) return rolledIn(term);
  if (term.kind === "pair") {
    const kept = term.operands.slice(1).filter(({ sort }) => sort === "term");
    return kept.length === 1 ? kept[0] : undefined;
  }
  if (term.kind === "lambda") return expanded(term);
  const { head, values } = spine(term);
  return head.kind === "cases" &&
    values.every(({ sort }) => sort === "proof") &&
    isRebuilt(head, term, values.length)
    ? head.operands[1]
    : undefined;
}

/**
 * The `f` of `λ x y, f x y`, if it is a variable. Anything else would be computed though the λ is never called, and
 * then it may not end: that a recursive call is smaller can rest on `x`, in a proof that the body as written lacks.
 * `f x` is now computed without waiting for `y`, so not even its proofs may use `y`. Then `x` meets the type of `f`,
 * and the call ends.
 */
function expanded(term: Compound<"lambda">): Term | undefined {
  const variables: Variable[] = [];
  let rest: Term = term;
  for (; rest.kind === "lambda"; rest = uncoerced(rest.operands[1])) variables.push(rest.operands[0]);
  for (const bound of variables.toReversed()) {
    if (rest.kind !== "apply") return undefined;
    const [callee, argument]: readonly [Term, Term] = rest.operands;
    const isPassed = bound.mode === "value" ? uncoerced(argument) === bound : argument.sort !== "term";
    rest = uncoerced(callee);
    if (!isPassed || mentions(rest, [bound])) return undefined;
  }
  return rest.kind === "variable" ? rest : undefined;
}

/**
 * Whether each branch, after some proofs, builds what it matched. By induction, a field's result is the field. The
 * erased types must be one, or else a constructor with the same index is another constructor.
 */
function isRebuilt(match: Compound<"cases">, whole: Term, proofs: number): boolean {
  const type = typeOf(match.operands[1]);
  const shapes = alternatives(type) ?? [];
  const isRebuilding = shapes.every(({ fields, recursive }, index) => {
    const { variables, body } = branchOf(match, index);
    const result = uncoerced(telescope("lambda", body, proofs).body);
    const kept = variables.slice(0, fields.length).filter(({ mode }) => mode === "value");
    if (expose(type).kind === "sigma" && kept.length === 1) return result === kept[0];
    const built = destructure(result);
    if (built?.index !== index || built.fields.length !== fields.length) return false;
    return fields.every(({ mode }, position) => {
      if (mode !== "value") return true;
      const part = uncoerced(at(built.fields, position));
      const isResult =
        recursive.includes(position) && part === variables[fields.length + recursive.indexOf(position)];
      return isResult || part === variables[position];
    });
  });
  return shapes.length > 0 && isRebuilding && eraseType(type) === eraseType(typeOf(whole));
}
