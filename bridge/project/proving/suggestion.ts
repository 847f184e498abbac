// What `--suggest` prints: a declaration with the outline of a tactic's proof in that tactic's place, tried out.
// An outline is source: lemmas, `match` and calls of simpler tactics.

import type { Hole } from "../../elaborate/output.ts";
import { parseFile } from "../../syntax/parser.ts";
import type { Span } from "../../syntax/source.ts";
import type { Declaration } from "../../syntax/tree.ts";
import type { Outline } from "../../tactics/induction/outline.ts";
import { GENERATED, LIBRARY_PREFIX } from "../../term/names.ts";
import type { FileState } from "../source/environment.ts";
import { Namespace } from "../source/namespace.ts";
import { Attempt } from "./attempt.ts";
import { Cache } from "./cache.ts";
import { ElaboratedDeclaration, elaborate } from "./elaboration.ts";
import { Equalities } from "./equalities.ts";
import type { Filled } from "./group.ts";

const OUTLINE = "-- An outline only: as it stands, `smt` needs more help with it than this gives.\n";

/**
 * Nothing if no tactic gave an outline, or if there is only an outline whose lemmas do not pass the tests.
 * No later declaration may have been elaborated.
 */
export async function suggestionFor(
  state: FileState,
  text: string,
  item: Declaration,
  filled: readonly Filled[],
): Promise<string | undefined> {
  // A hole is filled once for each branch that it stands in.
  const found = new Map<number, { hole: Hole; outline: Outline }>();
  for (const { hole, search } of filled)
    if (search.outline) found.set(hole.span.start, { hole, outline: search.outline() });
  const holes = [...found.values()].sort((one, other) => one.hole.span.start - other.hole.span.start);
  if (holes.length === 0) return undefined;
  const count = Math.max(...holes.map(({ outline }) => outline.length));
  const drafts = Array.from({ length: count }, (_, choice) => written(state, text, item, holes, choice));
  const distinct = [...new Set(drafts)];
  for (const draft of distinct) if (await isProved(state, draft)) return draft;
  const outline = distinct.at(-1) ?? "";
  return (await arePlausible(state, outline)) ? OUTLINE + outline : undefined;
}

function written(
  { names, namespace }: FileState,
  text: string,
  item: Declaration,
  holes: readonly { readonly hole: Hole; readonly outline: Outline }[],
  choice: number,
): string {
  const lemmas: string[] = [];
  let [count, position, result] = [0, item.start, ""];
  const fresh = (): string => {
    const name = `${item.name.name}_${++count}`;
    return names.has(name) || namespace.lookup(name).length > 0 ? fresh() : name;
  };
  for (const { hole, outline } of holes) {
    const { start, end } = hole.span;
    // A tactic among the facts of another goes with it.
    if (start < position) continue;
    const isWhole = item.kind === "theorem" && item.body.start === start && item.body.end === end;
    const facts = factsAt(text, hole.word ?? hole.span, end);
    const theorem = isWhole ? item.name.name : undefined;
    const draft = (outline[choice] ?? outline.at(-1))?.({ fresh, facts, theorem });
    const proof = draft?.proof ?? text.slice(start, end);
    const before = text.slice(position, start);
    lemmas.push(...(draft?.lemmas ?? []));
    result += (proof.startsWith("\n") ? before.trimEnd() : before) + proof;
    position = end;
  }
  return [...lemmas, result + text.slice(position, item.end)].join("\n");
}

/** What stands in the brackets after a tactic's name. */
function factsAt(text: string, word: Span, end: number): string[] {
  const inside = /\[(.*)\]/s.exec(text.slice(word.end, end))?.[1] ?? "";
  return inside.trim() === "" ? [] : [inside];
}

/** A module of its own that imports the file, so that no certificate holds what is tried in it. */
function trialIn(outer: FileState): FileState {
  const namespace = new Namespace(outer.workspace.stdlib);
  namespace.import(outer.namespace);
  const module = `.${GENERATED}trial${++outer.workspace.trials}`;
  return {
    ...outer,
    namespace,
    module,
    cache: new Cache(undefined, true),
    theorems: [],
    rules: [...outer.rules],
  };
}

async function isProved(outer: FileState, source: string): Promise<boolean> {
  const state = trialIn(outer);
  const equalities = new Equalities(state);
  for (const item of parseFile(source)) {
    if (item.kind === "import") return false;
    const { failure } = await new Attempt(state, await elaborate(state, equalities, item)).verdict();
    if (failure !== undefined) return false;
  }
  return true;
}

/** Whether the lemmas before the last declaration pass the tests. The tactic may have proved one from a hypothesis that it does not state. */
async function arePlausible(outer: FileState, source: string): Promise<boolean> {
  const { testStatement } = await import("../../evaluate/testing.ts");
  const state = trialIn(outer);
  const equalities = new Equalities(state);
  for (const item of parseFile(source).slice(0, -1)) {
    if (item.kind !== "theorem") return false;
    const stated = { ...item, measure: undefined, body: { ...item.name, name: `${LIBRARY_PREFIX}smt` } };
    const { global } = new ElaboratedDeclaration(state, equalities, stated);
    if (global === undefined) return false;
    const { tick } = state.workspace.budget(Infinity);
    if (testStatement(state.workspace.library, [], global.statement, tick).kind !== "passed") return false;
  }
  return true;
}
