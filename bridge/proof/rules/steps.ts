// Single steps of reduction, each with its proof, and the forms that stand for `let`, `if` and `match`.

import { applyAll, at, bare, spine, telescope } from "../../term/build.ts";
import { type Library, libraryName } from "../../term/library.ts";
import { nestedType, rolledIn, unrolled } from "../../term/nesting.ts";
import { booleanValue, destructure } from "../../term/recognise.ts";
import { atUse, instantiate, substitute } from "../../term/substitute.ts";
import { type Compound, compound, type Global, globalUse, node, type Term } from "../../term/term.ts";
import { alternatives, resultType, typeOf } from "../../term/typing.ts";
import {
  applied,
  asEquation,
  type Equation,
  equals,
  proofOf,
  reflexive,
  transitive,
  within,
} from "./equation.ts";
import { type Places, placeAt, rewriteRight } from "./transport.ts";

/** The kernel's β step, if the term is a redex. On a nested datatype that takes a lemma too. */
export function contract(redex: Term): Equation | undefined {
  const inner = redex.kind === "cases" ? rolledIn(redex.operands[1]) : undefined;
  if (inner !== undefined)
    return destructure(inner) && selected(redex, placeAt(1), opened(reflexive(inner)), 0);
  const right = contractum(redex);
  return right && { left: redex, right, proof: node("beta", redex) };
}

function contractum(redex: Term): Term | undefined {
  if (redex.kind === "apply") {
    const [callee, argument] = redex.operands;
    return callee.kind === "lambda" ? instantiate(callee, argument) : undefined;
  }
  if (!isEliminator(redex)) return undefined;
  const [motive, scrutinee, ...branches] = redex.operands;
  const built = destructure(scrutinee);
  if (built === undefined) return undefined;
  const { index, fields } = built;
  const { variables, body } = telescope("bind", at(branches, index));
  const isRecursive = variables.length > fields.length;
  const positions = isRecursive ? at(alternatives(typeOf(scrutinee)) ?? [], index).recursive : [];
  const results = positions.map((each) => compound(redex.kind, [motive, at(fields, each), ...branches]));
  return substitute(body, variables, [...fields, ...results]);
}

/** Goes on from an equation while its right side is a λ applied to arguments, at most `limit` times. */
export function applyLambdas(start: Equation, limit: number = Number.POSITIVE_INFINITY): Equation {
  let chain = start;
  for (let count = 0; count < limit; count++) {
    const { head, values } = spine(chain.right);
    const step = values.length > 0 ? contract(node("apply", head, at(values, 0))) : undefined;
    if (step === undefined) break;
    chain = transitive(chain, applied(step, values.slice(1)));
  }
  return chain;
}

/** Replaces the definition at the head of a term by its body, and that body's parameters by the arguments. */
export function unfold(term: Term): Equation | undefined {
  const { head, values } = spine(term);
  if (head.kind !== "global" || head.global.body === undefined) return undefined;
  const step = { left: head, right: atUse(head, head.global.body), proof: node("unfold", head) };
  return applyLambdas(applied(step, values), values.length);
}

export interface Fact {
  readonly proof: Term;
  readonly statement: Term;
}

export function factOf(equation: Equation): Fact {
  return { proof: proofOf(equation), statement: equals(equation.left, equation.right) };
}

/** A theorem at some types and arguments. */
export function instance(theorem: Global, types: readonly Term[], values: readonly Term[]): Fact {
  const use = globalUse(theorem, types);
  const plain = values.map(bare);
  return { proof: applyAll(use, plain), statement: resultType(atUse(use, theorem.statement), plain) };
}

/** A theorem that ends in an equation, at all its arguments. */
export function equationInstance(theorem: Global, types: readonly Term[], values: readonly Term[]): Equation {
  const { proof, statement } = instance(theorem, types, values);
  const equation = asEquation(proof, statement);
  if (equation === undefined) throw new Error(`${theorem.name} is not an equation`);
  return equation;
}

/** A call of a recursive definition as its body was written; nothing if arguments are missing. */
export function unroll(term: Term, equation: Global): Equation | undefined {
  const { head, values } = spine(term);
  const arity = telescope("pi", equation.statement).variables.length;
  if (values.length < arity) return undefined;
  return applied(equationInstance(equation, head.operands, values.slice(0, arity)), values.slice(arity));
}

/** A term that waits for a scrutinee: `cases`, `natrec` or `if`, perhaps applied to further arguments. */
export interface Match {
  readonly term: Term;
  readonly scrutinee: Term;
  readonly head: Term;
  readonly values: readonly Term[];
}

export function matchOf(term: Term): Match | undefined {
  const { head, values } = spine(term);
  if (isEliminator(head))
    return { term, scrutinee: rolledIn(head.operands[1]) ?? head.operands[1], head, values };
  const isIf = libraryName(head) === "ite" && values.length >= 3;
  return isIf ? { term, scrutinee: at(values, 0), head, values } : undefined;
}

function isEliminator(term: Term): term is Compound<"cases" | "natrec"> {
  return term.kind === "cases" || term.kind === "natrec";
}

/** Where the scrutinee of `cases` or `natrec` is. */
export function scrutineePlace({ head, scrutinee, values }: Match): Places {
  return placeAt(...values.map(() => 0), 1, ...(head.operands[1] === scrutinee ? [] : [1]));
}

/**
 * Takes the branch of a match that `known`, an equation from its scrutinee to a constructor, selects.
 * Nothing if the type of the match depends on the scrutinee.
 */
export function select(library: Library, match: Match, known: Equation): Equation | undefined {
  const { term, head, values } = match;
  if (!isEliminator(head)) {
    const lemma = library.global(booleanValue(known.right) ? "ite_true" : "ite_false");
    const taken = equationInstance(lemma, head.operands, [...values.slice(0, 3), proofOf(known)]);
    return applied(applyLambdas(taken, 1), values.slice(3));
  }
  const isNested = head.operands[1] !== match.scrutinee;
  return selected(term, placeAt(...values.map(() => 0), 1), isNested ? opened(known) : known, values.length);
}

/** From an equation with a constructor of a nested datatype, one of its `unroll` with that of the layer. */
function opened(known: Equation): Equation {
  const type = typeOf(known.right);
  const [nested, built] = [nestedType(type), destructure(known.right)];
  if (nested === undefined || built === undefined) throw new Error("only a nested constructor can be opened");
  const step = equationInstance(at(nested.nesting.lemmas, built.index).opened, nested.types, built.fields);
  return transitive(
    within(known, (side) => unrolled(side, type)),
    step,
  );
}

function selected(term: Term, place: Places, known: Equation, count: number): Equation | undefined {
  const rewritten = rewriteRight(reflexive(term), place, known);
  if (rewritten === undefined) return undefined;
  const redex = spine(rewritten.right);
  const step = contract(redex.head);
  return step && applyLambdas(transitive(rewritten, applied(step, redex.values)), count);
}
