// Terms that only give back a part of themselves once ghosts and proofs are gone. That is all that a coercion does.

import { at, spine, telescope } from "../../term/build.ts";
import { expose, mentions } from "../../term/substitute.ts";
import type { Compound, Term } from "../../term/term.ts";
import { alternatives, destructure, typeOf } from "../../term/typing.ts";
import { eraseType } from "../stlc/erase.ts";
import { branchOf } from "./shapes.ts";

const essences = new WeakMap<Term, Term>();

/** A term without the coercions around it. A plain `λ x, f a x` stays, as it may be there to put off `a`. */
export function uncoerced(term: Term): Term {
  const { variables, body } = telescope("lambda", term);
  const passed = variables.length === 0 ? [] : spine(body).values.slice(-variables.length);
  const isPlain = passed.length > 0 && variables.every((each, position) => each === passed[position]);
  return isPlain && essenceOf(term).kind !== "variable" ? term : essenceOf(term);
}

function essenceOf(term: Term): Term {
  const known = essences.get(term);
  if (known !== undefined) return known;
  const inner = wrappedBy(term);
  const essence = inner === undefined ? term : essenceOf(inner);
  essences.set(term, essence);
  return essence;
}

function wrappedBy(term: Term): Term | undefined {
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

/** The `f` of `λ x, f x`. Not even its proofs may use `x`, since without one it may have no value. */
function expanded({ operands: [bound, body] }: Compound<"lambda">): Term | undefined {
  const call = essenceOf(body);
  if (call.kind !== "apply") return undefined;
  const [callee, argument] = [essenceOf(call.operands[0]), call.operands[1]];
  const isPassed = bound.mode === "value" ? essenceOf(argument) === bound : argument.sort !== "term";
  return isPassed && !mentions(callee, [bound]) ? callee : undefined;
}

/** Whether each branch, after some proofs, builds what it matched. By induction, a field's result is the field. */
function isRebuilt(match: Compound<"cases">, whole: Term, proofs: number): boolean {
  const type = typeOf(match.operands[1]);
  const shapes = alternatives(type) ?? [];
  const isRebuilding = shapes.every(({ fields, recursive }, index) => {
    const { variables, body } = branchOf(match, index);
    const result = essenceOf(telescope("lambda", body, proofs).body);
    const kept = variables.slice(0, fields.length).filter(({ mode }) => mode === "value");
    if (expose(type).kind === "sigma" && kept.length === 1) return result === kept[0];
    const built = destructure(result);
    if (built?.index !== index || built.fields.length !== fields.length) return false;
    return fields.every(({ mode }, position) => {
      if (mode !== "value") return true;
      const part = essenceOf(at(built.fields, position));
      const isResult =
        recursive.includes(position) && part === variables[fields.length + recursive.indexOf(position)];
      return isResult || part === variables[position];
    });
  });
  return shapes.length > 0 && isRebuilding && eraseType(type) === eraseType(typeOf(whole));
}
