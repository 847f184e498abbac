// What `smt` does specially for the library's arrays.

import { data, Undecided, type Value } from "../../../evaluate/values.ts";
import { at } from "../../../term/build.ts";
import { isArray, type Library, libraryCall, libraryName } from "../../../term/library.ts";
import { baseOf } from "../../../term/subsets.ts";
import { contains } from "../../../term/substitute.ts";
import type { Global, Term } from "../../../term/term.ts";
import { classOf, type Graph, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";

const LARGEST_COUNTEREXAMPLE = 1000n;

/** Bounds follow from the types of these functions, so their lists are looked into only when all else fails. */
export function isArrayOperation(head: Term): boolean {
  return /^(?:size$|Array\.)/.test(libraryName(head) ?? "");
}

/** The lemmas that say what is read from an array, for the ways in which those in some terms are made. */
export function readingLemmas(library: Library, inSight: readonly Term[]): Global[] {
  if (!inSight.some((term) => term.kind === "variable" && isArray(baseOf(term.type)))) return [];
  const has = (name: string): boolean =>
    inSight.some((term) =>
      contains(
        term,
        -1,
        (part) => part.kind === "apply" && libraryName(part.operands[0]) === `Array.${name}`,
      ),
    );
  const makers = has("get") ? ["set", "swap", "make", "tabulate"].filter(has) : [];
  return makers.flatMap((name) => library.find(`Array.get_${name}`) ?? []);
}

/** An array with the size and the elements that a model gives it. Nothing if the model has no size for it. */
export function arrayIn(
  graph: Graph,
  model: Model,
  array: Vertex,
  read: (term: Term) => Value,
  anyElement: () => Value,
): Value | undefined {
  const calls = graph.vertices.slice(0, model.length).flatMap(({ term }) => {
    const call = libraryCall(term);
    const subject = call?.values[0] && graph.find(call.values[0]);
    return call && subject && classOf(model, subject) === classOf(model, array) ? [{ ...call, term }] : [];
  });
  const measured = calls.find(({ name }) => name === "size");
  const size = measured && read(measured.term);
  if (typeof size !== "bigint") return undefined;
  if (size > LARGEST_COUNTEREXAMPLE) throw new Undecided();
  const reads = calls.filter(({ name, values }) => name === "Array.get" && values.length === 3);
  const elements = new Map(reads.map(({ term, values }) => [read(at(values, 1)), read(term)]));
  let items = data(0, [], []);
  for (let index = size - 1n; index >= 0n; index--)
    items = data(1, [], [elements.get(index) ?? anyElement(), items]);
  return data(0, [], [items]);
}
