// The sites at which refinements are inferred: the `_` of a subset, the heading of a `let rec`, and a motive.

import { show } from "../../syntax/printer.ts";
import { type Definition, type Expression, type Form, unwrap } from "../../syntax/tree.ts";
import { hypothesis } from "../../term/build.ts";
import { baseOf } from "../../term/subsets.ts";
import { freeVariables, isUnsolved } from "../../term/substitute.ts";
import { NAT, node, type Term, TRUTH, type Variable, variable } from "../../term/term.ts";
import { type Elaborator, foreseenType, type Heading, sorted } from "../elaborator.ts";
import { isRefinable, type Place, type Templates, TRIVIALLY, unusedName } from "./templates.ts";

export interface Inferring {
  readonly elaborator: Elaborator;
  readonly templates: Templates;
}

/** Nothing if the place is to be taken as it is written. */
export function refinementAt({ elaborator, templates }: Inferring, place: Place): Term | undefined {
  const { scope, library } = elaborator;
  return templates.at(place, scope, library, (predicate) => sorted(elaborator, predicate, "proposition"));
}

export function blankRefinement(
  inferring: Inferring,
  { name, predicate, owner }: Form<"subset">,
  bound: Variable,
): Term | undefined {
  const place = { span: predicate, subjects: [bound] };
  if (owner === undefined) {
    const title = `the refinement of \`${name.name}\``;
    return refinementAt(inferring, { ...place, kind: "written", render: (text) => text, title }) ?? TRUTH;
  }
  return refinementAt(inferring, {
    ...place,
    kind: "part",
    render: (text, original) => `{${name.name}: ${original} | ${text}}`,
    title: `a part \`${name.name}\` of the result of \`${owner}\``,
  });
}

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
export function withInvariant<Result>(
  inferring: Inferring,
  syntax: Definition,
  heading: Heading,
  then: (heading: Heading) => Result,
): Result {
  const { elaborator } = inferring;
  const { parameters: all, result: written } = heading;
  const { scope } = elaborator;
  const { name, statement, groups } = syntax;
  if (statement === undefined || written?.sort !== "type") return then(heading);
  const subjects = all.filter(({ sort, type }) => sort === "term" && isRefinable(baseOf(type)));
  const { end } = groups.at(-1) ?? name;
  const invariant =
    subjects.length === 0
      ? undefined
      : refinementAt(inferring, {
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
        refinementAt(inferring, {
          kind: "result",
          span: statement,
          render: (predicate, original) => `{${value.name}: ${original} | ${predicate}}`,
          title: `the result \`${value.name}\` of \`${name.name}\``,
          subjects: [value],
        }),
      );
  const proofs = invariant === undefined ? [] : [hypothesis(invariant)];
  const result = refinement === undefined ? base : node("sigma", value, refinement);
  return scope.within({ variables: proofs }, () => then({ parameters: [...all, ...proofs], result }));
}

/** `[k ↦ {r: B | …}]`, with the refinement inferred. Nothing if the motive is to come from the expected type. */
export function templateMotive(
  inferring: Inferring,
  number: Expression,
  start: Expression,
  expected: Term | undefined,
): Term | undefined {
  const { elaborator } = inferring;
  const { scope } = elaborator;
  const isKnown = expected !== undefined && !isUnsolved(expected);
  const found = isKnown ? expected : foreseenType(elaborator, start);
  const type = found && baseOf(found);
  if (
    type === undefined ||
    !isRefinable(type) ||
    isUnsolved(type) ||
    freeVariables(type).some(({ sort }) => sort === "term")
  )
    return undefined;
  const [index, result] = [
    variable(unusedName(scope, "k"), "value", NAT),
    variable(unusedName(scope, "r"), "value", type),
  ];
  const render = (predicate: string): string =>
    `[${index.name} ↦ ${predicate === TRIVIALLY ? show(type) : `{${result.name}: ${show(type)} | ${predicate}}`}] `;
  const span = { start: number.start, end: number.start };
  const place = {
    kind: "motive",
    span,
    render,
    title: "the motive of `natrec`",
    subjects: [result, index],
    isRefined: isKnown && type !== found,
  } as const;
  elaborator.output.hasInferredMotive = true;
  const refinement = scope.bind([index, result], () => refinementAt(inferring, place));
  return (
    refinement && node("bind", index, refinement.kind === "truth" ? type : node("sigma", result, refinement))
  );
}
