// Proves that the function in a derived dictionary is injective, by cases on both arguments. No solver is asked.

import { apply, applyAll, assuming, at, close, implies, motive, spine } from "../term/build.ts";
import { INTERNAL } from "../term/dictionaries.ts";
import type { Library } from "../term/library.ts";
import { asSubset } from "../term/subsets.ts";
import { Substituter } from "../term/substitute.ts";
import { compound, node, type Term, type Variable, variable } from "../term/term.ts";
import { type Alternative, alternatives, eliminate } from "../term/typing.ts";
import { Numerals } from "./arithmetic/numerals.ts";
import { type Equation, equals, proofOf, symmetric, transitive } from "./rules/equation.ts";
import { contract } from "./rules/steps.ts";

/** A constructor at variables, and the step from the function's `cases` on it to its image. */
interface Side extends Alternative {
  readonly image: Equation;
}

/** `∀ a b, map a = map b ⇒ a = b`, where `map` is `λ x, cases x …` as elaborate/orders/derivation.ts builds it. */
export function injectivity(library: Library, map: Term): Term {
  const [subject, body] = [at(map.operands, 0), at(map.operands, 1)];
  if (subject.kind !== "variable") throw new Error("a key is given by a λ");
  const { type } = subject;
  const imageOf = (value: Term): Term =>
    compound("cases", [at(body.operands, 0), value, ...body.operands.slice(2)]);
  const sides = (): Side[] =>
    (alternatives(type) ?? []).map((shape) => ({ ...shape, image: reduced(imageOf(shape.value)) }));
  const [lefts, rights, numerals] = [sides(), sides(), new Numerals(library, () => undefined)];
  const claim = (left: Term, right: Term): Term =>
    implies(equals(imageOf(left), imageOf(right)), equals(left, right));
  const general = (left: Term): Term => {
    const right = variable("", "ghost", type);
    return node("pi", right, claim(left, right));
  };
  const compare = (i: number, j: number, hypotheses: readonly Variable[]): Term => {
    const [left, right] = [at(lefts, i), at(rights, j)];
    return assuming(equals(left.image.left, right.image.left), (proof) => {
      const images = between(left.image, proof, right.image);
      if (asSubset(type) !== undefined) return sameCarrier(left, right, images);
      if (i === j) return sameFields(library, left, right, images, hypotheses);
      const [high, low, keys] = i > j ? [i, j, images] : [j, i, symmetric(images)];
      const tags = [library.numeral(BigInt(high)), library.numeral(BigInt(low))];
      const rests = [keys.left, keys.right].map((key) => at(spine(key).values, 1));
      const apart = numerals.compare(BigInt(high), BigInt(low));
      const clash = library.call(`${INTERNAL}tags_differ`, ...tags, ...rests, apart, proofOf(keys));
      return node("absurd", equals(left.value, right.value), clash);
    });
  };
  const [a, b] = [variable("a", "ghost", type), variable("b", "ghost", type)];
  const induction = eliminate(motive(type, general), a, lefts, ({ value }, hypotheses, i) => {
    const other = variable("", "ghost", type);
    const goal = motive(type, (hole) => claim(value, hole));
    return node(
      "lambda",
      other,
      eliminate(goal, other, rights, (_, __, j) => compare(i, j, hypotheses)),
    );
  });
  const [first, second] = [reduced(apply(map, a)), reduced(apply(map, b))];
  const proof = assuming(equals(first.left, second.left), (given) =>
    apply(induction, b, proofOf(between(first, given, second))),
  );
  return close("lambda", [a, b], proof);
}

function reduced(redex: Term): Equation {
  const step = contract(redex);
  if (step === undefined) throw new Error("a key is not computed by one step");
  return step;
}

/** From a proof that the left sides of two equations are equal, the equation between their right sides. */
function between(first: Equation, proof: Term, second: Equation): Equation {
  return transitive(symmetric(first), { left: first.left, right: second.left, proof }, second);
}

/** The fields of `right` from a position on as new variables, where the earlier ones are `earlier`. */
function generalised(
  right: Side,
  earlier: readonly Term[],
): { variables: Variable[]; substituter: Substituter } {
  const substituter = new Substituter();
  for (const [position, value] of earlier.entries()) substituter.set(at(right.fields, position), value);
  const variables = right.fields
    .slice(earlier.length)
    .map((each) => substituter.rename(each, "", each.mode === "proof" ? "proof" : "ghost"));
  return { variables, substituter };
}

function sameCarrier(left: Side, right: Side, carriers: Equation): Term {
  const carrier = at(left.fields, 0);
  const goal = motive(carrier.type, (hole) => {
    const { variables, substituter } = generalised(right, [hole]);
    return close("pi", variables, equals(left.value, substituter.apply(right.value)));
  });
  const start = close("lambda", generalised(right, [carrier]).variables, node("rfl", left.value));
  return apply(node("subst", goal, proofOf(carriers), start), at(right.fields, 1));
}

/** A field's type may mention earlier fields, so they are made equal one at a time, with the later ones general. */
function sameFields(
  library: Library,
  left: Side,
  right: Side,
  images: Equation,
  hypotheses: readonly Variable[],
): Term {
  const split = (lemma: string, { left: one, right: other, proof }: Equation, side: number): Equation => {
    const [ones, others] = [spine(one).values, spine(other).values];
    const parts = library.call(INTERNAL + lemma, ...ones, ...others, proof ?? node("rfl", one));
    return { left: at(ones, side), right: at(others, side), proof: parts };
  };
  /** `keys` are those of the fields from `position` on. */
  const from = (position: number, keys: readonly [Term, Term]): Term => {
    const field = left.fields[position];
    const earlier = left.fields.slice(0, position);
    const { variables, substituter } = generalised(right, earlier);
    if (field?.mode === "proof") return node("lambda", at(variables, 0), from(position + 1, keys));
    const theirs = substituter.apply(keys[1]);
    const proof = assuming(equals(keys[0], theirs), (given) => {
      if (field === undefined) return node("rfl", left.value);
      const [whole, other] = [{ left: keys[0], right: theirs, proof: given }, at(variables, 0)];
      const [first, rest] = [split("same_first", whole, 0), split("same_rest", whole, 1)];
      const hypothesis = hypotheses[left.recursive.indexOf(position)];
      const sameKey = (): Term =>
        apply(library.instance(`${INTERNAL}same_key`, field.type), at(spine(first.left).values, 0), field);
      const later = [rest.left, at(spine(keys[1]).values, 1)] as const;
      const goal = motive(field.type, (hole) => {
        const { variables: own, substituter: placed } = generalised(right, [...earlier, hole]);
        const premise = equals(later[0], placed.apply(later[1]));
        return close("pi", own, implies(premise, equals(left.value, placed.apply(right.value))));
      });
      const equal = apply(hypothesis ?? sameKey(), other, proofOf(first));
      return applyAll(node("subst", goal, equal, from(position + 1, later)), [
        ...variables.slice(1),
        proofOf(rest),
      ]);
    });
    return close("lambda", variables, proof);
  };
  const fields = split("same_rest", images, 1);
  return applyAll(from(0, [fields.left, fields.right]), [...right.fields, proofOf(fields)]);
}
