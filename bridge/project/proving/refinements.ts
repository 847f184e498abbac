// Where the inferred refinements of a declaration come from: the cache, or the solver.

import { encodeDeclaration } from "../../certificate/encode.ts";
import type { Environment } from "../../elaborate/elaborator.ts";
import type { Rejections } from "../../elaborate/proofs/choices.ts";
import type { Solution } from "../../elaborate/proofs/templates.ts";
import { digest } from "../../host/hashing.ts";
import { constraintsOf, hasInvariants, hasNoGoals, loopsIn, mayHaveSites } from "../../liquid/constraints.ts";
import { Failure } from "../../syntax/failure.ts";
import type { Broken, Declaration } from "../../syntax/tree.ts";
import { FileEnvironment, type FileState } from "../source/environment.ts";
import { isWithInvariant } from "./approximation.ts";
import type { Equalities } from "./equalities.ts";
import { DeclarationGroup } from "./group.ts";
import { rulesIn } from "./rules.ts";
import { isSpecified } from "./screening.ts";

/** Starts the name of each `prop` that inference is to try as a qualifier. */
export const QUALIFIER = "Qualifier.";

/** For each second of `--timeout`, beside a written invariant. After that, what is written has to do alone. */
const WORK_FOR_A_SECOND = 100_000;

export interface Inferred {
  readonly solution: Solution;
  /** Why there is none, if the solver failed or a run has found a fault. */
  readonly error?: unknown;
  readonly ms: number;
}

/** A declaration that has lemmas after `with` is written out, and nothing in it is inferred. */
export function mayInfer(syntax: Declaration | Broken): syntax is Declaration {
  return syntax.kind !== "broken" && syntax.steps === undefined && mayHaveSites(syntax);
}

/**
 * `screen` runs the declaration with nothing inferred, and gives the fault that it finds.
 * The `strongest` solution keeps all that is true, whether a goal needs it or not.
 */
export async function inferRefinements(
  state: FileState,
  equalities: Equalities,
  syntax: Declaration,
  rejections?: Rejections,
  screen: (when: "before" | "after") => Promise<Failure | undefined> = async () => undefined,
  extent?: "strongest",
): Promise<Inferred> {
  const { workspace, namespace, cache } = state;
  const { library, settings } = workspace;
  // Each loop has its own invariant to find, and so its own share of time.
  const budget = workspace.budget(settings.timeout * Math.max(1, loopsIn(syntax)));
  const environment: Environment = new FileEnvironment(state, syntax.name.name, (type) =>
    equalities.on(type, new DeclarationGroup(state)),
  );
  try {
    if (extent === undefined && hasNoGoals(environment, syntax, rejections))
      return { solution: [], ms: budget.spent };
    const constraints = constraintsOf(environment, syntax, rejections);
    if (constraints === undefined || constraints.holes.length === 0)
      return { solution: [], ms: budget.spent };
    if (extent === "strongest") for (const site of constraints.sites) site.exposure ??= "result";
    const given = namespace
      .declaredAs(QUALIFIER)
      .filter(({ kind, statement }) => kind === "abbreviation" && statement.sort === "proposition");
    const parts = [...constraints.products.map(({ global }) => global), ...given].map((each) =>
      workspace.digestOf(encodeDeclaration(each)),
    );
    // A solution is text, so it depends on every name at a site: one that is no variable may hide a declaration.
    const scopes = constraints.sites.flatMap(({ names, locals }) => [names.join(" "), locals.join(" ")]);
    // The solution is text, in which a name of the library's must not come to mean the user's.
    const hidden = [...state.names].filter((name) => workspace.stdlib.bytes(name) !== undefined);
    const rules = rulesIn(state);
    const key = `${extent ?? "inference"} ${digest(rules.digest, ...parts, ...scopes, ...hidden, ...given.map(({ name }) => name))}`;
    let cached = cache.get(key);
    if (cached?.kind !== "solution") {
      // The runs have a limit of their own, so that they never cost a correct declaration its inference.
      const started = performance.now();
      const screened = isSpecified(constraints.products) ? screen : async () => undefined;
      budget.stop();
      const { fault } = await budget.wait(screened("before").then((fault) => ({ fault, ms: 0 })));
      if (fault !== undefined) return { solution: [], error: fault, ms: performance.now() - started };
      const { infer } = await import("../../liquid/inference.ts");
      const isOptional = constraints.products.some(({ global }) => isWithInvariant(global));
      const own = isOptional ? budget.limited(budget.seconds * WORK_FOR_A_SECOND) : budget;
      try {
        const resources = { library, budget: own, rules, solver: settings.solver };
        cached = { kind: "solution", solution: await infer(constraints, environment, given, resources) };
      } catch (error) {
        const isStated = isOptional || hasInvariants(syntax);
        if (!isStated || !(error instanceof Failure) || error.cause !== "unknown") throw error;
        if (!isOptional || own.workLeft >= 0) return { solution: [], ms: budget.spent };
        cached = { kind: "solution", solution: [] };
      }
    }
    cache.set(key, cached);
    return { solution: cached.solution, ms: budget.spent };
  } catch (error) {
    const isUnknown = error instanceof Failure && error.cause === "unknown";
    if (isUnknown)
      error.message = `its invariants could not be inferred: ${error.message.replace(/, or split the goal.*/, "")}`;
    return { solution: [], error: (isUnknown && (await screen("after"))) || error, ms: budget.spent };
  }
}
