// Which opaque definitions a hole may unfold, and which others may be why it fails.

import type { Goal } from "../../elaborate/output.ts";
import { Failure } from "../../syntax/failure.ts";
import { headsIn } from "../../tactics/smt/rules/rule.ts";
import { spine, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { asSubset } from "../../term/subsets.ts";
import { atUse } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";

/** Those that it is given, and those whose `unfold f` or `f.equation` is a hypothesis. */
export function revealedIn(library: Library, { context, revealed = [] }: Goal): Global[] {
  const assumed = context.flatMap(({ mode, type }) => {
    const { body } = telescope("pi", type);
    if (mode !== "proof" || body.kind !== "equal") return [];
    const { head } = spine(body.operands[1]);
    if (head.kind !== "global" || !library.hides(head)) return [];
    const [{ global }, equation] = [head, library.companion(head.global, "equation")];
    const isUnfolding = global.body !== undefined && same(body.operands[2], atUse(head, global.body));
    const isEquation =
      equation !== undefined && same(type, atUse({ ...head, global: equation }, equation.statement));
    return isUnfolding || isEquation ? [global] : [];
  });
  return [...new Set([...revealed, ...assumed])];
}

/** An `unknown` names the opaque definitions that the goal calls, also by way of others. */
export function withOpaqueNamed(library: Library, { context, target }: Goal, error: unknown): unknown {
  if (!(error instanceof Failure) || error.cause !== "unknown") return error;
  const [seen, hidden] = [new Set<Term>(), new Set<string>()];
  const heads = headsIn([target, ...context.flatMap(({ type }) => refinementsOf(type))], seen);
  for (const head of heads) {
    if (head.kind !== "global") continue;
    if (library.hides(head)) hidden.add(head.global.name);
    else heads.push(...headsIn([library.asWritten(head.global) ?? []].flat(), seen));
  }
  const [first, ...others] = hidden;
  if (first === undefined) return error;
  const names = [first, ...others].map((name) => `\`${name}\``).join(" and ");
  const subject =
    others.length === 0
      ? `${names} is opaque, so only its type is`
      : `${names} are opaque, so only their types are`;
  error.message += `. ${subject} known; give \`unfold ${first}\` as a fact, or a theorem about it`;
  return error;
}

/** A proposition, or those around the carrier of a subset. */
function refinementsOf(type: Term): Term[] {
  const subset = asSubset(type);
  return subset === undefined ? [type] : [subset.operands[1], ...refinementsOf(subset.operands[0].type)];
}
