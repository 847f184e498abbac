// Orders, sets and maps as values. Every dictionary orders values by their structure, so none has to be consulted.

import { at } from "../term/build.ts";
import { isAtMost } from "./stretches.ts";
import {
  areEqual,
  boolean,
  type Data,
  entriesIn,
  isData,
  type KeyValue,
  numeric,
  type Value,
} from "./values.ts";

/** The dictionary of an abstract type, whose values are numbers. */
export const DICTIONARY: Data = {
  index: 0,
  fields: [{ call: (value) => ({ index: 0, fields: [value] }) }, null],
};

/** By constructor, and then field by field. */
export function compareValues(left: Value, right: Value): number {
  for (let [one, other] = [left, right]; ; ) {
    if (one === other) return 0;
    if (!isData(one) || !isData(other))
      return areEqual(one, other) ? 0 : isAtMost(numeric(one), numeric(other)) ? -1 : 1;
    if (one.index !== other.index || one.fields.length === 0) return one.index - other.index;
    for (const [position, field] of one.fields.slice(0, -1).entries()) {
      const order = compareValues(field, other.fields[position] ?? null);
      if (order !== 0) return order;
    }
    [one, other] = [one.fields.at(-1) ?? null, other.fields.at(-1) ?? null];
  }
}

/** A map, or a set if the values are `null`. Of entries with one key, the first counts. */
export function collectionOf(entries: readonly KeyValue[]): Data {
  const sorted = entries.toSorted(([one], [other]) => compareValues(one, other));
  return sequenced(
    sorted.filter(([key], position) => position === 0 || !areEqual(key, at(sorted, position - 1)[0])),
  );
}

/** The same, of entries that are in order. */
export function sequenced(entries: readonly KeyValue[]): Data {
  const last: Value = { index: 0, fields: [] };
  const sequence = entries.reduceRight<Value>(
    (rest, entry) => ({ index: 1, fields: [...entry, rest] }),
    last,
  );
  return { index: 0, fields: [sequence, null] };
}

export function isIncreasing(entries: readonly KeyValue[]): boolean {
  return entries.every(
    ([key], position) => position === 0 || compareValues(at(entries, position - 1)[0], key) < 0,
  );
}

/** So many entries are passed in one step. */
const ENTRIES_PER_STEP = 8;

/** By the library's name. Each takes a dictionary first, but for the one that counts. */
export function collectionFunction(name: string, tick: () => void): Value | undefined {
  const binary = (run: (first: Value, second: Value) => Value): Value => ({
    call: () => ({ call: (first) => ({ call: (second) => run(first, second) }) }),
  });
  const walked = (sequence: Value): KeyValue[] => {
    const entries = entriesIn(sequence);
    for (let passed = ENTRIES_PER_STEP; passed < entries.length; passed += ENTRIES_PER_STEP) tick();
    return entries;
  };
  const lookup = (sequence: Value, wanted: Value): KeyValue | undefined =>
    walked(sequence).find(([key]) => areEqual(key, wanted));
  switch (name) {
    case "Eq.equal":
      return binary((left, right) => boolean(areEqual(left, right)));
    case "Ord.le":
      return binary((left, right) => boolean(compareValues(left, right) <= 0));
    case "Internal.size":
      return { call: (sequence) => BigInt(walked(sequence).length) };
    case "Internal.holds":
      return binary((sequence, key) => boolean(lookup(sequence, key) !== undefined));
    case "Internal.find":
      return binary((sequence, key) => {
        const found = lookup(sequence, key);
        return found === undefined ? { index: 0, fields: [] } : { index: 1, fields: [found[1]] };
      });
    case "Internal.put":
      return binary((sequence, key) => ({
        call: (value) => collectionOf([[key, value], ...walked(sequence)]).fields[0] ?? null,
      }));
    default:
      return undefined;
  }
}
