// Functions and theorems, at the top of a file or in `let rec`: their parameters, bodies and recursive calls.

import type { Recursion } from "../proof/recursion/fuel.ts";
import { fail } from "../syntax/failure.ts";
import { type Definition, type Expression, type Form, type Identifier, unwrap } from "../syntax/tree.ts";
import { at, telescope } from "../term/build.ts";
import { dictionariesFirst, isDictionaryType } from "../term/dictionaries.ts";
import { GENERATED } from "../term/names.ts";
import { expose, mentions, settle } from "../term/substitute.ts";
import type { Term, Variable } from "../term/term.ts";
import { accepts, bindAround, withExpected, withGroups } from "./binders.ts";
import { letIn } from "./branches.ts";
import { type Elaborator, type Heading, refuseUntyped } from "./elaborator.ts";
import { naming, type Typed } from "./scope.ts";

/** Either a plain λ over the parameters, or a recursion that is still to be compiled. */
type Defined = { readonly type: Term } & ({ readonly term: Term } | { readonly recursion: Recursion });

/** The heading's parameters are in scope. */
function define(elaborator: Elaborator, syntax: Definition, { parameters: all, result }: Heading): Defined {
  const { scope, evidence } = elaborator;
  const { name } = syntax;
  const parameters = dictionariesFirst(all.filter(({ mode }) => mode !== "type"));
  const plain = (variables: readonly Variable[], term: Term, type: Term): Defined => {
    scope.refuseGhosts(variables, term);
    return { term: bindAround("lambda", variables, term), type: bindAround("pi", parameters, type) };
  };
  const isShadowed = all.some((each) => each.name === name.name);
  if (isShadowed || result === undefined) {
    const names = isShadowed ? [] : [[name.name, { kind: "untyped", name }] as const];
    if (!isShadowed && syntax.measure !== undefined) refuseUntyped(name);
    const { term, type } = scope.within({ names }, () => elaborator.elaborate(syntax.body, result));
    return plain(parameters, term, type);
  }
  return underLambdas(elaborator, syntax.body, parameters, result, (variables, rest, body) => {
    if (variables.some((each) => each.name === name.name))
      return plain(variables, elaborator.elaborate(body, rest).term, result);
    const recursion = evidence.recursion(syntax, variables, rest, body);
    if (!mentions(recursion.body, [recursion.self])) return plain(variables, recursion.body, result);
    scope.refuseGhosts(variables, recursion.body);
    return { recursion, type: bindAround("pi", variables, rest) };
  });
}

/** The variables of a λ at the head of a body count as parameters. */
export function underLambdas<Result>(
  elaborator: Elaborator,
  written: Expression,
  parameters: readonly Variable[],
  result: Term,
  then: (parameters: readonly Variable[], result: Term, body: Expression) => Result,
): Result {
  const body = unwrap(written);
  const isLambda = body.kind === "binder" && body.symbol === "λ" && expose(result).kind === "pi";
  if (!isLambda || !accepts(result, body.groups)) return then(parameters, result, written);
  elaborator.environment.observer?.enter(written, result, elaborator.scope);
  return withExpected(elaborator, body.groups, result, (variables, rest) =>
    underLambdas(elaborator, body.body, [...parameters, ...variables], rest, then),
  );
}

export function letRec(elaborator: Elaborator, { definition, body }: Form<"letRec">, expected?: Term): Typed {
  const { scope, evidence } = elaborator;
  const { name } = definition.name;
  const defined = withGroups(elaborator, definition.groups, { plain: "value" }, (parameters) => {
    const result = definition.statement && elaborator.classifier(definition.statement);
    return evidence.withInvariant(definition, { parameters, result }, (heading) =>
      define(elaborator, definition, heading),
    );
  });
  const { type } = defined;
  const rest = (term: Term): Typed =>
    scope.within({ names: [naming(name, term, type)] }, () => elaborator.elaborate(body, expected));
  const term = "term" in defined ? defined.term : evidence.compile(definition, defined.recursion);
  const isDeclared = "recursion" in defined && type.sort === "type";
  return isDeclared ? rest(term) : letIn(elaborator, name, { term, type }, expected, rest);
}

/** Adds a `def` or a `theorem` to the output, after whatever it needs. */
export function declareDefinition(elaborator: Elaborator, syntax: Definition): void {
  const { evidence, output } = elaborator;
  const isTheorem = syntax.kind === "theorem";
  let types: readonly Variable[] = [];
  let parameters: readonly Variable[] = [];
  const defined = withGroups(
    elaborator,
    syntax.groups,
    { plain: isTheorem ? "ghost" : "value", types: true, isStated: true },
    (all) => {
      parameters = all.filter(({ name, type }) => name !== "" || !isDictionaryType(type));
      types = all.filter(({ mode }) => mode === "type");
      evidence.passed("parameter");
      const result = syntax.statement && elaborator.classifier(syntax.statement);
      evidence.passed("result");
      refuseSort(syntax, result);
      return define(elaborator, syntax, { parameters: all, result });
    },
  );
  refuseSort(syntax, defined.type);
  if ("recursion" in defined && !isTheorem) {
    evidence.compile(syntax, defined.recursion, types);
    return;
  }
  const body = "term" in defined ? shortened(defined.term) : evidence.compile(syntax, defined.recursion);
  output.add(() => {
    const settled = new Map<Term, Term>();
    const parts = {
      parameters: types,
      statement: settle(defined.type, settled),
      body: settle(body, settled),
      constructors: [],
      isResultInferred: syntax.statement === undefined,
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

export function refuseSort({ kind, statement, name }: Definition, result: Term | undefined): void {
  if (result === undefined || (result.sort === "proposition") === (kind === "theorem")) return;
  if (name.name.startsWith(GENERATED)) fail("type", name, "this is a proof, and a proof has no value");
  const message =
    kind === "theorem"
      ? "a theorem states a proposition, and this is a type; use `def`"
      : "a `def` has a type, and this is a proposition; use `theorem`";
  fail("type", statement ?? name, message);
}
