// Parameters and the variables of λ, ∀ and ∃: from their groups to variables in scope.

import { fail } from "../syntax/failure.ts";
import type { Expression, Form, Identifier, ParameterGroup } from "../syntax/tree.ts";
import { close } from "../term/build.ts";
import { expose, Substituter } from "../term/substitute.ts";
import { type Binding, type Mode, type Term, type Variable, variable } from "../term/term.ts";
import { builtinName, complain, type Elaborator, unexpected } from "./elaborator.ts";
import { naming, type Typed } from "./scope.ts";
import { areAlike } from "./subtyping.ts";

/** `_` binds a variable that cannot be referred to. */
export function nameOf({ name }: Identifier): string {
  return name === "_" ? "" : name;
}

function isTypeGroup(elaborator: Elaborator, { style, type }: ParameterGroup): boolean {
  return style === "type" || (type !== undefined && builtinName(elaborator, type) === "Type");
}

/** A variable of a type or for a proof. `plain` is the mode of one that is written without ghost bars. */
function modeOf(group: ParameterGroup, type: Term, plain: Mode): Mode {
  return type.sort === "proposition" ? "proof" : group.style === "ghost" ? "ghost" : plain;
}

/** Elaborates `body` with the variables of some groups in scope. `isStated` is for those that a statement ranges over. */
export function withGroups<Result>(
  elaborator: Elaborator,
  groups: readonly ParameterGroup[],
  options: { readonly plain: Mode; readonly types?: boolean; readonly isStated?: boolean },
  body: (variables: readonly Variable[]) => Result,
): Result {
  const all: Variable[] = [];
  const from = (position: number): Result => {
    const group = groups[position];
    if (group === undefined) return body(all);
    const isType = isTypeGroup(elaborator, group);
    if (isType && !options.types) fail("type", group, "only a declaration can have type parameters");
    const written = isType || group.type === undefined ? undefined : elaborator.classifier(group.type);
    const variables = group.names.flatMap((name) => {
      if (isType) {
        const own = variable(nameOf(name), "type");
        const asked = group.constraint && elaborator.library.instance(group.constraint, own);
        return asked === undefined ? own : [own, variable("", options.plain, asked)];
      }
      const type = written ?? elaborator.unifier.require(name, `the type of \`${name.name}\``);
      if (written === undefined && options.isStated) elaborator.output.untyped.push({ name, type });
      const bound = variable(nameOf(name), modeOf(group, type, options.plain), type);
      bound.isAnnotated = written !== undefined;
      return bound;
    });
    for (const each of variables) all.push(each);
    return elaborator.scope.bind(variables, () => from(position + 1));
  };
  return from(0);
}

/** Elaborates `body` with a name for something. That may mention ghosts, so the kernel has the last word on its uses. */
export function withAlias<Result>(
  elaborator: Elaborator,
  { name, isClassifier, value }: Form<"alias">,
  body: () => Result,
): Result {
  const { scope } = elaborator;
  const classifier = isClassifier ? elaborator.classifier(value) : undefined;
  const { term, type } = classifier
    ? { term: classifier, type: classifier }
    : scope.upgraded(() => elaborator.elaborate(value));
  return scope.within({ names: [naming(nameOf(name), term, type)] }, body);
}

/** Propositions and proofs bind no values: where the body turns out to be one, its variables are ghosts. */
export function bindAround(kind: Binding["kind"], variables: readonly Variable[], body: Term): Term {
  const isLogical = body.sort === "proof" || body.sort === "proposition";
  if (!isLogical || variables.every(({ mode }) => mode !== "value")) return close(kind, variables, body);
  const substituter = new Substituter();
  const ghosts = variables.map((each) =>
    substituter.rename(each, each.name, each.mode === "value" ? "ghost" : each.mode),
  );
  return close(kind, ghosts, substituter.apply(body));
}

/** Binds the variables of a λ as the expected type says, and hands over what is then left of that type. */
export function withExpected<Result>(
  elaborator: Elaborator,
  groups: readonly ParameterGroup[],
  expected: Term,
  body: (variables: readonly Variable[], rest: Term) => Result,
): Result {
  const entries = groups.flatMap((group) => group.names.map((name) => ({ group, name })));
  const substituter = new Substituter();
  const written = new Map<ParameterGroup, Term | undefined>();
  const variables: Variable[] = [];
  const from = (rest: Term): Result => {
    const entry = entries[variables.length];
    if (entry === undefined) return body(variables, substituter.apply(rest));
    const { group, name } = entry;
    const product = expose(rest);
    if (product.kind !== "pi")
      unexpected(elaborator, name, substituter.apply(rest), `this binds \`${name.name}\``);
    const bound = substituter.rename(product.operands[0], nameOf(name));
    if (!written.has(group)) written.set(group, group.type && elaborator.classifier(group.type));
    const type = written.get(group);
    bound.isAnnotated = type !== undefined;
    const { unifier, evidence } = elaborator;
    if (
      type &&
      !unifier.unify(type, bound.type) &&
      !(evidence.isUnread && areAlike(unifier, type, bound.type))
    ) {
      complain(
        elaborator,
        "type",
        group,
        (show) => `\`${name.name}\` must be of ${show(bound.type)}, not of ${show(type)}`,
      );
    }
    if (type && evidence.isUnread) bound.type = type;
    if (product.sort === "type" && group.style === "ghost" && bound.mode === "value") {
      fail("type", name, `\`${name.name}\` is a value here, not a ghost: leave out the bars`);
    }
    variables.push(bound);
    return elaborator.scope.bind([bound], () => from(product.operands[1]));
  };
  return from(expected);
}

/** Whether a type still shows a binder for each variable of some groups. */
export function accepts(type: Term, groups: readonly ParameterGroup[]): boolean {
  let rest = expose(type);
  for (let count = groups.reduce((sum, { names }) => sum + names.length, 0); count > 0; count--) {
    if (rest.kind !== "pi") return rest.kind !== "unknown";
    rest = expose(rest.operands[1]);
  }
  return true;
}

export function lambda(elaborator: Elaborator, { groups, body }: Form<"binder">, expected?: Term): Typed {
  const finish = (variables: readonly Variable[], inner: Expression, rest?: Term): Typed => {
    const { term, type } = elaborator.elaborate(inner, rest);
    elaborator.scope.refuseGhosts(variables, term);
    const whole = rest === undefined || expected === undefined ? bindAround("pi", variables, type) : expected;
    return { term: bindAround("lambda", variables, term), type: whole };
  };
  return expected !== undefined && accepts(expected, groups)
    ? withExpected(elaborator, groups, expected, (variables, rest) => finish(variables, body, rest))
    : withGroups(elaborator, groups, { plain: "value" }, (variables) => finish(variables, body));
}
