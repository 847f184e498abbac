// What is worth telling the author of a declaration that is proved: what its proof did not use, and that its
// hypotheses cannot all hold.

import { encodeDeclaration } from "../../certificate/encode.ts";
import type { Span } from "../../syntax/source.ts";
import type { Definition, Identifier } from "../../syntax/tree.ts";
import { at, telescope } from "../../term/build.ts";
import { asSubset } from "../../term/subsets.ts";
import type { Global } from "../../term/term.ts";
import type { Remark } from "../report.ts";
import type { FileState } from "../source/environment.ts";
import type { Filled } from "./group.ts";

/** More are not looked at for a contradiction, since that could take as long as the proof. */
const MOST_PARAMETERS = 100;
const MOST_NOTES = 10;

/** `uncited` are the hypotheses that the source never names. A hole may be filled once for each branch that it is in. */
export function unusedIn(uncited: readonly Identifier[], filled: readonly Filled[]): Remark[] {
  const usedByName = new Set(
    filled.flatMap(({ hole, search }) =>
      hole.goal.context.filter((_, position) => search.uses(position)).map(({ name }) => name),
    ),
  );
  const facts = new Map<number, { span: Span; isUsed: boolean }>();
  const note = (span: Span, isUsed: boolean): unknown =>
    facts.set(span.start, { span, isUsed: isUsed || facts.get(span.start)?.isUsed === true });
  for (const { hole, search } of filled) {
    const { goal, cited } = hole;
    const offset = goal.context.length - goal.facts.length;
    // A fact that speaks of a recursive call may have been left out, and then the others cannot be told apart.
    if (cited?.facts.length === goal.facts.length)
      for (const [position, span] of cited.facts.entries()) note(span, search.uses(offset + position));
    for (const [position, span] of cited?.lemmas.entries() ?? [])
      note(span, search.cites(at(goal.lemmas ?? [], position)));
  }
  const notes: Remark[] = [];
  for (const span of uncited.filter(({ name }) => !usedByName.has(name)))
    notes.push({ kind: "note", span, message: `the proof does not use \`${span.name}\`` });
  for (const { span, isUsed } of facts.values())
    if (!isUsed) notes.push({ kind: "note", span, message: "the proof does not use this fact" });
  notes.sort((one, other) => one.span.start - other.span.start);
  if (notes.length <= MOST_NOTES) return notes;
  const last = at(notes, MOST_NOTES - 1);
  const message = `${last.message}, nor ${notes.length - MOST_NOTES} more after it`;
  return [...notes.slice(0, MOST_NOTES - 1), { ...last, message }];
}

/** The solver's word is taken for it, since nothing rests on a warning. The promise is never rejected. */
export async function contradictionIn(
  { workspace, cache }: FileState,
  syntax: Definition,
  global: Global,
): Promise<Remark[]> {
  const { variables, body } = telescope("pi", global.statement);
  const declared = syntax.groups.flatMap(({ names }) => names).length - global.parameters.length;
  // A theorem that ends in ⊥ is meant to say that its premises clash.
  const context =
    body.kind !== "falsity" ? variables : variables.length > declared ? variables.slice(0, declared) : [];
  const hasHypotheses = context.some(({ mode, type }) => mode === "proof" || asSubset(type));
  if (context.length > MOST_PARAMETERS || !hasHypotheses) return [];
  try {
    const key = `consistency ${workspace.digestOf(encodeDeclaration({ ...global, kind: "theorem", body: undefined }))} ${context.length}`;
    let cached = cache.get(key);
    if (cached?.kind !== "consistency") {
      const { Entailment } = await import("../../tactics/smt/entailment.ts");
      const { library, settings } = workspace;
      const entailment = new Entailment({ library, budget: workspace.budget(), solver: settings.solver });
      cached = { kind: "consistency", isContradictory: await entailment.isContradictory(context) };
    }
    cache.set(key, cached);
    const outcome = syntax.kind === "theorem" ? "the theorem says nothing" : "it can never be called";
    const message = `the hypotheses contradict each other, so ${outcome}`;
    return cached.isContradictory ? [{ kind: "warning", message, span: syntax.name }] : [];
  } catch {
    return [];
  }
}
