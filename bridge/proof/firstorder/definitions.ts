// A first-order prover takes every function for a free symbol. These equations tell it what a `λ` or a plain
// definition is, where one is called on a quantified variable.

import { close, spine } from "../../term/build.ts";
import { type Library, libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { expose, freeVariables } from "../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import { type Equation, reflexive } from "../rules/equation.ts";
import { applyLambdas, type Fact, factOf, matchOf, unfold } from "../rules/steps.ts";

const MOST_EQUATIONS = 32;

function unfolded(library: Library, call: Term): Equation | undefined {
  const { head } = spine(call);
  if (expose(typeOf(call)).kind === "pi") return undefined;
  if (head.kind === "lambda") return applyLambdas(reflexive(call));
  const isPlain =
    head.kind === "global" &&
    libraryName(head) === undefined &&
    !library.hides(head) &&
    library.companion(head.global, "equation") === undefined;
  const step = isPlain ? unfold(call) : undefined;
  const equation = step && applyLambdas(step);
  // A prover cannot look into a `match`.
  return equation && matchOf(equation.right)?.head.kind !== "cases" ? equation : undefined;
}

/** The equations come first, since the last fact is taken for the goal. */
export function withDefinitions(library: Library, facts: readonly Fact[]): Fact[] {
  const [seen, stated, found] = [new Set<Term>(), new TermMap<number>(), [] as Fact[]];
  const define = (call: Term, bound: readonly Variable[]): void => {
    const free = freeVariables(call);
    const own = bound.filter((each) => free.includes(each));
    const isGeneral = own.length > 0 && own.every(({ mode }) => mode === "ghost");
    const equation = isGeneral ? unfolded(library, call) : undefined;
    if (equation === undefined) return;
    const { proof, statement } = factOf(equation);
    const general = close("pi", own, statement);
    stated.obtain(general, () => found.push({ proof: close("lambda", own, proof), statement: general }));
    visit(equation.right, own);
  };
  const visit = (given: Term, bound: readonly Variable[]): void => {
    if (seen.has(given) || found.length >= MOST_EQUATIONS) return;
    seen.add(given);
    const term = given.sort === "proposition" ? expose(given) : given;
    if (term.sort === "proposition" && isBinding(term)) {
      visit(term.operands[0].type, bound);
      visit(term.operands[1], [...bound, term.operands[0]]);
    } else if (term.sort === "proposition") {
      for (const part of term.operands) visit(part, bound);
    } else if (term.sort === "term" && term.kind === "apply" && bound.length > 0) {
      define(term, bound);
      for (const value of spine(term).values) visit(value, bound);
    }
  };
  for (const { statement } of facts) visit(statement, []);
  return [...found, ...facts];
}
