// Holes for tactics. Each becomes a lemma of its own, applied to the variables in scope, so a declaration
// is complete before any solver runs, and a proof that was found once can be kept apart from it.

import { byBranches } from "../../proof/recursion/branches.ts";
import { traversalOf } from "../../proof/recursion/traversals.ts";
import { matchOf } from "../../proof/rules/steps.ts";
import { partsOf } from "../../proof/rules/transport.ts";
import { Failure } from "../../syntax/failure.ts";
import { Printer } from "../../syntax/printer.ts";
import type { Span } from "../../syntax/source.ts";
import { applyAll, close, hypothesis, spine } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import {
  contains,
  expose,
  freeVariables,
  isUnsolved,
  mentions,
  Substituter,
  settle,
} from "../../term/substitute.ts";
import {
  type Global,
  globalUse,
  type Term,
  TRIVIAL,
  TRUTH,
  type Variable,
  variable,
} from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import type { Draft, Hole } from "../output.ts";
import type { Typed } from "../scope.ts";

export interface Request {
  readonly tactic: string;
  readonly target: Term;
  readonly span: Span;
  readonly word?: Span;
  readonly facts?: readonly Typed[];
  readonly lemmas?: readonly Global[];
  readonly revealed?: readonly Global[];
  readonly isAboutMeasure?: boolean;
  readonly choice?: string | undefined;
  readonly cited?: Hole["cited"];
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
  {
    tactic,
    target,
    span,
    word,
    facts = [],
    lemmas = [],
    revealed = [],
    isAboutMeasure = false,
    choice,
    cited,
    reword,
  }: Request,
): Term {
  const { scope, output } = elaborator;
  const types = scope.variables.filter(({ mode }) => mode === "type");
  const inScope = [
    ...scope.variables.filter(({ mode }) => mode !== "type").map((bound) => ({ bound, value: bound })),
    ...facts.map(({ term, type }) => ({ bound: hypothesis(type), value: term })),
  ];
  const { parameters, conclusion, showsBranches } = withoutRecursion(elaborator, target, inScope);
  const basis = {
    hidesCalls:
      parameters.length !== inScope.length ||
      parameters.some(({ value }, position) => value !== inScope[position]?.value),
    showsBranches,
    followsMotive: output.hasInferredMotive,
    loop: output.loop,
  };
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
    const goal = { context: [...types, ...variables], facts: given, lemmas, revealed, target: claim };
    return {
      global: lemma,
      hole: { tactic, goal, span, word, isAboutMeasure, choice, cited, reword, ...basis },
    };
  });
  return applyAll(
    globalUse(lemma, types),
    parameters.map(({ value }) => value),
  );
}

/** A goal that is false in its context, though no run that was tried breaks it. No proof of it can be written. */
export class Unreached extends Failure {
  constructor(message: string) {
    super("unknown", message);
  }
}

/** What a tactic advises is of use only where one is written. */
export function advised(failure: Failure): string {
  const { message } = failure;
  return failure instanceof Unreached
    ? message
    : `${message}. To write its proof, put a \`have\` before this place`;
}

/** A proof that the user has left out. */
export function obligation(
  elaborator: Elaborator,
  target: Term,
  span: Span,
  more: Pick<Request, "facts" | "choice" | "reword"> = {},
): Term {
  const { scope } = elaborator;
  if (expose(target).kind === "truth") return TRIVIAL;
  const known = isUnsolved(target)
    ? undefined
    : (scope.variables.findLast(
        ({ mode, type }) => mode === "proof" && !isUnsolved(type) && same(type, target),
      ) ?? scope.obligations.find(({ type }) => !isUnsolved(type) && same(type, target))?.term);
  if (known !== undefined) {
    scope.noteUse(known, span);
    return known;
  }
  const reword = (failure: Failure): Failure => {
    const { cause, span: own, goal, counterexample } = failure;
    const needed = goal?.at(-1)?.replace("⊢ ", "");
    const verdict =
      cause === "refuted" ? "which can be false here" : `which is not shown: ${advised(failure)}`;
    return Object.assign(new Failure(cause, `this needs \`${needed}\`, ${verdict}`, own), {
      goal,
      counterexample,
    });
  };
  const term = defer(elaborator, { tactic: "smt", target, span, reword, ...more });
  scope.obligations.push({ term, type: target });
  return term;
}

/**
 * Makes a variable of each recursive call in a goal, and drops what still speaks of the recursion after that.
 * The function is then only ever called, never passed to a lemma, so its calls can be replaced one by one.
 */
function withoutRecursion(
  { scope, library }: Elaborator,
  target: Term,
  given: readonly Parameter[],
): { parameters: readonly Parameter[]; conclusion: Term | undefined; showsBranches: boolean } {
  const selves = scope.selves.filter(({ isCalled }) => isCalled);
  if (selves.length === 0) return { parameters: given, conclusion: target, showsBranches: false };
  const parameters: Parameter[] = [];
  const dropped = selves.map((self) => self.variable);
  const visible = new Set<Variable>([...dropped, ...given.map(({ bound }) => bound)]);
  const substituter = new Substituter();
  const isLocal = (term: Term): boolean =>
    freeVariables(term).some((each) => each.mode !== "type" && !visible.has(each));
  const mayShow = selves.every((self) => self.showsBranches !== false);
  let showsBranches = false;
  const callees = [...dropped];
  const isCall = (term: Term): boolean => callees.some((each) => each === spine(term).head);
  /** What a call cannot be taken out of becomes a variable as a whole. */
  const apply = (whole: Term): Term => {
    const seen = new Set<Term>();
    const visit = (term: Term): void => {
      if (term.sort === "proof" || seen.has(term) || !mentions(term, callees)) return;
      seen.add(term);
      const isChoice =
        (mayShow && traversalOf(term) !== undefined) ||
        (term.sort === "term" && (matchOf(term) !== undefined || spine(term).head.kind === "lambda"));
      const hasLocalCall = (): boolean =>
        contains(term, -1, (part) => part.kind === "apply" && isCall(part) && isLocal(part));
      if (
        isChoice &&
        term.kind !== "lambda" &&
        !isLocal(term) &&
        hasLocalCall() &&
        !mentions(typeOf(term), callees)
      ) {
        const earlier = parameters.find(({ value }) => value === term)?.bound;
        const bound =
          earlier ?? variable(`(${new Printer().print(term)})`, "value", substituter.apply(typeOf(term)));
        if (earlier === undefined) parameters.push({ bound, value: term });
        substituter.replace(term, bound);
        showsBranches ||= mayShow;
        const fact = mayShow && earlier === undefined ? byBranches(library, term, callees) : undefined;
        const claim = fact && apply(fact.statement);
        if (fact && claim && !mentions(claim, dropped))
          parameters.push({ bound: hypothesis(claim), value: fact.proof });
      } else partsOf(term).forEach(visit);
    };
    visit(whole);
    return substituter.apply(whole);
  };
  for (const { variable: callee, arity } of selves) {
    const expand = (values: readonly Term[], call: Term): Term => {
      if (isLocal(call)) return applyAll(callee, values);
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
    if (mentions(apply(bound.type), dropped)) dropped.push(bound);
    else parameters.push({ bound: substituter.rename(bound), value });
  }
  const conclusion = apply(target);
  return { parameters, conclusion: mentions(conclusion, dropped) ? undefined : conclusion, showsBranches };
}
