// The library's opaque definitions. Their types and its rules mostly say all that a goal needs, and computing one may
// take millions of steps, so they are unfolded only when all else fails. The user's are never unfolded unasked.

import { spine } from "../../../term/build.ts";
import { isCollectionOperation } from "../../../term/dictionaries.ts";
import { obtain } from "../../../term/memo.ts";
import { LIBRARY_MODULE } from "../../../term/names.ts";
import type { Global, Term } from "../../../term/term.ts";
import { headsIn } from "../rules/rule.ts";
import { Theory } from "../theory.ts";
import { Folding } from "./folding.ts";

/** The feature under which they are unfolded. */
const REVEALED = "revealed";
const ROUNDS_WAITED = 2;

export class Opacity extends Theory {
  #rounds = 0;
  readonly #reaches = new Map<Global, boolean>();

  override isOpaque(term: Term, to: "unfolding" | "folding"): boolean {
    // While the library proves its rules about them, they are definitions like any other.
    if (this.graph.features.has(REVEALED) || !this.library.has("Array.differ")) return false;
    return to === "unfolding" ? isVeiled(spine(term).head) : this.#reachesOpaque(term);
  }

  /** Unfolding them starts the search again, so the other guesses have some rounds first. */
  override guess(): void {
    if (++this.#rounds > ROUNDS_WAITED) this.check();
  }

  override check(): void {
    const { graph } = this;
    if (!graph.isFull && graph.vertices.some(({ term }) => this.isOpaque(term, "unfolding")))
      graph.require(REVEALED);
  }

  /** A loop on closed arguments is computed, which costs far less than unfolding it turn by turn. */
  revealForLoops(): void {
    const isLoop = (head: Term): boolean => head.kind === "global" && /#\d+\.loop$/.test(head.global.name);
    const isComputable = (call: Term): boolean => {
      const { head } = spine(call);
      if (head.kind !== "global" || head.global.module === LIBRARY_MODULE || this.library.hides(head))
        return false;
      if (call === head || !this.problem.theory(Folding).isClosed(call) || !this.isOpaque(head, "folding"))
        return false;
      return isLoop(head) || headsIn([head.global.body ?? []].flat()).some(isLoop);
    };
    if (this.graph.vertices.some(({ term }) => isComputable(term))) this.graph.require(REVEALED);
  }

  #reachesOpaque(head: Term): boolean {
    if (head.kind !== "global" || head.global.module === LIBRARY_MODULE) return isVeiled(head);
    return obtain(this.#reaches, head.global, () =>
      headsIn([head.global.body ?? []].flat()).some((each) => this.#reachesOpaque(each)),
    );
  }
}

/** The operations on sets and maps are never unfolded, and are computed at once where they can be. */
function isVeiled(head: Term): boolean {
  if (isCollectionOperation(head)) return false;
  return head.kind === "global" && head.global.module === LIBRARY_MODULE && head.global.isOpaque === true;
}
