// Elaborates a declaration with all that only the solver can say: its inferred refinements, and which of the candidates
// for a type parameter its arguments meet.

import { encodeDeclaration } from "../../certificate/encode.ts";
import type { Observer } from "../../elaborate/elaborator.ts";
import type { Hole, Product } from "../../elaborate/output.ts";
import type { Rejections } from "../../elaborate/proofs/choices.ts";
import { elaborateDeclaration } from "../../elaborate/proofs/proving.ts";
import { type Site, Templates } from "../../elaborate/proofs/templates.ts";
import { digest } from "../../host/hashing.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import type { Warning } from "../../syntax/source.ts";
import { type Broken, type Declaration, type Definition, membersOf } from "../../syntax/tree.ts";
import type { Rule } from "../../tactics/smt/rules/rule.ts";
import type { Global } from "../../term/term.ts";
import { FileEnvironment, type FileState } from "../source/environment.ts";
import { Namespace, type Owner, ownerOf, refuseDuplicates } from "../source/namespace.ts";
import { applyAttributes, checkAttributes } from "./attributes.ts";
import type { Equalities } from "./equalities.ts";
import { DeclarationGroup } from "./group.ts";
import { type Inferred, inferRefinements, mayInfer } from "./refinements.ts";
import { rulesIn } from "./rules.ts";
import { failureWithoutInference } from "./screening.ts";
import { isSameLemma } from "./search.ts";

/** What was inferred at one site. */
export interface Refinement {
  readonly site: Site;
  readonly text: string;
}

/** Nothing is known of its truth, and it is in no namespace yet. Its failure, if any, is the group's. */
export class ElaboratedDeclaration {
  readonly syntax: Declaration | Broken;
  readonly group: DeclarationGroup;
  readonly environment: FileEnvironment;
  readonly refinements: Refinement[] = [];
  /** Whether the solver has ruled out a candidate for a type parameter. */
  readonly hasRejections: boolean;
  products: readonly Product[] = [];
  warnings: readonly Warning[] = [];
  /** Those of its `@[smt]`. */
  readonly rules: Rule[] = [];
  readonly #file: string;

  constructor(
    state: FileState,
    equalities: Equalities,
    syntax: Declaration | Broken,
    { solution, error, ms }: Inferred = { solution: [], ms: 0 },
    rejections?: Rejections,
  ) {
    this.syntax = syntax;
    this.hasRejections = (rejections?.size ?? 0) > 0;
    this.#file = state.file;
    this.group = new DeclarationGroup(state);
    this.environment = new FileEnvironment(state, syntax.name?.name ?? "", (type) =>
      equalities.on(type, this.group),
    );
    this.group.times.solve += ms;
    this.group.timed("elaborate", () => {
      if (syntax.kind === "broken") throw syntax.failure;
      refuseDuplicates(state.namespace, syntax);
      for (const member of membersOf(syntax)) checkAttributes(member);
      // A declaration that a run has found a fault in is elaborated all the same, for what an editor shows of it.
      if (error !== undefined && !(error instanceof Failure && error.counterexample)) throw error;
      const templates = Templates.of(solution);
      const { products, warnings } = elaborateDeclaration(this.environment, syntax, {
        templates,
        rejections,
      });
      if (error !== undefined) throw error;
      [this.products, this.warnings] = [products, warnings];
      this.group.add(products);
      for (const member of membersOf(syntax)) {
        const global = this.group.globals.find(({ name }) => name === member.name.name);
        const rule = global && applyAttributes(this.environment, member, global);
        if (rule !== undefined) this.rules.push(rule);
      }
      for (const site of templates.sites.flat()) {
        const text = solution[site.ordinal];
        if (text !== undefined) this.refinements.push({ site, text });
      }
    });
  }

  /** The one among its products that has its name. */
  get global(): Global | undefined {
    return this.group.globals.find(({ name }) => name === this.syntax.name?.name);
  }

  /** Those that have the names of its members. */
  get members(): Global[] {
    const names = membersOf(this.syntax).map(({ name }) => name?.name);
    return this.group.globals.filter(({ name }) => names.includes(name));
  }

