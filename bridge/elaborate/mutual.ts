// A `mutual` group of functions or of theorems. Every heading is elaborated before any body.

import { fail } from "../syntax/failure.ts";
import type { Definition } from "../syntax/tree.ts";
import { at } from "../term/build.ts";
import { dictionariesFirst } from "../term/dictionaries.ts";
import { Substituter } from "../term/substitute.ts";
import type { Term, Variable } from "../term/term.ts";
import { withGroups } from "./binders.ts";
import { refuseSort, underLambdas } from "./definitions.ts";
import { type Elaborator, type Partner, refuseUntyped } from "./elaborator.ts";
import { type Naming, naming } from "./scope.ts";

/** The members share their type parameters, by position: a recursion cannot change a type. */
export function declareGroup(elaborator: Elaborator, members: readonly Definition[]): void {
  const { scope, evidence } = elaborator;
  let shared: readonly Variable[] | undefined;
  const partners = members.map((syntax): Partner => {
    const options = {
      plain: syntax.kind === "theorem" ? "ghost" : "value",
      types: true,
      isStated: true,
    } as const;
    const { all, extra, result, body } = withGroups(elaborator, syntax.groups, options, (all) => {
      evidence.passed("parameter");
      const stated = elaborator.classifier(syntax.statement ?? refuseUntyped(syntax.name));
      evidence.passed("result");
      refuseSort(syntax, stated);
      return underLambdas(elaborator, syntax.body, [], stated, (extra, result, body) => ({
        all,
        extra,
        result,
        body,
      }));
    });
    const own = all.filter(({ mode }) => mode === "type");
    const types = shared ?? own;
    shared = types;
    if (own.length !== types.length) {
      const first = at(members, 0).name.name;
      const rule = "the members of a group call each other at the same types, so each needs the same number";
      fail(
        "type",
        syntax.name,
        `this has ${own.length} type parameters and \`${first}\` has ${types.length}: ${rule}`,
      );
    }
    const substituter = new Substituter();
    for (const [position, each] of own.entries()) substituter.set(each, at(types, position));
    const written = [...all, ...extra];
    const variables = written.map((each) => types[own.indexOf(each)] ?? substituter.rename(each));
    const parameters = dictionariesFirst(variables.filter(({ mode }) => mode !== "type"));
    if (syntax.kind === "def" && parameters.every(({ mode }) => mode === "proof"))
      fail(
        "unsupported",
        syntax.name,
        "a function of a `mutual` group needs a parameter; give it one, as in `(_: Unit)`",
      );
    const names = variables.map((each, position) => naming(at(written, position).name, each, each.type));
    const enter: Partner["enter"] = (work) => scope.within({ variables, names }, work);
    const rest = substituter.apply(result);
    const elaborated = (group: readonly Naming[]): Term => {
      const { term } = scope.within({ names: group }, () => enter(() => elaborator.elaborate(body, rest)));
      scope.refuseGhosts(parameters, term);
      return term;
    };
    return { syntax, parameters, result: rest, body: elaborated, enter };
  });
  evidence.group(partners, shared ?? []);
}
