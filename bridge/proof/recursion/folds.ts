// Functions on a nested group that are defined by a fold over its trees: the size, and the key that orders it.
// Each is shown to be what its law says, which is a fold over the lists and pairs in one layer.

import { apply, applyAll, assuming, at, close, motive, spine } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { type Library, libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { holds, nestedType } from "../../term/nesting.ts";
import { above } from "../../term/size.ts";
import { Substituter } from "../../term/substitute.ts";
import { type Global, globalUse, type Nesting, type Term, type Variable, variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import { upTo } from "../rules/congruence.ts";
import { type Equation, equals, proofOf, symmetric, transitive, within } from "../rules/equation.ts";
import { contract, equationInstance, unfold } from "../rules/steps.ts";
import { type Codings, fromEqual, must, recursor, reduced } from "./codings.ts";

export interface Fold {
  /** The function for each member. It takes the `variables`, and then a value. */
  readonly functions: readonly Global[];
  readonly variables: readonly Variable[];
  readonly onTree: (tree: Term) => Term;
  /** On a layer, or on anything in one that holds members. */
  readonly onValue: (value: Term) => Term;
}

/** From a call of an abstract function to its body. */
export function opening(callee: Global, ...values: readonly Term[]): Equation {
  const equation = must(unfold(applyAll(globalUse(must(callee.encoded), callee.parameters), values)));
  return { ...equation, left: applyAll(globalUse(callee, callee.parameters), values) };
}

/** Gives the functions their bodies. */
export function defineFold(
  codings: Codings,
  group: readonly Global[],
  { functions, variables, onTree }: Fold,
): void {
  for (const [position, global] of functions.entries()) {
    const value = variable("x", "value", globalUse(at(group, position), global.parameters));
    global.encoded = {
      ...global,
      body: close("lambda", [...variables, value], onTree(codings.of(value.type).to(value))),
    };
  }
}

/** Proves the law of each member's function. */
export function proveFold(
  library: Library,
  codings: Codings,
  group: readonly Global[],
  fold: Fold,
  laws: readonly Global[],
): void {
  const { functions, variables, onTree, onValue } = fold;
  const proofs = new TermMap<(value: Term) => Term>();
  const sides = (value: Term): [Term, Term] => [onTree(codings.of(typeOf(value)).to(value)), onValue(value)];
  const by = (value: Term, proof: Term): Equation => ({
    left: sides(value)[0],
    right: onValue(value),
    proof,
  });
  const agreement = (value: Term): Equation => {
    const type = typeOf(value);
    const member = nestedType(type)?.nesting.datatype;
    if (member !== undefined)
      return symmetric(opening(at(functions, group.indexOf(member)), ...variables, value));
    const induction = (): ((own: Term) => Term) =>
      recursor(
        motive(type, (hole) => equals(...sides(hole))),
        type,
        ({ fields, recursive, value: built }, results) => {
          const parts = fields.flatMap((field, position) => {
            if (recursive.includes(position)) return by(field, at(results, recursive.indexOf(position)));
            return holds(field.type, group) ? agreement(field) : [];
          });
          const tree = within(reduced(codings.of(type).to(built)), onTree);
          const [left, right] = [transitive(tree, reduced(tree.right)), opened(library, onValue(built))];
          const middle = upTo(left.right, right.right, (one) => parts.find((part) => same(part.left, one)));
          return proofOf(transitive(left, must(middle), symmetric(right)));
        },
      );
    return by(value, proofs.obtain(type, induction)(value));
  };
  for (const [position, law] of laws.entries()) {
    const [datatype, global] = [at(group, position), at(functions, position)];
    const { unroll } = must(datatype.nesting);
    const value = variable("x", "ghost", globalUse(datatype, datatype.parameters));
    const layer = apply(globalUse(unroll, unroll.parameters), value);
    const trees = symmetric(sameTree(codings, unroll, value));
    const proof = proofOf(
      transitive(opening(global, ...variables, value), within(trees, onTree), agreement(layer)),
    );
    const renamer = new Substituter();
    const ghosts = variables.map((each) => renamer.rename(each, each.name, "ghost"));
    Object.assign(law, { body: close("lambda", [...ghosts, value], renamer.apply(proof)) });
    library.attach(global, "equation", law);
  }
}

/** The tree of what `roll` or `unroll` gives is that of its argument. */
export function sameTree(codings: Codings, callee: Global, value: Term): Equation {
  const equation = opening(callee, value);
  const [source, target] = [codings.of(typeOf(value)), codings.of(typeOf(equation.left))];
  return transitive(within(equation, target.to), target.toFrom(source.to(value), source.fits(value)));
}

/** That a member's function is injective, from a proof that `onTrees`, the λ of its fold, is. */
export function injectiveFold(
  codings: Codings,
  { datatype }: Nesting,
  global: Global,
  variables: readonly Variable[],
  onTrees: Term,
  proof: Term,
): Term {
  const type = globalUse(datatype, datatype.parameters);
  const [coding, first, second] = [
    codings.of(type),
    variable("a", "ghost", type),
    variable("b", "ghost", type),
  ];
  const folded = (value: Term): Equation =>
    transitive(
      opening(global, ...variables, value),
      symmetric(must(contract(apply(onTrees, coding.to(value))))),
    );
  const [one, other] = [folded(first), folded(second)];
  const body = assuming(equals(one.left, other.left), (given) => {
    const keys = transitive(symmetric(one), { left: one.left, right: other.left, proof: given }, other);
    const [left, right] = [coding.to(first), coding.to(second)];
    const trees = { left, right, proof: apply(proof, left, right, proofOf(keys)) };
    const values = fromEqual(coding, trees, coding.fits(first), coding.fits(second));
    return proofOf(transitive(symmetric(coding.fromTo(first)), values, coding.fromTo(second)));
  });
  return close("lambda", [first, second], body);
}

/** From a fold of what a constructor builds to its case. The size of a list is the library's. */
function opened(library: Library, term: Term): Equation {
  const { head, values } = spine(term);
  if (libraryName(head) !== "List.weight") return reduced(term);
  const [weigh, { values: fields }] = [at(values, 0), spine(at(values, 1))];
  const name = fields.length === 0 ? "List.weight_nil" : "List.weight_cons";
  const step = equationInstance(library.global(name), head.operands, [weigh, ...fields]);
  if (fields.length === 0 || weigh.kind !== "lambda") return step;
  const rest = apply(head, weigh, at(fields, 1));
  return transitive(
    step,
    within(must(contract(apply(weigh, at(fields, 0)))), (side) => above(library, [side, rest])),
  );
}
