// The library's arrays. Their types and the theorems on reading them mostly say all that a goal needs, and one may
// have millions of elements, so they are looked into as lists only when all else fails.

import { data, Undecided, type Value } from "../../../evaluate/values.ts";
import { at, spine } from "../../../term/build.ts";
import { isArray, libraryName } from "../../../term/library.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { baseOf } from "../../../term/subsets.ts";
import { contains, expose } from "../../../term/substitute.ts";
import type { Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { instancesOf } from "../../polymorphism.ts";
import type { ValueReader } from "../counterexample.ts";
import { classOf } from "../graph.ts";
import { Theory, type TheoryContext } from "../theory.ts";

const LARGEST_COUNTEREXAMPLE = 1000n;
/** The feature under which operations on arrays are unfolded. */
const ELEMENTS = "elements";

export class Arrays extends Theory {
  /** Assumes the theorems that say what is read from an array, for the ways in which the goal makes arrays. */
  constructor(problem: TheoryContext) {
    super(problem);
    const { variables, isGround } = problem.setting;
    if (isGround || !variables.some(({ mode, type }) => mode !== "type" && isArray(baseOf(type)))) return;
    const inSight = variables.map((each) => (each.mode === "proof" ? each.type : each));
    const isCallOf = (name: string) => (part: Term) =>
      part.kind === "apply" && libraryName(part.operands[0]) === `Array.${name}`;
    const has = (name: string): boolean => inSight.some((term) => contains(term, -1, isCallOf(name)));
    const makers = has("get") ? ["set", "swap", "make", "tabulate"].filter(has) : [];
    const theorems = makers.flatMap((name) => this.library.find(`Array.get_${name}`) ?? []);
    for (const fact of instancesOf(theorems, inSight)) problem.assumptions.assume(fact);
  }

  override isOpaque(term: Term, to: "unfolding" | "folding"): boolean {
    if (this.graph.features.has(ELEMENTS)) return false;
    if (to === "unfolding") return /^(?:size$|Array\.)/.test(libraryName(spine(term).head) ?? "");
    return (term.kind === "apply" || term.kind === "global") && isArray(baseOf(typeOf(term)));
  }

  override guess(): void {
    const { graph } = this;
    if (!graph.isFull && graph.vertices.some(({ type }) => isArray(type))) graph.require(ELEMENTS);
  }

  /** An array with the size and the elements that a model gives it. Nothing if the model has no size for it. */
  override readValue(...[array, model, read, sample]: Parameters<ValueReader>): Value | undefined {
    if (!isArray(array.type)) return undefined;
    const { graph } = this;
    const anyElement = (): Value => sample(at(expose(array.type).operands, 0));
    const calls = graph.verticesIn(model).flatMap(({ term }) => {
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
}
