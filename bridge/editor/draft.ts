// A declaration that still has `?holes`: elaborated past them, and with a tactic tried in the place of one.

import { encodeDeclaration } from "../certificate/encode.ts";
import type { Product } from "../elaborate/output.ts";
import { elaborateDeclaration, provingElaborator } from "../elaborate/proofs/proving.ts";
import { Templates } from "../elaborate/proofs/templates.ts";
import type { Refinement } from "../project/proving/elaboration.ts";
import type { Equalities } from "../project/proving/equalities.ts";
import { DeclarationGroup } from "../project/proving/group.ts";
import { inferRefinements, mayInfer } from "../project/proving/refinements.ts";
import { FileEnvironment, type FileState } from "../project/source/environment.ts";
import type { Failure } from "../syntax/failure.ts";
import type { Declaration } from "../syntax/tree.ts";
import { close } from "../term/build.ts";
import { LIBRARY_PREFIX } from "../term/names.ts";
import { settle } from "../term/substitute.ts";
import { InfoCollector } from "./info.ts";

/** It is put in no namespace, and only lemmas of it ever reach the kernel. */
export interface Draft {
  readonly collector: InfoCollector;
  /** None if it has another fault than its holes. */
  readonly products: readonly Product[];
  readonly refinements: readonly Refinement[];
  readonly environment: FileEnvironment;
  /** Empty, but for the derived equalities that it needs. */
  readonly group: DeclarationGroup;
}

export async function draftOf(given: FileState, equalities: Equalities, syntax: Declaration): Promise<Draft> {
  const sketching = { ...given, observer: { passesHoles: true, enter: () => undefined } };
  const { solution = [] } = mayInfer(syntax) ? await inferRefinements(sketching, equalities, syntax) : {};
  const collector = new InfoCollector(syntax, true);
  const group = new DeclarationGroup(given);
  const templates = Templates.of(solution);
  const environment = new FileEnvironment({ ...given, observer: collector }, syntax.name.name, (type) =>
    equalities.on(type, group),
  );
  let products: readonly Product[] = [];
  group.timed("elaborate", () => {
    products = elaborateDeclaration(environment, syntax, { templates }).products;
  });
  const refinements = templates.sites.flatMap((site) => {
    const text = solution[site.ordinal];
    return text === undefined ? [] : [{ site, text }];
  });
  return { collector, products, refinements, environment, group };
}

/**
 * Whether the kernel accepts a proof of the goal of the tactic that is written at `offset`. With `isComputed`,
 * the proof is `β`'s in place of that tactic's. Nothing if there is no such goal.
 */
export async function checkGoal(
  { products, environment, group }: Draft,
  offset: number,
  isComputed: boolean,
): Promise<{ readonly failure: Failure | undefined } | undefined> {
  // An arm of a `match` is elaborated once for each case that reaches it.
  const lemmas = products.filter(({ hole }) => hole?.word?.start === offset);
  const last = lemmas.at(-1);
  if (last === undefined) return undefined;
  const isAboutLocal = ({ global }: Product): boolean =>
    encodeDeclaration(global).references.some(({ module }) => module === global.module);
  const computed = ({ global, hole }: Product): Product => {
    if (hole === undefined) return { global };
    const elaboration = provingElaborator(environment, { name: global.name });
    const { context, target } = hole.goal;
    const { term } = elaboration.scope.within({ variables: context }, () =>
      elaboration.elaborate({ ...hole.span, kind: "name", name: `${LIBRARY_PREFIX}β` }, target),
    );
    const variables = context.filter(({ mode }) => mode !== "type");
    return { global: { ...global, body: close("lambda", variables, settle(term)) } };
  };
  group.timed("elaborate", () => {
    const needed = lemmas.some(isAboutLocal) ? products.slice(0, products.indexOf(last) + 1) : lemmas;
    group.add(needed.map((each) => (isComputed && lemmas.includes(each) ? computed(each) : each)));
    group.start([]);
  });
  if (group.failure === undefined) await group.check();
  return { failure: group.failure };
}
