// What a term was before coercions were put around it, for a message to show in its place.

import { at, bare, spine, telescope } from "../term/build.ts";
import { rolledIn } from "../term/nesting.ts";
import { destructure, refinedIn } from "../term/recognise.ts";
import { mentions } from "../term/substitute.ts";
import type { Term } from "../term/term.ts";
import { alternatives } from "../term/typing.ts";

/** Without the proofs that it is given last, or takes first. */
function withoutProofs(term: Term): Term {
  if (term.sort !== "term") return term;
  if (term.kind === "apply" && term.operands[1].sort === "proof") return withoutProofs(term.operands[0]);
  const isAssuming =
    term.kind === "lambda" && term.operands[0].mode === "proof" && term.operands[0].name === "";
  return isAssuming ? withoutProofs(term.operands[1]) : term;
}

/** Without the packings, the unpackings, the rebuildings and the wrappings in a λ at its head. */
export function uncoerced(written: Term): Term {
  const term = withoutProofs(written);
  if (term.sort !== "term") return term;
  const isPacked = term.kind === "pair" && term.operands[2].sort === "proof";
  const inner = isPacked
    ? term.operands[1]
    : (refinedIn(term) ?? rolledIn(term) ?? rebuiltIn(term) ?? wrappedIn(term));
  return inner === undefined ? term : uncoerced(inner);
}

/** The `e` of a case split on `e` in which each branch puts together again what it found. */
function rebuiltIn(term: Term): Term | undefined {
  if (term.kind !== "cases") return undefined;
  const [motive, scrutinee, ...branches] = term.operands;
  const shapes = alternatives(at(telescope("bind", motive).variables, 0).type) ?? [];
  const isRebuilt = shapes.every(({ name, fields, recursive }, index) => {
    const { variables, body } = telescope("bind", at(branches, index));
    const result = uncoerced(body);
    const built = destructure(result);
    if (built?.index !== index || built.fields.length !== fields.length) return false;
    const isKept = (field: Term, position: number): boolean =>
      field.sort === "proof" ||
      uncoerced(field) ===
        variables[recursive.includes(position) ? fields.length + recursive.indexOf(position) : position];
    return nameOfHead(result) === name && built.fields.every(isKept);
  });
  return isRebuilt && shapes.length > 0 ? scrutinee : undefined;
}

function nameOfHead(term: Term): string | undefined {
  const { head } = spine(term);
  if (head.kind === "construct") return alternatives(head.operands[0])?.[head.index]?.name;
  return head.kind === "pair" ? "" : head.kind;
}

/** The `f` of `λ x, f x`. */
function wrappedIn(term: Term): Term | undefined {
  if (term.kind !== "lambda" || term.operands[0].mode === "proof") return undefined;
  const [bound, body] = [term.operands[0], uncoerced(term.operands[1])];
  if (body.kind !== "apply" || uncoerced(bare(body.operands[1])) !== bound) return undefined;
  const callee = body.operands[0];
  const { kind } = uncoerced(callee);
  return (kind === "variable" || kind === "global" || kind === "lambda") && !mentions(callee, [bound])
    ? callee
    : undefined;
}
