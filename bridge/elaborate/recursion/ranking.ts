// Chooses measures for a group of functions, from what is known of how each call changes each candidate.
// One component is chosen at a time: it grows at no call that is left, and the calls where it falls are then done with.

import { at } from "../../term/build.ts";

export type Change = "falls" | "stays" | undefined;

export interface CallGraph {
  /** For each member, how many candidates it has. The earlier ones are preferred. */
  readonly counts: readonly number[];
  readonly calls: readonly { readonly caller: number; readonly callee: number }[];
  /** At a call, from a candidate of the caller's to one of the callee's. "stays" means that it does not grow. */
  readonly change: (call: number, from: number, to: number) => Change;
}

/** One of the member's candidates, or a constant. */
export type Component = { readonly candidate: number } | { readonly rank: number };

/** How many partial choices are tried for one component. */
const MOST_TRIES = 20_000;

/** For each member, its components. Nothing if the candidates do not do. */
export function chooseMeasures(graph: CallGraph): Component[][] | undefined {
  const measures = graph.counts.map((): Component[] => []);
  const endsOf = (calls: readonly number[]): CallGraph["calls"] => calls.map((call) => at(graph.calls, call));
  for (let left = [...graph.calls.keys()]; left.length > 0; ) {
    const ranks = ranksOf(graph.counts.length, endsOf(left));
    const rankAt = (call: number, end: "caller" | "callee"): number => at(ranks, at(graph.calls, call)[end]);
    const inCycles = left.filter((call) => rankAt(call, "caller") === rankAt(call, "callee"));
    if (inCycles.length < left.length) {
      for (const [member, measure] of measures.entries()) measure.push({ rank: at(ranks, member) });
      left = inCycles;
      continue;
    }
    const [chosen, done] = [new Map<number, number>(), new Set<number>()];
    for (const rank of new Set(left.map((call) => rankAt(call, "caller")))) {
      const calls = left.filter((call) => rankAt(call, "caller") === rank);
      const best = bestComponent(graph, calls);
      if (best === undefined) return undefined;
      for (const [member, candidate] of best.candidates) chosen.set(member, candidate);
      for (const call of best.falling) done.add(call);
    }
    for (const [member, measure] of measures.entries()) {
      const candidate = chosen.get(member);
      measure.push(candidate === undefined ? { rank: 0 } : { candidate });
    }
    left = left.filter((call) => !done.has(call));
  }
  return measures.map((measure) => (measure.length === 0 ? [{ rank: 0 }] : measure));
}

/** Two members have the same rank if each leads to the other. Any other call is of a member of lower rank. */
export function ranksOf(count: number, calls: CallGraph["calls"]): number[] {
  const callees = Array.from({ length: count }, (): number[] => []);
  for (const { caller, callee } of calls) at(callees, caller).push(callee);
  const reached = callees.map((_, member) => {
    const found = new Set([member]);
    for (const each of found) for (const next of at(callees, each)) found.add(next);
    return found;
  });
  const leaders = reached.map((own, member) =>
    Math.min(...[...own].filter((each) => at(reached, each).has(member))),
  );
  const order = [...new Set(leaders)].sort((one, other) => at(reached, one).size - at(reached, other).size);
  return leaders.map((leader) => order.indexOf(leader));
}

interface Choice {
  /** By the members that make the calls. */
  readonly candidates: ReadonlyMap<number, number>;
  readonly falling: readonly number[];
}

/** The first of the choices that fall at the most calls, and at one at least. */
function bestComponent(
  { counts, calls: all, change }: CallGraph,
  calls: readonly number[],
): Choice | undefined {
  // Each member comes after one that calls it, so that a bad choice shows at once.
  const order = new Set([at(all, at(calls, 0)).caller]);
  for (const member of order)
    for (const call of calls) if (at(all, call).caller === member) order.add(at(all, call).callee);
  const [members, candidates] = [[...order], new Map<number, number>()];
  let [best, tries]: [Choice | undefined, number] = [undefined, 0];
  const extend = (falling: readonly number[]): void => {
    const member = members[candidates.size];
    if (member === undefined) {
      if (falling.length > (best?.falling.length ?? 0)) best = { candidates: new Map(candidates), falling };
      return;
    }
    for (let candidate = 0; candidate < at(counts, member); candidate++) {
      if (best?.falling.length === calls.length || ++tries > MOST_TRIES) break;
      candidates.set(member, candidate);
      const more: number[] = [];
      const fits = calls.every((call) => {
        const { caller, callee } = at(all, call);
        const [from, to] = [candidates.get(caller), candidates.get(callee)];
        if (from === undefined || to === undefined || (caller !== member && callee !== member)) return true;
        const known = change(call, from, to);
        if (known === "falls") more.push(call);
        return known !== undefined;
      });
      if (fits) extend([...falling, ...more]);
    }
    candidates.delete(member);
  };
  extend([]);
  return best;
}
