// Takes a goal apart before any search: its conjunctions, the binders and premises of its `∀`s, and its equations
// between constructions. Each part is then proved alone, and later parts may use the earlier ones.

import { congruence } from "../../proof/rules/congruence.ts";
import { type Equation, equals, proofOf } from "../../proof/rules/equation.ts";
import { Failure } from "../../syntax/failure.ts";
import { apply, at, close, hypothesis } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { isInt, isNat } from "../../term/library.ts";
import type { Direction, Part } from "../../term/parts.ts";
import { destructure } from "../../term/recognise.ts";
import { expose, instantiate, mentions, Substituter } from "../../term/substitute.ts";
import { type Binding, node, type Term, TRIVIAL, type Variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";

/** Proves a part that cannot be split. The hypotheses in its context that are `proved` are the parts before it. */
export type PartProver = (part: Part, proved: ReadonlySet<Variable>) => Promise<Term>;

/** Whether a proposition has more than one part. */
export function hasParts(target: Term): boolean {
  const shape = expose(target);
  if (shape.kind === "pi") return hasParts(shape.operands[1]);
  return isConjunction(shape) || (fieldsOf(shape)?.length ?? 0) > 0;
}

function isConjunction(shape: Term): shape is Binding {
  return shape.kind === "sigma" && shape.operands[0].mode === "proof";
}

interface Fields {
  readonly position: number;
  readonly left: Term;
  readonly right: Term;
}

/** For an equation between two uses of one constructor, the fields that differ. No field's type may speak of another. */
function fieldsOf(shape: Term): Fields[] | undefined {
  if (shape.kind !== "equal") return undefined;
  const [type, ...sides] = shape.operands;
  const [left, right] = isNat(type) || isInt(type) ? [] : sides.map(destructure);
  if (left === undefined || right === undefined || left.index !== right.index) return undefined;
  const { fields } = at(alternatives(type) ?? [], left.index);
  if (fields.some((field) => field.mode !== "value" || mentions(field.type, fields))) return undefined;
  return fields
    .map((_, position) => ({ position, left: at(left.fields, position), right: at(right.fields, position) }))
    .filter((each) => !same(each.left, each.right));
}

/** A failure says which part it is about. */
export function byParts(context: readonly Variable[], target: Term, prove: PartProver): Promise<Term> {
  const proved = new Set<Variable>();
  return split({ context, target, path: [] });

  async function split(part: Part): Promise<Term> {
    const shape = expose(part.target);
    const inner = (direction: Direction, target: Term, ...bound: Variable[]): Part => ({
      context: [...part.context, ...bound],
      target,
      path: [...part.path, direction],
    });
    if (shape.kind === "truth") return TRIVIAL;
    if (shape.kind === "pi" && hasParts(shape)) {
      const bound = new Substituter().rename(shape.operands[0]);
      return node("lambda", bound, await split(inner("body", instantiate(shape, bound), bound)));
    }
    if (isConjunction(shape)) {
      const first = hypothesis(shape.operands[0].type);
      const left = await split(inner("left", first.type));
      proved.add(first);
      const right = await split(inner("right", instantiate(shape, first), first));
      return apply(close("lambda", [first], node("pair", part.target, first, right)), left);
    }
    const fields = fieldsOf(shape);
    if (shape.kind !== "equal" || fields === undefined) return whole(part);
    const equations: Equation[] = [];
    for (const { position, left, right } of fields)
      equations.push({ left, right, proof: await split(inner(position, equals(left, right))) });
    const joined = congruence(
      shape.operands[1],
      shape.operands[2],
      (left, right) => equations.find((each) => each.left === left && each.right === right) ?? "inside",
    );
    return joined === undefined ? whole(part) : proofOf(joined);
  }

  async function whole(part: Part): Promise<Term> {
    try {
      return await prove(part, proved);
    } catch (error) {
      if (error instanceof Failure) error.part = part;
      throw error;
    }
  }
}
