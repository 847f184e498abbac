// What a goal speaks of, and which earlier theorems speak of the same.

import type { Goal } from "../../elaborate/output.ts";
import { NATIVES } from "../../evaluate/arithmetic.ts";
import { and } from "../../term/build.ts";
import { COMPARISONS, isCollectionOperation, isDictionary } from "../../term/dictionaries.ts";
import { type Library, libraryName } from "../../term/library.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import { expose } from "../../term/substitute.ts";
import { type Global, isBinding, type Term, TRUTH } from "../../term/term.ts";

const MOST_THEOREMS = 48;

/** Visits the parts of terms, outside proofs. `visit` may give more terms to look into. */
function walk(terms: readonly Term[], visit: (part: Term) => Term | undefined): void {
  const seen = new Set<Term>(terms);
  for (const given of seen) {
    if (given.sort === "proof") continue;
    const part = expose(given);
    const inner = isBinding(part) ? [part.operands[0].type, part.operands[1]] : part.operands;
    for (const each of [...inner, visit(part) ?? part]) seen.add(each);
  }
}

/** Those beyond arithmetic and the connectives, and the predicates. With a library, also those that they are written in terms of. */
export function definitionsIn(terms: readonly Term[], library?: Library): Set<Global> {
  const found = new Set<Global>();
  walk(terms, (part) => {
    if (part.kind !== "global" || found.has(part.global)) return undefined;
    const { predicate } = part.global;
    if (predicate !== undefined) {
      found.add(part.global);
      return library && predicate.rules.reduce((rest, { theorem }) => and(theorem.statement, rest), TRUTH);
    }
    if (part.global.kind !== "definition") return undefined;
    const name = libraryName(part) ?? "";
    if (NATIVES.has(name) || ["ite", "and", "or", "not"].includes(name)) return undefined;
    if (COMPARISONS.has(name) || isDictionary(part)) return undefined;
    found.add(part.global);
    return library?.hides(part) || isCollectionOperation(part) ? undefined : library?.asWritten(part.global);
  });
  return found;
}

export function speaksOnlyOf(statement: Term, definitions: ReadonlySet<Global>): boolean {
  return [...definitionsIn([statement])].every((each) => definitions.has(each));
}

export function hasQuantifier(proposition: Term): boolean {
  let found = false;
  walk([proposition], (part) => {
    found ||= part.sort === "proposition" && isBinding(part) && part.operands[0].mode !== "proof";
    return undefined;
  });
  return found;
}

/**
 * The latest of the file's theorems that speak of a function that the goal depends on; and before them, those of
 * the library that speak of such functions alone. Those are found among `names`, since each is named for a function.
 */
export function relevantTo(
  { context, target }: Goal,
  theorems: readonly Global[],
  library: Library,
  names: readonly string[],
): Global[] {
  const reached = definitionsIn([target, ...context.map(({ type }) => type)], library);
  const words = new Set([...reached].flatMap(({ module, name }) => (module === LIBRARY_MODULE ? name : [])));
  const standard = names
    .filter((name) => /^\w+$/.test(name) && name.split("_").some((word) => words.has(word)))
    .flatMap((name) => library.find(name) ?? [])
    .filter(({ kind, statement }) => {
      const own = [...definitionsIn([statement])];
      return kind === "theorem" && own.length > 0 && own.every((each) => reached.has(each));
    });
  const isRelevant = ({ statement }: Global): boolean =>
    [...definitionsIn([statement])].some((each) => reached.has(each));
  return [...standard, ...theorems.filter(isRelevant).slice(-MOST_THEOREMS)];
}
