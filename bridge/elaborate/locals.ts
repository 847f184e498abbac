// `let rec`, with the places in its signature where refinements are inferred.

import { compileProof } from "../proof/recursion.ts";
import { type Definition, type Expression, type Form, unwrap } from "../syntax/tree.ts";
import { hypothesis } from "../term/build.ts";
import { baseOf } from "../term/subsets.ts";
import { node, type Term, type Variable, variable } from "../term/term.ts";
import { withGroups } from "./binders.ts";
import { letIn } from "./branches.ts";
import { type Defined, define } from "./definitions.ts";
import { type Elaborator, refinementAt } from "./elaborator.ts";
import { lift } from "./lifting.ts";
import { naming, type Typed } from "./scope.ts";
import { isRefinable, unusedName } from "./templates.ts";

/** A result type with a site at each number or list that is a part of a pair, a sum or an option in it. */
function withSites(elaborator: Elaborator, written: Expression, owner: string, isPart = false): Expression {
  const type = unwrap(written);
  // The parentheses stay, or `(A + B) + C` would be grouped to the right.
  if (written.kind === "brackets" && type.kind === "binary")
    return { ...written, items: [withSites(elaborator, type, owner, isPart)] };
  const part = (inner: Expression): Expression => withSites(elaborator, inner, owner, true);
  const { start, end } = type;
  const head = type.kind === "application" ? type.callee : type;
  const former = head.kind === "name" ? head.name : "";
  if (isPart && ["Nat", "Int", "List"].includes(former)) {
    const name = { kind: "name", name: unusedName(elaborator.scope, "v"), start, end } as const;
    return { kind: "subset", name, type, predicate: { ...name, name: "_" }, owner, start, end };
  }
  if (type.kind === "binary" && (type.operator === "*" || type.operator === "+"))
    return { ...type, left: part(type.left), right: part(type.right) };
  const isOption = type.kind === "application" && former === "Option";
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
