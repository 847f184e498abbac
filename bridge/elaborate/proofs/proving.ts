// The evidence that the kernel needs: written proofs, holes for those that are left out, coercions and termination.

import { proveLaws } from "../../proof/predicates/laws.ts";
import { compileProof, type Recursion } from "../../proof/recursion/fuel.ts";
import type { Measure } from "../../proof/recursion/order.ts";
import { represent } from "../../proof/recursion/representation.ts";
import { equals } from "../../proof/rules/equation.ts";
import { analyse } from "../../proof/rules/logic.ts";
import { Generalisation, occurrences } from "../../proof/rules/transport.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import {
  applicationOf,
  type Declaration,
  type Definition,
  type Expression,
  type Form,
  unwrap,
} from "../../syntax/tree.ts";
import { apply, at, hypothesis } from "../../term/build.ts";
import type { Encoding } from "../../term/predicates.ts";
import { freeVariables, mentions, settle, substitute } from "../../term/substitute.ts";
import {
  FALSITY,
  type Global,
  globalUse,
  type Nesting,
  type Term,
  type Variable,
  variable,
  ZERO,
} from "../../term/term.ts";
import { alternatives, type FieldNames } from "../../term/typing.ts";
import { applyBuiltin, type Builtin, builtinAt, countingBuiltin } from "../builtins.ts";
import { declare, type Elaborated } from "../declarations.ts";
import {
  type Elaborator,
  type Environment,
  type Evidence,
  type Generalised,
  type Heading,
  inferred,
  type Partner,
  type RuleSplit,
  unexpected,
  type Wording,
} from "../elaborator.ts";
import { Elaboration } from "../expressions.ts";
import { addGroup } from "../recursion/groups.ts";
import { lift } from "../recursion/lifting.ts";
import { Measures, refuseOpen } from "../recursion/measures.ts";
import { Termination } from "../recursion/termination.ts";
import type { Naming, Typed } from "../scope.ts";
import * as wording from "../wording.ts";
import { AXIOMS } from "./axioms.ts";
import { Choices, isWithin, type Rejections } from "./choices.ts";
import { coerce } from "./coercions.ts";
import { Derivations } from "./derivations.ts";
import { bareRfl, chain, EQUATIONAL } from "./equational.ts";
import { defer, obligation } from "./holes.ts";
import { blockEvidence } from "./loops.ts";
import { noteOrigin } from "./origins.ts";
import { blankRefinement, templateMotive, withInvariant } from "./sites.ts";
import { Templates } from "./templates.ts";

export const PROOF_BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ...AXIOMS,
  ...EQUATIONAL,
  ["ind", countingBuiltin("ind", "ind [n ↦ φ] e z (succ k, u ↦ s)")],
]);

export interface Options {
  /** For a declaration that the user did not write: its name, and what its source calls other things. */
  readonly name?: string;
  readonly names?: readonly Naming[];
  readonly templates?: Templates;
  readonly rejections?: Rejections | undefined;
  readonly isImplicit?: boolean;
  /** Without it, a measure that is still to be found is a failure. */
  readonly measures?: Measures;
}

export function provingElaborator(
  environment: Environment,
  {
    name = "",
    templates = Templates.of(),
    rejections = new Map(),
    isImplicit = true,
    measures = new Measures({}),
  }: Options,
): Elaborator {
  return new Elaboration(
    environment,
    name,
    (elaborator) => new Proving(elaborator, templates, new Choices(rejections), measures),
    isImplicit,
  );
}

/** Throws a `Failure` at the first error. */
export function elaborateDeclaration(
  environment: Environment,
  syntax: Declaration,
  options: Options = {},
): Elaborated {
  const measures = options.measures ?? new Measures(syntax);
  const elaborator = provingElaborator(environment, { name: syntax.name.name, ...options, measures });
  const elaborated = declare(elaborator, syntax, options.names);
  if (options.measures === undefined) refuseOpen(measures.questionsIn(elaborated.products));
  return elaborated;
}

class Proving implements Evidence {
  readonly isUnread = false;
  readonly blocks = blockEvidence(this);
  readonly elaborator: Elaborator;
  readonly templates: Templates;
  readonly #choices: Choices;
  readonly #derivations: Derivations;
  readonly #termination: Termination;

