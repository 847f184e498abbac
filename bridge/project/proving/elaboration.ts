// Elaborates a declaration with all that only the solver can say: its inferred refinements, and which of the candidates
// for a type parameter its arguments meet.

import { encodeDeclaration } from "../../certificate/encode.ts";
import type { Observer } from "../../elaborate/elaborator.ts";
import type { Hole, Product } from "../../elaborate/output.ts";
import type { Rejections } from "../../elaborate/proofs/choices.ts";
import { elaborateDeclaration } from "../../elaborate/proofs/proving.ts";
import { type Site, Templates } from "../../elaborate/proofs/templates.ts";
import { Measures, type Question, refuseOpen } from "../../elaborate/recursion/measures.ts";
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
  /** The notes on the measures that the solver has found. */
  readonly measures: readonly string[];
  /** About measures that are still to be found. If there are any, it has failed, and its products are stand-ins. */
  questions: readonly Question[] = [];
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
    found: readonly string[] = [],
  ) {
    this.syntax = syntax;
    this.measures = found;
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
      const measures = new Measures(withNotes(syntax, found));
      const { products, warnings } = elaborateDeclaration(this.environment, syntax, {
        measures,
        templates,
        rejections,
      });
      if (error !== undefined) throw error;
      [this.products, this.warnings] = [products, warnings];
      this.questions = measures.questionsIn(products);
      refuseOpen(this.questions);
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
  const watched = observer === undefined ? state : { ...state, observer };
  const [rejections, found] = [new Map<string, number>(), [] as string[]];
  const attempt = (inferred?: Inferred, own = state): ElaboratedDeclaration =>
    new ElaboratedDeclaration(own, equalities, syntax, inferred, rejections, [...found]);
  const infer = async (extent?: "strongest"): Promise<Inferred | undefined> => {
    const screen = async (when: "before" | "after"): Promise<Failure | undefined> => {
      if (!state.hasNotes) return undefined;
      return failureWithoutInference(state.workspace, attempt().products, when);
    };
    return mayInfer(syntax)
      ? inferRefinements(state, equalities, withNotes(syntax, found), rejections, screen, extent)
      : undefined;
  };
  /** Whether anything new is found. */
  const ask = async ({ products, questions }: ElaboratedDeclaration, isLast: boolean): Promise<boolean> => {
    const [{ answer }, { length }] = [await import("./measures.ts"), found];
    for (const question of questions) {
      const notes = await answer(state, products, question);
      const taken = notes.length === 0 && isLast ? question.stated : notes;
      found.push(...taken.filter((note) => !found.includes(note)));
    }
    return found.length > length;
  };
  for (let inferred = await infer(); ; ) {
    const elaborated = attempt(inferred, watched);
    const isOpen = elaborated.questions.length > 0;
    const hasChoices = elaborated.products.some(({ hole }) => hole?.choice !== undefined);
    if (!isOpen && !hasChoices && found.length === 0) return elaborated;
    const failed = hasChoices ? await failedChoices(state, equalities, elaborated) : new Set<string>();
    for (const choice of failed) rejections.set(choice, (rejections.get(choice) ?? 0) + 1);
    if (failed.size === 0 && isOpen && (await ask(elaborated, !mayInfer(syntax)))) continue;
    // What is inferred is only what the goals need, and a measure may need more.
    const mayNeedMore = failed.size === 0 && isOpen && mayInfer(syntax);
    const needsMore = mayNeedMore && (await ask(attempt(await infer("strongest")), true));
    const { times } = elaborated.group;
    times.solve = performance.now() - started - times.elaborate;
    if (failed.size === 0 && !needsMore) return elaborated;
    inferred = await infer();
  }
}

function withNotes(syntax: Declaration, found: readonly string[]): Declaration {
  return found.length === 0 ? syntax : { ...syntax, notes: [...found, ...(syntax.notes ?? [])] };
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
