// Functions and theorems, at the top of a file or in `let rec`: their parameters, bodies and recursive calls.

import { compileFunction, compileProof, type Recursion } from "../proof/recursion.ts";
import { sizeOf } from "../proof/size.ts";
import { Failure, fail } from "../syntax/failure.ts";
import { show } from "../syntax/printer.ts";
import type { Span } from "../syntax/source.ts";
import { type Definition, type Expression, type Form, type Identifier, unwrap } from "../syntax/tree.ts";
import { applyAll, argumentFor, at, bare, close, hypothesis, telescope } from "../term/build.ts";
import { isInt } from "../term/library.ts";
import { GENERATED } from "../term/names.ts";
import { baseOf } from "../term/subsets.ts";
import {
  computationalVariables,
  freeVariables,
  isUnsolved,
  mentions,
  Substituter,
  settle,
  substitute,
} from "../term/substitute.ts";
import { type Global, globalUse, node, type Term, type Variable, variable } from "../term/term.ts";
import { bindAround, withExpected, withGroups } from "./binders.ts";
import { letIn } from "./branches.ts";
import { descent } from "./descent.ts";
import { complain, type Elaborator, inferred, refinementAt, unrefined } from "./elaborator.ts";
import { defer } from "./holes.ts";
import { type Meaning, naming, type Typed } from "./scope.ts";
import { isRefinable, unusedName } from "./templates.ts";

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
type Defined = { readonly type: Term } & ({ readonly term: Term } | { readonly recursion: Recursion });

/** `all` are the parameters, which are in scope. */
function define(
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
    const detail = failure.cause === "refuted" ? "" : `: ${failure.message}`;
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

/** Declares a recursive function of its own, with the variables that it uses from its scope as first parameters. */
function lift(
  elaborator: Elaborator,
  name: string,
  given: Recursion,
  span: Span,
  types: readonly Variable[],
): Term {
  const { library, output } = elaborator;
  const whole = close(
    "lambda",
    [...given.parameters, given.self],
    node("pair", given.result, given.measure, given.body),
  );
  if (isUnsolved(whole))
    fail("type", span, "cannot infer a type in this recursive definition; give it, as in `(e : A)`");
  const outer = freeVariables(whole)
    .filter(({ mode }) => mode !== "type")
    .sort((one, other) => one.serial - other.serial);
  const computed = computationalVariables(given.measure, given.body);
  const [substituter, settled] = [new Substituter(), new Map<Term, Term>()];
  const copy = (bound: Variable, mode = bound.mode): Variable => {
    bound.type = settle(bound.type, settled);
    return substituter.rename(bound, bound.name, mode);
  };
  const captured = outer.map((each) =>
    copy(each, each.mode === "proof" ? "proof" : computed.has(each) ? "value" : "ghost"),
  );
  const [parameters, self] = [given.parameters.map((each) => copy(each)), copy(given.self)];
  const own = (term: Term): Term => substituter.apply(settle(term, settled));
  const recursion = {
    parameters,
    self,
    result: own(given.result),
    measure: own(given.measure),
    body: own(given.body),
  };
  const outline = (): Global => {
    const statement = close("pi", [...captured, ...parameters], recursion.result);
    return {
      module: output.module,
      name,
      kind: "definition",
      parameters: types,
      statement,
      body: undefined,
      constructors: [],
    };
  };
  const { fuelled, definition, equation } = elaborator.templates.isSketch
    ? { definition: outline() }
    : compileFunction(library, { module: output.module, name }, types, captured, recursion);
  for (const global of [fuelled, definition, equation])
    if (global !== undefined) output.add(() => ({ global }));
  if (name !== output.name) definition.captured = captured.length;
  const values = outer.map((each, position) => argumentFor(captured[position] ?? each, each));
  return applyAll(globalUse(definition, types), values);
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

/** A result type with a site at each number that is a part of a pair, a sum or an option in it. */
function withSites(elaborator: Elaborator, written: Expression, owner: string, isPart = false): Expression {
  const type = unwrap(written);
  const part = (inner: Expression): Expression => withSites(elaborator, inner, owner, true);
  const { start, end } = type;
  if (type.kind === "name" && isPart && (type.name === "Nat" || type.name === "Int")) {
    const name = { kind: "name", name: unusedName(elaborator.scope, "v"), start, end } as const;
    return { kind: "subset", name, type, predicate: { ...name, name: "_" }, owner, start, end };
  }
  if (type.kind === "binary" && (type.operator === "*" || type.operator === "+"))
    return { ...type, left: part(type.left), right: part(type.right) };
  const isOption =
    type.kind === "application" && type.callee.kind === "name" && type.callee.name === "Option";
  return isOption ? { ...type, values: type.values.map(part) } : written;
}

/** What is inferred of the parameters is one more parameter, a proof, which every call leaves out. */
function defineLocal(elaborator: Elaborator, syntax: Definition, all: readonly Variable[]): Defined {
  const { scope } = elaborator;
  const { name, statement, groups } = syntax;
  const written = statement && elaborator.classifier(statement);
  if (statement === undefined || written?.sort !== "type") return define(elaborator, syntax, all, written);
  const subjects = all.filter(({ sort, type }) => sort === "term" && isRefinable(baseOf(type)));
  const { end } = groups.at(-1) ?? name;
  const invariant =
    subjects.length === 0
      ? undefined
      : refinementAt(elaborator, {
          kind: "invariant",
          span: { start: end, end },
          render: (predicate) => ` (_: ${predicate})`,
          title: `the invariant of \`${name.name}\``,
          subjects,
        });
  const parts = withSites(elaborator, statement, name.name);
  const base = parts === statement ? written : elaborator.classifier(parts);
  const value = variable(unusedName(scope, "r"), "value", base);
  const refinement = !isRefinable(written)
    ? undefined
    : scope.bind([value], () =>
        refinementAt(elaborator, {
          kind: "result",
          span: statement,
          render: (predicate, original) => `{${value.name}: ${original} | ${predicate}}`,
          title: `the result \`${value.name}\` of \`${name.name}\``,
          subjects: [value],
        }),
      );
  const proofs = invariant === undefined ? [] : [hypothesis(invariant)];
  const result = refinement === undefined ? base : node("sigma", value, refinement);
  return scope.within({ variables: proofs }, () => define(elaborator, syntax, [...all, ...proofs], result));
}

export function letRec(elaborator: Elaborator, { definition, body }: Form<"letRec">, expected?: Term): Typed {
  const { library, output, scope } = elaborator;
  const { name } = definition.name;
  const defined = withGroups(elaborator, definition.groups, { plain: "value" }, (all) =>
    defineLocal(elaborator, definition, all),
  );
  const rest = (term: Term): Typed =>
    scope.within({ names: [naming(name, term, defined.type)] }, () => elaborator.elaborate(body, expected));
  if ("recursion" in defined && defined.type.sort === "type") {
    const types = scope.variables.filter(({ mode }) => mode === "type");
    return rest(
      lift(elaborator, `${output.generatedName()}.${name}`, defined.recursion, definition.name, types),
    );
  }
  const term = "term" in defined ? defined.term : compileProof(library, defined.recursion);
  return letIn(elaborator, name, { term, type: defined.type }, expected, rest);
}
