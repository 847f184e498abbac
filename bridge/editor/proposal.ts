// Finds a tactic for a `?hole`, by having the kernel check the proof that it gives.

import { localsOf } from "../syntax/locals.ts";
import { parseFile } from "../syntax/parser.ts";
import type { Span } from "../syntax/source.ts";
import type { Declaration } from "../syntax/tree.ts";
import { TACTICS } from "../tactics/registry.ts";
import { LIBRARY_PREFIX } from "../term/names.ts";
import type { VersionChecker } from "./checker.ts";
import type { FilePrefix } from "./dependencies.ts";
import { checkGoal, type Draft, draftOf } from "./draft.ts";
import type { CancellableSolvers } from "./solvers.ts";

/** In order, each with the milliseconds that it is given. */
const CANDIDATES = [{ name: "β", quickFixMs: 3000 }, ...TACTICS];

/** What to write in the hole's place. `prefix` is the file up to the hole's declaration. */
export async function propose(
  checker: VersionChecker,
  solvers: CancellableSolvers,
  prefix: FilePrefix,
  text: string,
  hole: Span,
): Promise<string | undefined> {
  const before = text.slice(0, hole.start);
  const gap = /[\p{L}\p{M}\p{N}_'?]$/u.test(before.slice(-2)) ? " " : "";
  const declarationWith = (word: string): Declaration | undefined => {
    const items = parseFile(before + gap + word + text.slice(hole.end));
    const syntax = items.findLast(({ start }) => start <= hole.start);
    return syntax?.kind === "import" || syntax?.kind === "broken" ? undefined : syntax;
  };
  const draftWith = async (word: string): Promise<Draft | undefined> => {
    const syntax = declarationWith(word);
    return syntax && draftOf({ ...prefix, module: checker.newModule() }, prefix.equalities, syntax);
  };
  const attempt = async (word: string, isComputed: boolean): ReturnType<typeof checkGoal> => {
    const written = await draftWith(word);
    const draft = isComputed && written?.products.length ? await draftWith(`${LIBRARY_PREFIX}smt`) : written;
    prefix.equalities.mayBeSpoiled ||= (draft?.group.needs.size ?? 0) > 0;
    checker.size++;
    return draft && checkGoal(draft, hole.start + gap.length, isComputed);
  };
  const own = declarationWith("?");
  if (own === undefined) return undefined;
  const taken = new Set([own.name, ...localsOf(own).map(({ name }) => name)].map(({ name }) => name));
  for (const { name: tactic, quickFixMs } of CANDIDATES) {
    if (quickFixMs === undefined) continue;
    const isTaken = taken.has(tactic) || prefix.namespace.lookup(tactic).length > 0;
    const word = isTaken ? LIBRARY_PREFIX + tactic : tactic;
    const { result } = await solvers.within(quickFixMs, () => attempt(word, tactic === "β"));
    if (result !== undefined && result.failure === undefined) return gap + word;
    if (result?.failure?.cause === "refuted") break;
  }
  return undefined;
}
