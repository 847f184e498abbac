// Functions and theorems, at the top of a file or in `let rec`: their parameters, bodies and recursive calls.

import { compileProof, type Recursion } from "../proof/recursion.ts";
import { sizeOf } from "../proof/size.ts";
import { Failure, fail } from "../syntax/failure.ts";
import { show } from "../syntax/printer.ts";
import type { Span } from "../syntax/source.ts";
import { type Definition, type Expression, type Identifier, unwrap } from "../syntax/tree.ts";
import { applyAll, at, bare, close, hypothesis, telescope } from "../term/build.ts";
import { isInt } from "../term/library.ts";
import { GENERATED } from "../term/names.ts";
import { mentions, Substituter, settle, substitute } from "../term/substitute.ts";
import { type Term, type Variable, variable } from "../term/term.ts";
import { bindAround, withExpected, withGroups } from "./binders.ts";
import { descent } from "./descent.ts";
import { complain, type Elaborator, inferred, unrefined } from "./elaborator.ts";
import { advised, defer } from "./holes.ts";
import { lift } from "./lifting.ts";
import type { Meaning, Typed } from "./scope.ts";

/** Elaborates a body on a guess. If `giveUp` is called, all is undone, and the result is where that was. */
function guessing<Result>(
  { output }: Elaborator,
  body: (giveUp: (span: Span) => never) => Result,
): { result: Result } | { span: Span } {
  const signal = new Failure("termination", "");
  const giveUp = (span: Span): never => {
    signal.span = span;
    throw signal;
  };
  try {
    return { result: output.tentatively(() => body(giveUp)) };
  } catch (error) {
    if (error !== signal || signal.span === undefined) throw error;
    return { span: signal.span };
  }
}

/** Either a plain λ over the parameters, or a recursion that is still to be compiled. */
export type Defined = { readonly type: Term } & ({ readonly term: Term } | { readonly recursion: Recursion });

/** `all` are the parameters, which are in scope. */
export function define(
  elaborator: Elaborator,
  syntax: Definition,
  all: readonly Variable[],
  result: Term | undefined,
): Defined {
  const { scope } = elaborator;
  const parameters = all.filter(({ mode }) => mode !== "type");
  const plain = (body: Typed): Defined => {
    scope.refuseGhosts(parameters, body.term);
    return {
      term: bindAround("lambda", parameters, body.term),
      type: bindAround("pi", parameters, body.type),
    };
  };
  const isShadowed = all.some(({ name }) => name === syntax.name.name);
  if (isShadowed) return plain(elaborator.elaborate(syntax.body, result));
  const guess = guessing(elaborator, (giveUp) => {
    if (syntax.measure !== undefined) giveUp(syntax.measure);
    const names = [[syntax.name.name, { kind: "undecided", giveUp }] as const];
    return scope.within({ names }, () => elaborator.elaborate(syntax.body, result));
  });
  if ("result" in guess) return plain(guess.result);
  if (result === undefined)
    fail("type", syntax.name, "a recursive definition needs its result type, as in `def f (n: Nat) : Nat`");
  return underLambdas(elaborator, syntax.body, parameters, result, (variables, rest, body) => {
    const recursion = recursive(elaborator, syntax, variables, rest, body, guess.span);
    scope.refuseGhosts(variables, recursion.body);
    const type = bindAround("pi", variables, rest);
    const isUsed = mentions(recursion.body, [recursion.self]);
    return isUsed ? { recursion, type } : { term: bindAround("lambda", variables, recursion.body), type };
  });
}

/** The variables of a λ at the head of a recursive body count as parameters. */
function underLambdas(
  elaborator: Elaborator,
  written: Expression,
  parameters: readonly Variable[],
  result: Term,
  then: (parameters: readonly Variable[], result: Term, body: Expression) => Defined,
): Defined {
  const body = unwrap(written);
  if (body.kind !== "binder" || body.symbol !== "λ") return then(parameters, result, body);
  return withExpected(elaborator, body.groups, result, (variables, rest) =>
    underLambdas(elaborator, body.body, [...parameters, ...variables], rest, then),
  );
}