  constructor(elaborator: Elaborator, templates: Templates, choices: Choices, measures: Measures) {
    this.#choices = choices;
    this.elaborator = elaborator;
    this.templates = templates;
    this.#derivations = new Derivations(elaborator);
    this.#termination = new Termination(elaborator, measures, !templates.isForConstraints);
  }

  proof(expression: Expression, expected: Term | undefined): Typed | undefined {
    const { elaborator } = this;
    if (expression.kind === "chain") return chain(elaborator, expression, expected);
    const { head, values } = applicationOf(expression);
    const byRule = this.#derivations.rule(expression, expected);
    if (byRule !== undefined) return byRule;
    const name = builtinAt(elaborator, head);
    if (name === "rfl" && values.length === 0) return bareRfl(elaborator, head, expected);
    if (elaborator.environment.tactics.has(name))
      return this.#tactic(name, head, values, expression, expected);
    const builtin = PROOF_BUILTINS.get(name);
    return builtin && applyBuiltin(builtin, { elaborator, values, span: expression, expected });
  }

  #tactic(
    tactic: string,
    word: Span,
    values: readonly Expression[],
    span: Span,
    target: Term | undefined,
  ): Typed {
    const { elaborator } = this;
    const [first, extra] = values;
    const isList = first === undefined || (first.kind === "brackets" && first.bracket === "[");
    if (!isList || extra !== undefined)
      fail("type", span, `\`${tactic}\` takes its facts in one list, as in \`${tactic} [p, q]\``);
    if (target === undefined)
      fail(
        "type",
        span,
        `cannot infer what this \`${tactic}\` is to prove; state it, as in \`(${tactic} : φ)\``,
      );
    if (target.sort !== "proposition")
      unexpected(elaborator, span, target, `\`${tactic}\` finds only proofs`);
    const given = first?.kind === "brackets" ? first.items : [];
    const revealed = given.flatMap((item) => this.#revealed(item) ?? []);
    const items = given.filter((item) => this.#revealed(item) === undefined);
    const polymorphic = items.map((item) => this.#polymorphic(unwrap(item)));
    const facts = items.flatMap((item, position) =>
      polymorphic[position]
        ? []
        : [this.#derivations.rule(item, undefined, true) ?? inferred(elaborator, item, "proof")],
    );
    const lemmas = polymorphic.filter((each) => each !== undefined);
    const cited = {
      facts: items.filter((_, position) => !polymorphic[position]),
      lemmas: items.filter((_, position) => polymorphic[position]),
    };
    const request = { tactic, target, span, word, facts, lemmas, revealed, cited };
    return { term: defer(elaborator, request), type: target };
  }

  /** The opaque definition `f`, if a fact is just `unfold f` or `f.equation`. */
  #revealed(fact: Expression): Global | undefined {
    const { elaborator } = this;
    const { head, values } = applicationOf(fact);
    const isUnfolding = values.length === 1 && builtinAt(elaborator, head) === "unfold";
    const written = unwrap(isUnfolding ? at(values, 0) : fact);
    if (written.kind !== "name" || elaborator.scope.lookup(written.name) !== undefined) return undefined;
    const name = isUnfolding ? written.name : /^(.+)\.equation$/.exec(written.name)?.[1];
    const global =
      name === undefined ? undefined : elaborator.environment.resolve({ ...written, name })?.global;
    return global && elaborator.library.hides(globalUse(global)) ? global : undefined;
  }

  /** The theorem with type parameters that a fact just names. The tactic chooses the types. */
  #polymorphic(fact: Expression): Global | undefined {
    const { scope, environment } = this.elaborator;
    const isGlobal = fact.kind === "name" && scope.lookup(fact.name) === undefined;
    const global = isGlobal ? environment.resolve(fact)?.global : undefined;
    return global?.kind === "theorem" && global.parameters.length > 0 ? global : undefined;
  }

  obligation(target: Term, span: Span): Term {
    return obligation(this.elaborator, target, span);
  }

  impossibility(span: Span, describe: (wording: Wording) => string): Term {
    const reword = ({ span: own, counterexample }: Failure): Failure =>
      Object.assign(new Failure("type", describe(wording), own), { counterexample });
    return defer(this.elaborator, { tactic: "smt", target: FALSITY, span, reword });
  }

  byTest(condition: Term, goal: Term, branches: readonly Term[]): Term {
    const shapes = alternatives(this.elaborator.library.bool) ?? [];
    return analyse(condition, shapes, goal, (_, link, index) => apply(at(branches, 1 - index), link));
  }

  coerce(value: Typed, target: Term, span: Span): Term | undefined {
    return (
      coerce(this.elaborator, this.#choices, value, target, span) ??
      this.#derivations.coerce(value, target, span)
    );
  }

  choose(candidates: readonly Term[], span: Span, position: number): Term {
    const isFixed =
      candidates.length === 1 || this.elaborator.scope.sensitive.some((each) => isWithin(span, each));
    return isFixed ? at(candidates, 0) : this.#choices.choose(candidates, span, position);
  }

  annotated(value: Typed): Typed {
    return value;
  }

  /** Where the goal would be ill formed with the scrutinee replaced, it is left as it is. */
  generalise(target: Term, { term, type }: Typed): Generalised {
    const goal = settle(target);
    if (term.sort === "proof") return { hole: hypothesis(type), link: undefined, body: goal };
    if (term.kind === "variable" && !freeVariables(goal).some((each) => mentions(each.type, [term]))) {
      const hole = variable(term.name, "value", type);
      return { hole, link: hypothesis(equals(term, hole)), body: substitute(goal, [term], [hole]) };
    }
    const generalisation = new Generalisation(settle(term));
    const { hole, link, from } = generalisation;
    return { hole, link, body: generalisation.abstract(goal, occurrences(goal, from)) ?? goal };
  }

  refinement(subset: Form<"subset">, bound: Variable): Term | undefined {
    return blankRefinement(this, subset, bound);
  }

  motive(number: Expression, start: Expression, expected: Term | undefined): Term | undefined {
    return templateMotive(this, number, start, expected);
  }

  withInvariant<Result>(syntax: Definition, written: Heading, then: (heading: Heading) => Result): Result {
    return withInvariant(this, syntax, written, then);
  }

  recursion(syntax: Definition, parameters: readonly Variable[], result: Term, body: Expression): Recursion {
    const { elaborator } = this;
    const under = (names: readonly Naming[]): Term =>
      elaborator.scope.within({ names }, () => elaborator.elaborate(body, result)).term;
    const [proof] = this.#derivations.induction([{ syntax, parameters, result, body: under }]) ?? [];
    if (proof !== undefined)
      return { parameters, result, measure: ZERO, self: hypothesis(result), body: proof };
    return this.#termination.recursion(syntax, parameters, result, body);
  }

  compile({ name }: Definition, recursion: Recursion, types?: readonly Variable[]): Term {
    const { library, output, scope } = this.elaborator;
    if (recursion.result.sort === "proposition") return compileProof(library, recursion);
    const own = types === undefined ? `${output.generatedName()}.${name.name}` : output.name;
    const parameters = types ?? scope.variables.filter(({ mode }) => mode === "type");
    return lift(this.elaborator, own, recursion, name, parameters, this.templates.isForConstraints);
  }

  represent(group: readonly Nesting[]): readonly Global[] {
    return represent(this.elaborator.library, group);
  }

  group(members: readonly Partner[], types: readonly Variable[]): void {
    const names = members.map(({ syntax }) => syntax.name.name);
    const proved = this.#derivations
      .induction(members)
      ?.map((body, position) => ({ ...at(members, position), measure: [ZERO], callees: [], body }));
    const written = (): (Measure | undefined)[] =>
      members.map((member) => member.enter(() => this.#termination.written(member)));
    addGroup(this.elaborator, names, types, proved ?? this.#termination.group(members, written()));
  }

  laws(encoding: Encoding): readonly Global[] {
    return proveLaws(this.elaborator.library, encoding);
  }

  inversion(subject: Typed, nameOf: FieldNames): RuleSplit | undefined {
    return this.#derivations.split(subject, nameOf);
  }

  stated(expression: Expression, classifier: Term): void {
    noteOrigin(this.elaborator.output, expression, classifier);
  }

  passed(part: "parameter" | "result"): void {
    this.templates.expose(part);
  }
}
