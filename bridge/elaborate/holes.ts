// Holes for tactics. Each becomes a lemma of its own, applied to the variables in scope, so a declaration
// is complete before any solver runs, and a proof that was found once can be kept apart from it.

import type { Failure } from "../syntax/failure.ts";
import { Printer } from "../syntax/printer.ts";
import type { Span } from "../syntax/source.ts";
import { applyAll, close, hypothesis, spine } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { freeVariables, mentions, Substituter, settle } from "../term/substitute.ts";
import { type Global, globalUse, type Term, TRUTH, type Variable, variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import { complain, type Elaborator } from "./elaborator.ts";
import type { Draft } from "./output.ts";
import type { Scope, Typed } from "./scope.ts";

export interface Request {
  readonly tactic: string;
  readonly target: Term;
  readonly span: Span;
  readonly word?: Span;
  readonly facts?: readonly Typed[];
  readonly lemmas?: readonly Global[];
  readonly reword?: (failure: Failure) => Failure;
}

/** A variable of the lemma, and what the use of the lemma gives for it. */
interface Parameter {
  readonly bound: Variable;
  readonly value: Term;
}

/** The proof that a tactic will be asked for. */
export function defer(
  elaborator: Elaborator,
  { tactic, target, span, word, facts = [], lemmas = [], reword }: Request,
): Term {
  const { scope, output } = elaborator;
  const types = scope.variables.filter(({ mode }) => mode === "type");
  const { parameters, conclusion } = withoutRecursion(scope, target, [
    ...scope.variables.filter(({ mode }) => mode !== "type").map((bound) => ({ bound, value: bound })),
    ...facts.map(({ term, type }) => ({ bound: hypothesis(type), value: term })),
  ]);
  if (conclusion === undefined) {
    complain(elaborator, "unsupported", span, () => "this goal has a recursive call under a binder", target);
  }
  const name = { module: output.module, name: output.generatedName() };
  const lemma: Draft = {
    ...name,
    kind: "theorem",
    parameters: types,
    statement: TRUTH,
    body: undefined,
    constructors: [],
  };
  output.add(() => {
    const [substituter, settled] = [new Substituter(), new Map<Term, Term>()];
    const variables = parameters.map(({ bound }) => {
      bound.type = settle(bound.type, settled);
      return substituter.rename(bound, bound.name, bound.mode === "proof" ? "proof" : "ghost");
    });
    const claim = substituter.apply(settle(conclusion, settled));
    lemma.statement = close("pi", variables, claim);
    const given = variables
      .slice(Math.max(0, variables.length - facts.length))
      .filter(({ mode }) => mode === "proof");
    const goal = { context: [...types, ...variables], facts: given, lemmas, target: claim };
    return { global: lemma, hole: { tactic, goal, span, word, reword } };
  });
  return applyAll(
    globalUse(lemma, types),
    parameters.map(({ value }) => value),
  );
}

/**
 * Makes a variable of each recursive call in a goal, and drops what still speaks of the recursion after that.
 * The function is then only ever called, never passed to a lemma, so its calls can be replaced one by one.
 */
function withoutRecursion(
  { selves }: Scope,
  target: Term,
  given: readonly Parameter[],
): { parameters: readonly Parameter[]; conclusion: Term | undefined } {
  if (selves.length === 0) return { parameters: given, conclusion: target };
  const parameters: Parameter[] = [];
  const dropped = selves.map((self) => self.variable);
  const visible = new Set<Variable>([...dropped, ...given.map(({ bound }) => bound)]);
  const substituter = new Substituter();
  for (const { variable: callee, arity } of selves) {
    const expand = (values: readonly Term[], call: Term): Term => {
      const isLocal = freeVariables(call).some((each) => each.mode !== "type" && !visible.has(each));
      if (isLocal) return applyAll(callee, values);
      const earlier = parameters.find(({ value }) => value.sort === "term" && same(value, call));
      if (earlier !== undefined) return earlier.bound;
      const written = applyAll(callee, spine(call).values.slice(0, -1));
      const bound = variable(`(${new Printer().print(written)})`, "value", substituter.apply(typeOf(call)));
      parameters.push({ bound, value: call });
      return bound;
    };
    substituter.setMacro(callee, { arity, expand });
  }
  for (const { bound, value } of given) {
    if (mentions(substituter.apply(bound.type), dropped)) dropped.push(bound);
    else parameters.push({ bound: substituter.rename(bound), value });
  }
  const conclusion = substituter.apply(target);
  return { parameters, conclusion: mentions(conclusion, dropped) ? undefined : conclusion };
}