  declareIn(namespace: Namespace): Owner {
    const owner = ownerOf(this.syntax, this.#file, this.group.failure !== undefined);
    namespace.declare(owner, this.group.globals, this.syntax);
    return owner;
  }
}

export async function elaborate(
  state: FileState,
  equalities: Equalities,
  syntax: Declaration | Broken,
  observer?: Observer,
): Promise<ElaboratedDeclaration> {
  const started = performance.now();
  for (const rejections = new Map<string, number>(); ; ) {
    const screen = async (when: "before" | "after"): Promise<Failure | undefined> => {
      if (!state.hasNotes) return undefined;
      const { products } = new ElaboratedDeclaration(state, equalities, syntax, undefined, rejections);
      return failureWithoutInference(state.workspace, products, when);
    };
    const inferred = mayInfer(syntax)
      ? await inferRefinements(state, equalities, syntax, rejections, screen)
      : undefined;
    const watched = observer === undefined ? state : { ...state, observer };
    const elaborated = new ElaboratedDeclaration(watched, equalities, syntax, inferred, rejections);
    if (!elaborated.products.some(({ hole }) => hole?.choice !== undefined)) return elaborated;
    const failed = await failedChoices(state, equalities, elaborated);
    for (const choice of failed) rejections.set(choice, (rejections.get(choice) ?? 0) + 1);
    const { times } = elaborated.group;
    times.solve = performance.now() - started - times.elaborate;
    if (failed.size === 0) return elaborated;
  }
}

/** A lemma after `with`. Throws a `Failure`. */
export function elaborateStep(environment: FileEnvironment, step: Definition): Global {
  const [lemma, another] = elaborateDeclaration(environment, step, { isImplicit: false }).products;
  return lemma && !another
    ? lemma.global
    : fail("unsupported", step.name, "a lemma after `with` must be written out, with no hole");
}

/** The choices that are to blame for a goal with no proof. Where the proofs are written out, no solver is asked. */
async function failedChoices(
  state: FileState,
  equalities: Equalities,
  elaborated: ElaboratedDeclaration,
): Promise<Set<string>> {
  const { syntax, products } = elaborated;
  const steps =
    syntax.kind === "broken"
      ? undefined
      : syntax.steps && fittingSteps(state, equalities, elaborated, syntax.steps);
  const failed = new Set<string>();
  for (const { global, hole } of products) {
    if (hole?.choice === undefined || failed.has(hole.choice)) continue;
    const holds =
      steps?.some((step) => isSameLemma(step, global)) ?? (await isProvable(state, products, global, hole));
    if (!holds) failed.add(hole.choice);
  }
  return failed;
}

/** Those that make sense with the declaration as it is elaborated. */
function fittingSteps(
  outer: FileState,
  equalities: Equalities,
  elaborated: ElaboratedDeclaration,
  steps: readonly Definition[],
): Global[] {
  const namespace = new Namespace(outer.workspace.stdlib);
  namespace.import(outer.namespace);
  elaborated.declareIn(namespace);
  const [group, lemmas] = [new DeclarationGroup(outer), [] as Global[]];
  const environment = new FileEnvironment({ ...outer, namespace }, "", (type) => equalities.on(type, group));
  for (const step of steps) group.timed("elaborate", () => lemmas.push(elaborateStep(environment, step)));
  return lemmas;
}

/** The proof is thrown away, so nothing rests on the answer. */
async function isProvable(
  state: FileState,
  products: readonly Product[],
  lemma: Global,
  { goal }: Hole,
): Promise<boolean> {
  const [{ workspace, cache }, rules] = [state, rulesIn(state)];
  const meanings = [lemma, ...products.flatMap(({ global }) => (global.kind === "theorem" ? [] : global))];
  const key = `choice ${digest(rules.digest, ...meanings.map((each) => workspace.digestOf(encodeDeclaration(each))))}`;
  let entry = cache.get(key);
  if (entry?.kind !== "choice") {
    const { smt } = await import("../../tactics/smt/tactic.ts");
    const [{ library, settings }, budget] = [workspace, workspace.budget()];
    const holds = await smt(goal, {
      library,
      budget,
      rules,
      solver: settings.solver,
    }).then(
      () => true,
      () => false,
    );
    if (!holds && budget.spent >= settings.timeout * 1000) return false;
    entry = { kind: "choice", holds };
  }
  cache.set(key, entry);
  return entry.holds;
}