function recursive(
  elaborator: Elaborator,
  syntax: Definition,
  parameters: readonly Variable[],
  result: Term,
  body: Expression,
  firstCall: Span,
): Recursion {
  const { library, scope } = elaborator;
  const { name } = syntax.name;
  const isProof = result.sort === "proposition";
  const attempt = (measure: Term, prove: (smaller: Term, span: Span, call: Term) => Term): Recursion => {
    const less = (smaller: Term): Term => library.is(library.call("lt", smaller, measure), true);
    const substituter = new Substituter();
    const copies = parameters.map((each) =>
      substituter.rename(each, each.name, isProof && each.mode === "value" ? "ghost" : each.mode),
    );
    const type = close("pi", copies, substituter.apply(result));
    const guarded = close(
      "pi",
      [...copies, hypothesis(less(substituter.apply(measure)))],
      substituter.apply(result),
    );
    const self = variable(name, isProof ? "proof" : "value", guarded);
    const call = (values: readonly Term[], span: Span): Term => {
      const shown = applyAll(variable(name, "value"), values);
      return applyAll(self, [
        ...values,
        prove(substitute(measure, parameters, values.map(bare)), span, shown),
      ]);
    };
    const meaning: Meaning = { kind: "recursive", type, arity: parameters.length, call };
    const extension = {
      names: [[name, meaning] as const],
      self: { variable: self, arity: parameters.length + 1 },
    };
    const { term } = scope.within(extension, () => elaborator.elaborate(body, result));
    return { parameters, result, measure, self, body: term };
  };
  if (syntax.measure !== undefined) {
    const measure = writtenMeasure(elaborator, syntax.measure);
    const ghost = isProof ? undefined : parameters.find((each) => each === measure && each.mode === "ghost");
    if (ghost !== undefined) {
      const advice = "use a value, such as the `length` of a list";
      fail(
        "ghost",
        syntax.measure,
        `\`${ghost.name}\` is a ghost, and a function computes its measure; ${advice}`,
      );
    }
    return attempt(
      measure,
      (smaller, span, call) =>
        descent(elaborator, smaller, measure) ?? decrease(elaborator, smaller, measure, span, call),
    );
  }
  let furthest = firstCall;
  for (const candidate of parameters) {
    const measure =
      candidate.mode === "value" || (isProof && candidate.mode === "ghost")
        ? sizeOf(library, candidate)
        : undefined;
    if (measure === undefined) continue;
    const guess = guessing(elaborator, (giveUp) =>
      attempt(measure, (smaller, span) => descent(elaborator, smaller, measure) ?? giveUp(span)),
    );
    if ("result" in guess) return guess.result;
    if (guess.span.start > furthest.start) furthest = guess.span;
  }
  const advice = "say what gets smaller with `decreasing`, before the `:=`";
  return fail(
    "termination",
    furthest,
    `\`${name}\` calls itself, and no argument gets smaller by matching in every call; ${advice}`,
  );
}

function writtenMeasure(elaborator: Elaborator, written: Expression): Term {
  const { library } = elaborator;
  const { term, type } = unrefined(inferred(elaborator, written, "term"));
  const measure = isInt(type) ? library.call("toNat", term) : sizeOf(library, term);
  return (
    measure ??
    complain(
      elaborator,
      "type",
      written,
      (print) => `a measure is a number or a recursive datatype, not ${print(type)}`,
    )
  );
}

function decrease(elaborator: Elaborator, smaller: Term, measure: Term, span: Span, call: Term): Term {
  const { library } = elaborator;
  const reword = (failure: Failure): Failure => {
    const claim = failure.cause === "refuted" ? "does not always get smaller" : "is not known to get smaller";
    const detail = failure.cause === "refuted" ? "" : `: ${advised(failure)}`;
    const message = `in the call \`${show(call)}\`, the measure ${claim}${detail}`;
    const { goal, counterexample } = failure;
    return Object.assign(new Failure("termination", message, failure.span), { goal, counterexample });
  };
  return defer(elaborator, {
    tactic: "smt",
    target: library.is(library.call("lt", smaller, measure), true),
    span,
    isAboutMeasure: true,
    reword,
  });
}

/** Adds a `def` or a `theorem` to the output, after whatever it needs. */
export function declareDefinition(elaborator: Elaborator, syntax: Definition): void {
  const { library, output } = elaborator;
  const isTheorem = syntax.kind === "theorem";
  let types: readonly Variable[] = [];
  let parameters: readonly Variable[] = [];
  const defined = withGroups(
    elaborator,
    syntax.groups,
    { plain: isTheorem ? "ghost" : "value", types: true },
    (all) => {
      parameters = all;
      types = all.filter(({ mode }) => mode === "type");
      elaborator.templates.expose("parameter");
      const result = syntax.statement && elaborator.classifier(syntax.statement);
      elaborator.templates.expose("result");
      refuseSort(syntax, result);
      return define(elaborator, syntax, all, result);
    },
  );
  refuseSort(syntax, defined.type);
  if ("recursion" in defined && !isTheorem) {
    lift(elaborator, output.name, defined.recursion, syntax.name, types);
    return;
  }
  const body = "term" in defined ? shortened(defined.term) : compileProof(library, defined.recursion);
  output.add(() => {
    const settled = new Map<Term, Term>();
    const parts = {
      parameters: types,
      statement: settle(defined.type, settled),
      body: settle(body, settled),
      constructors: [],
    };
    const isUncited = ({ name }: Identifier, position: number): boolean =>
      isTheorem &&
      !name.startsWith("_") &&
      parameters[position]?.mode === "proof" &&
      !elaborator.scope.cited.has(at(parameters, position));
    return {
      uncited: syntax.groups.flatMap(({ names }) => names).filter(isUncited),
      global: {
        module: output.module,
        name: output.name,
        kind: isTheorem ? "theorem" : "definition",
        ...parts,
      },
    };
  });
}

/** A proof that only passes its variables on to a lemma is that lemma, which spares the kernel a large statement twice. */
function shortened(proof: Term): Term {
  const { variables, body } = telescope("lambda", proof);
  const [lemma, ...values] = body.kind === "use" ? body.operands : [];
  const isPassedOn =
    values.length === variables.length && values.every((value, position) => value === variables[position]);
  return lemma?.kind === "global" && lemma.global.name.includes(GENERATED) && isPassedOn ? lemma : proof;
}

function refuseSort({ kind, statement, name }: Definition, result: Term | undefined): void {
  if (result === undefined || (result.sort === "proposition") === (kind === "theorem")) return;
  if (name.name.startsWith(GENERATED)) fail("type", name, "this is a proof, and a proof has no value");
  const message =
    kind === "theorem"
      ? "a theorem states a proposition, and this is a type; use `def`"
      : "a `def` has a type, and this is a proposition; use `theorem`";
  fail("type", statement ?? name, message);
}
