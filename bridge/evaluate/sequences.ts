// The library's functions that measure, read, join and cut lists, arrays and strings. Specifications call them at every
// index.

import { isAtMost, pinned } from "./stretches.ts";
import { areEqual, boolean, isData, numeric, Undecided, type Value } from "./values.ts";

/** So many cells are passed in one step. */
const CELLS_PER_STEP = 16;

function field(value: Value, position: number): Value {
  const found = isData(value) ? value.fields[position] : undefined;
  if (found === undefined) throw new Undecided();
  return found;
}

function lengthOf(list: Value, tick: () => void): bigint {
  let count = 0;
  for (let rest = list; !isData(rest) || rest.index === 1; rest = field(rest, 1))
    if (++count % CELLS_PER_STEP === 0) tick();
  return BigInt(count);
}

function elementOf(list: Value, index: Value, tick: () => void): Value {
  let rest = list;
  for (let count = Number(pinned(numeric(index))); count > 0; count--) {
    if (count % CELLS_PER_STEP === 0) tick();
    rest = field(rest, 1);
  }
  return field(rest, 0);
}

/** The elements of a string from `start` up to `end`, before the list `tail`. */
function joined(whole: Value, start: number, end: number, tail: Value, tick: () => void): Value {
  const items: Value[] = [];
  let rest = field(whole, 0);
  for (let count = 0; count < end && isData(rest) && rest.index === 1; rest = field(rest, 1)) {
    if (count >= start) items.push(field(rest, 0));
    if (++count % CELLS_PER_STEP === 0) tick();
  }
  return {
    index: 0,
    fields: [items.reduceRight((list, item) => ({ index: 1, fields: [item, list] }), tail)],
  };
}

function textFunction(name: string, tick: () => void): Value | undefined {
  const binary = (call: (first: Value, second: Value) => Value): Value => ({
    call: (first) => ({ call: (second) => call(first, second) }),
  });
  const size = (text: Value): bigint => lengthOf(field(text, 0), tick);
  // Every position past the end is alike, so a quantifier over those needs just one run.
  const within = (text: Value, index: Value): number =>
    Number(isAtMost(size(text), numeric(index)) ? size(text) : pinned(numeric(index)));
  switch (name) {
    case "String.append":
      return binary((first, second) => joined(first, 0, Infinity, field(second, 0), tick));
    case "String.equal":
      return binary((first, second) => boolean(size(first) === size(second) && areEqual(first, second)));
    case "String.slice":
      return binary((text, start) => ({
        call: (end) => joined(text, within(text, start), within(text, end), { index: 0, fields: [] }, tick),
      }));
    default:
      return undefined;
  }
}

/** By the library's name. */
export function sequenceFunction(name: string, tick: () => void): Value | undefined {
  const itemsOf = (value: Value): Value => (name === "length" || name === "get" ? value : field(value, 0));
  if (["length", "size", "String.size"].includes(name))
    return { call: (whole) => lengthOf(itemsOf(whole), tick) };
  if (!["get", "Array.get", "String.get"].includes(name)) return textFunction(name, tick);
  return { call: (whole) => ({ call: (index) => ({ call: () => elementOf(itemsOf(whole), index, tick) }) }) };
}
