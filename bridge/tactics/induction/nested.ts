// Induction on a nested or mutual datatype. A value is taken apart down to the values of its own type, through one
// constructor of each list, pair or partner on the way. The claim is assumed at those values, and at the whole with a
// list cut to its tail: for `node v (k :: rest)`, at `k` and at `node v rest`.

import { descent } from "../../elaborate/recursion/descent.ts";
import { type Tree, termOf, unknown, variableOf } from "../../proof/firstorder/trees.ts";
import { compileProof } from "../../proof/recursion/fuel.ts";
import { apply, applyAll, assuming, at, close, hypothesis, implies, motive } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { holds, nestedType } from "../../term/nesting.ts";
import { sizeOf } from "../../term/size.ts";
import { substitute } from "../../term/substitute.ts";
import { node, type Term, type Variable, variable } from "../../term/term.ts";
import { alternatives, eliminate } from "../../term/typing.ts";
import { assume, type Clause, discharge, literalAt, required, statementOf, unknownsFor } from "./clauses.ts";
import { type Case, forAll, type Scheme } from "./induction.ts";
import type { Reader } from "./reader.ts";
import type { StructuralChoice } from "./theory.ts";

/** Past so many, what is left is not taken apart. */
const MOST_CASES = 48;

/** One case: a value, made of some variables, and the values at which the claim is assumed. */
export interface Leaf {
  readonly fields: readonly Variable[];
  readonly value: Term;
  readonly smaller: readonly Term[];
}

export interface Induction {
  readonly leaves: readonly Leaf[];
  /** Proves the claim of `subject`. `prove` is given the proofs of it at a leaf's smaller values. */
  readonly build: (
    subject: Term,
    claim: (value: Term) => Term,
    prove: (index: number, assumed: readonly Term[]) => Term,
  ) => Term;
}

/** A variable that holds values of the group, and those that were taken apart to reach it, the outermost first. */
interface Part {
  readonly field: Variable;
  readonly ancestors: readonly Variable[];
}

type Split = readonly [field: Variable, value: Term];
type Builder = (goal: (value: Term) => Term, atLeaf: (index: number) => Term) => Term;

export function nestedInduction(library: Library, type: Term): Induction {
  const { group } = required(nestedType(type)).nesting;
  const [root, leaves] = [variable("", "value", type), [] as Leaf[]];
  const filled = (splits: readonly Split[]): Term =>
    splits.reduce<Term>((whole, [field, value]) => substitute(whole, [field], [value]), root);
  const visit = (parts: readonly Part[], splits: readonly Split[], fields: readonly Variable[]): Builder => {
    const twinOf = ({ field, ancestors }: Part): Variable | undefined =>
      ancestors.findLast((each) => same(each.type, field.type));
    const next =
      leaves.length < MOST_CASES
        ? parts.find((part) => twinOf(part) === undefined && alternatives(part.field.type))
        : undefined;
    if (next === undefined) {
      const smaller = parts.flatMap((part) => {
        const twin = twinOf(part);
        return twin
          ? filled(splits.map(([field, value]) => [field, field === twin ? part.field : value]))
          : [];
      });
      const index = leaves.push({ fields, value: filled(splits), smaller }) - 1;
      return (_, atLeaf) => atLeaf(index);
    }
    const { field, ancestors } = next;
    const shapes = required(alternatives(field.type));
    const builders = shapes.map((shape) => {
      const held = shape.fields.filter((each) => each.mode === "value" && holds(each.type, group));
      const inner = held.map((each) => ({ field: each, ancestors: [...ancestors, field] }));
      const others = [...fields.filter((each) => each !== field), ...shape.fields];
      return visit(
        [...parts.filter((part) => part !== next), ...inner],
        [...splits, [field, shape.value]],
        others,
      );
    });
    return (goal, atLeaf) =>
      eliminate(
        motive(field.type, (hole) => goal(filled([...splits, [field, hole]]))),
        field,
        shapes,
        (_, __, index) => at(builders, index)(goal, atLeaf),
      );
  };
  const analysis = visit([{ field: root, ancestors: [] }], [], []);
  const size = (value: Term): Term => required(sizeOf(library, value));
  const build: Induction["build"] = (subject, claim, prove) => {
    const below = (value: Term): Term => {
      const other = variable("", "ghost", type);
      return node(
        "pi",
        other,
        implies(library.is(library.call("lt", size(other), size(value)), true), claim(other)),
      );
    };
    const atLeaf = (index: number): Term => {
      const { value, smaller } = at(leaves, index);
      const falls = (part: Term): Term =>
        required(descent({ library, scope: { known: [] } }, size(part), size(value)));
      return assuming(below(value), (assumed) =>
        prove(
          index,
          smaller.map((part) => apply(assumed, part, falls(part))),
        ),
      );
    };
    const self = hypothesis(below(root));
    const body = apply(
      analysis((value) => implies(below(value), claim(value)), atLeaf),
      self,
    );
    return apply(
      compileProof(library, { parameters: [root], result: claim(root), measure: size(root), self, body }),
      subject,
    );
  };
  return { leaves, build };
}

/** The same for a clause, with its other parameters generalised. */
export function nestedScheme(
  reader: Reader,
  { parameters, literals }: Clause,
  induction: StructuralChoice,
): Scheme {
  const { position } = induction;
  const [subject, others] = [at(parameters, position), parameters.toSpliced(position, 1)];
  const { leaves, build } = nestedInduction(reader.library, subject.symbol.sort.type);
  const claim = (value: Term): Term =>
    substitute(statementOf({ parameters: others, literals }), [variableOf(subject)], [value]);
  const cases = leaves.map(({ fields, value, smaller }) => {
    const trees = fields.map((field) => unknown(reader.sort(field.type)));
    const read = (term: Term): Tree =>
      reader.read(term, new Map(fields.map((field, own) => [field, at(trees, own)])));
    const defaults = unknownsFor(parameters).with(position, read(value));
    const names = smaller.map((part) => hypothesis(claim(termOf(read(part)))));
    const hypotheses: Case["hypotheses"] = smaller.map((part, own) => ({
      parameters: others,
      literals: literals.map((each) => literalAt(each, parameters.with(position, read(part)))),
      defaults,
      proof: () => at(names, own),
    }));
    return {
      trees,
      defaults,
      names,
      hypotheses,
      facts: literals.map((each) => assume(literalAt(each, defaults))),
    };
  });
  return {
    cases,
    induction,
    build: (refutations) => {
      const variables = unknownsFor(parameters).map(variableOf);
      const proof = build(at(variables, position), claim, (index, assumed) => {
        const { trees, defaults, names, facts } = at(cases, index);
        const own = forAll(defaults.toSpliced(position, 1), discharge(facts, at(refutations, index)()));
        return applyAll(forAll(trees, close("lambda", names, own)), [
          ...at(leaves, index).fields,
          ...assumed,
        ]);
      });
      return close("lambda", variables, applyAll(proof, variables.toSpliced(position, 1)));
    },
  };
}
