// Reads a list or an array off a model, for a counterexample. What is true of them is in the library.

import { data, Undecided, type Value } from "../../../evaluate/values.ts";
import { at } from "../../../term/build.ts";
import { libraryName } from "../../../term/library.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { expose } from "../../../term/substitute.ts";
import type { ValueReader } from "../counterexample.ts";
import { classOf } from "../graph.ts";
import { Theory } from "../theory.ts";

const LARGEST_COUNTEREXAMPLE = 1000n;

export class Sequences extends Theory {
  /** With the length and the elements that a model gives it. Nothing if the model has no length for it. */
  override readValue(...[sequence, model, read, sample]: Parameters<ValueReader>): Value | undefined {
    const kind = libraryName(expose(sequence.type));
    if (kind !== "List" && kind !== "Array") return undefined;
    const [length, get] = kind === "List" ? ["length", "get"] : ["size", "Array.get"];
    const { graph } = this;
    const anyElement = (): Value => sample(at(expose(sequence.type).operands, 0));
    const calls = graph.verticesIn(model).flatMap(({ term }) => {
      const call = libraryCall(term);
      const subject = call?.values[0] && graph.find(call.values[0]);
      return call && subject && classOf(model, subject) === classOf(model, sequence)
        ? [{ ...call, term }]
        : [];
    });
    const measured = calls.find(({ name }) => name === length);
    const size = measured && read(measured.term);
    if (typeof size !== "bigint") return undefined;
    if (size > LARGEST_COUNTEREXAMPLE) throw new Undecided();
    const reads = calls.filter(({ name, values }) => name === get && values.length === 3);
    const elements = new Map(reads.map(({ term, values }) => [read(at(values, 1)), read(term)]));
    let items = data(0, [], []);
    for (let index = size - 1n; index >= 0n; index--)
      items = data(1, [], [elements.get(index) ?? anyElement(), items]);
    return kind === "List" ? items : data(0, [], [items]);
  }
}
