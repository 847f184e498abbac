// Reads a list, an array or a string off a model, for a counterexample. What is true of them is in the library.

import { textValue } from "../../../evaluate/text.ts";
import { data, Undecided, type Value } from "../../../evaluate/values.ts";
import { at } from "../../../term/build.ts";
import { libraryName } from "../../../term/library.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { expose } from "../../../term/substitute.ts";
import type { ValueReader } from "../counterexample.ts";
import { classOf } from "../graph.ts";
import { Theory } from "../theory.ts";
import { Text } from "./text.ts";

const LARGEST_COUNTEREXAMPLE = 1000n;

/** What measures each kind of sequence, and what reads it. */
const OBSERVERS: ReadonlyMap<string, readonly [string, string]> = new Map([
  ["List", ["length", "get"]],
  ["Array", ["size", "Array.get"]],
  ["String", ["String.size", "String.get"]],
]);

export class Sequences extends Theory {
  /** With the length and the elements that a model gives it. Nothing if the model has no length for it. */
  override readValue(...[sequence, model, read, sample]: Parameters<ValueReader>): Value | undefined {
    const kind = libraryName(expose(sequence.type));
    const [length, get] = OBSERVERS.get(kind ?? "") ?? [];
    if (length === undefined) return undefined;
    const { graph } = this;
    const anyElement = (): Value => sample(expose(sequence.type).operands[0] ?? this.library.call("Char"));
    const literal = kind === "String" && this.problem.theory(Text).literalIn(model, sequence);
    if (literal) return textValue(literal);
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
