// The library's functions that call a function on each element of a list. A recursive call under that function is
// compiled with the variant `Within.…`, whose function is also given a proof that the element is in the list.

import { applyAll, at, close, hypothesis, telescope } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { libraryCall } from "../../term/recognise.ts";
import { Substituter, substitute } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { type Equation, proofOf, reflexive, symmetric, transitive } from "../rules/equation.ts";
import { applyLambdas } from "../rules/steps.ts";

/** How many parameters the function has, and which of them is the element. With two, a start comes before the list. */
const SHAPES: ReadonlyMap<string, readonly [arity: number, element: number]> = new Map([
  ["map", [1, 0]],
  ["all", [1, 0]],
  ["any", [1, 0]],
  ["filter", [1, 0]],
  ["foldr", [2, 0]],
  ["foldl", [2, 1]],
]);
const VARIANT = "Within.";

/** A call of one of them, whose function is a λ. */
export interface Traversal {
  readonly name: string;
  readonly types: readonly Term[];
  readonly variables: readonly Variable[];
  readonly element: Variable;
  readonly body: Term;
  /** That of a fold. */
  readonly start: readonly Term[];
  readonly list: Term;
}

export function traversalOf(term: Term): Traversal | undefined {
  const call = term.kind === "apply" ? libraryCall(term) : undefined;
  const [arity, element] = SHAPES.get(call?.name ?? "") ?? [];
  if (call === undefined || element === undefined || arity !== call.values.length - 1) return undefined;
  const { variables, body } = telescope("lambda", at(call.values, 0), arity);
  if (variables.length < arity) return undefined;
  const [start, list] = [call.values.slice(1, -1), at(call.values, arity)];
  return {
    name: call.name,
    types: call.head.operands,
    variables,
    element: at(variables, element),
    body,
    start,
    list,
  };
}

/** The hypothesis that a value is an element of a list of some type. */
export function membership(library: Library, type: Term, list: Term, value: Term): Variable {
  return hypothesis(library.instance("List.Element", type, list, value));
}

export function plainCall(library: Library, { name, types, variables, body, start, list }: Traversal): Term {
  return applyAll(library.instance(name, ...types), [close("lambda", variables, body), ...start, list]);
}

/** The variant's call. Its body may use `proof`, the membership of the element. */
export function withMembership(library: Library, traversal: Traversal, proof: Variable): Term {
  const { name, types, variables, element, body, start, list } = traversal;
  const all = variables.flatMap((each) => (each === element ? [each, proof] : each));
  return applyAll(library.instance(VARIANT + name, ...types), [list, close("lambda", all, body), ...start]);
}

/**
 * If `left` is a variant's call and `right` the plain one's: an equation from `left` to the plain call that has the
 * function of `right`. `equate` compares the two functions at any arguments.
 */
export function asPlain(
  library: Library,
  left: Term,
  right: Term,
  equate: (left: Term, right: Term) => Equation,
): Equation | undefined {
  const [told, plain] = [libraryCall(left), traversalOf(right)];
  if (plain === undefined || told?.name !== VARIANT + plain.name) return undefined;
  const [list, first, start] = [at(told.values, 0), at(told.values, 1), told.values.slice(2)];
  const second = close("lambda", plain.variables, plain.body);
  const theorem = library.instance(`${told.name}.plain`, ...plain.types);
  const { variables, body } = telescope("lambda", first, plain.variables.length + 1);
  const ghosts = ghostsOf(variables);
  const values = ghosts.filter(({ mode }) => mode !== "proof");
  const bodies = equate(substitute(body, variables, ghosts), substitute(plain.body, plain.variables, values));
  const [one, other] = [
    applyLambdas(reflexive(applyAll(first, ghosts)), ghosts.length),
    applyLambdas(reflexive(applyAll(second, values)), values.length),
  ];
  const same = close("lambda", ghosts, proofOf(transitive(one, bodies, symmetric(other))));
  return {
    left,
    right: plainCall(library, { ...plain, start, list }),
    proof: applyAll(theorem, [list, first, ...start, second, same]),
  };
}

function ghostsOf(variables: readonly Variable[]): Variable[] {
  const renamer = new Substituter();
  return variables.map((each) => renamer.rename(each, each.name, each.mode === "proof" ? "proof" : "ghost"));
}
