// The library's functions that measure and read lists and arrays. Specifications call them at every index.

import { pinned } from "./stretches.ts";
import { isData, numeric, Undecided, type Value } from "./values.ts";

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

/** By the library's name. */
export function sequenceFunction(name: string, tick: () => void): Value | undefined {
  const itemsOf = (value: Value): Value =>
    name === "size" || name === "Array.get" ? field(value, 0) : value;
  if (name === "length" || name === "size") return { call: (whole) => lengthOf(itemsOf(whole), tick) };
  if (name !== "get" && name !== "Array.get") return undefined;
  return { call: (whole) => ({ call: (index) => ({ call: () => elementOf(itemsOf(whole), index, tick) }) }) };
}
