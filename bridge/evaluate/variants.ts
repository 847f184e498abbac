// Values near a given one: smaller ones, to make a counterexample easy to read, and ordered or grown ones, to meet
// a precondition that few values do. They have its type's shape, and may miss its refinements.

import { at } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { isInt, isNat } from "../term/library.ts";
import { nestedType } from "../term/nesting.ts";
import type { Term, Variable } from "../term/term.ts";
import { textType } from "../term/text.ts";
import { alternatives } from "../term/typing.ts";
import { isDeep } from "./nested.ts";
import type { Sampler } from "./samples.ts";
import { character, FIRST_LETTER } from "./text.ts";
import { type Assignment, codeOf, type Data, data, isData, type Value } from "./values.ts";

/** The most inputs that are tried in the place of a counterexample. */
const MOST_CANDIDATES = 2000;
/** After so many successes, which may all be short steps, the long ones are tried again. */
const STREAK = 6;
/** Of the numbers that may be positions in a structure, and go down as it loses a node. */
const MOST_INDICES = 4;
/** So many numbers are looked through for equal ones, which go down together. */
const MOST_REPEATED = 64;

/** In the order of the fields. */
export function numbersIn(value: Value, found: bigint[] = []): bigint[] {
  if (typeof value === "bigint") found.push(value);
  else if (isData(value) && !value.isCharacter) for (const field of value.fields) numbersIn(field, found);
  return found;
}

function mapNumbers(value: Value, change: (number: bigint) => bigint): Value {
  if (typeof value === "bigint") return change(value);
  if (!isData(value) || value.isCharacter) return value;
  return { ...value, fields: value.fields.map((each) => mapNumbers(each, change)) };
}

/** The same shape with its numbers in order. That makes a sorted list, a heap, or with `strict` a search tree. */
export function arranged(value: Value, order: "ascending" | "strict" | "descending"): Value {
  const numbers = numbersIn(value).sort((one, other) => (one < other ? -1 : 1));
  if (order === "descending") numbers.reverse();
  let position = -1;
  return mapNumbers(value, () => at(numbers, ++position) + (order === "strict" ? BigInt(position) : 0n));
}

function withField(value: Data, position: number, field: Value): Data {
  return { ...value, fields: value.fields.with(position, field) };
}

/** With two of its numbers in each other's places. */
export function transposed(value: Value, sampler: Sampler): Value {
  const numbers = numbersIn(value);
  const [one, other] = [sampler.below(numbers.length), sampler.below(numbers.length)];
  let position = -1;
  return mapNumbers(value, () =>
    at(numbers, ++position === one ? other : position === other ? one : position),
  );
}

/** With one more node somewhere, or one number changed. */
export function mutated(value: Value, type: Term, sampler: Sampler, size: number): Value {
  if (textType(type) === "Char") return sampler.sample(type, size);
  if (!isData(value)) return isNat(type) || isInt(type) ? sampler.sample(type, size) : value;
  const shapes = alternatives(type) ?? [];
  const { fields, recursive } = at(shapes, value.index);
  const nodes = shapes.filter((each) => each.recursive.length > 0);
  if (nodes.length > 0 && (recursive.length === 0 || sampler.below(4) === 0)) {
    const node = at(nodes, sampler.below(nodes.length));
    const kept = at(node.recursive, sampler.below(node.recursive.length));
    const parts = node.fields.map((field, position) =>
      position === kept ? value : sampler.sample(field.type, node.recursive.includes(position) ? 0 : size),
    );
    return data(shapes.indexOf(node), node.fields, parts);
  }
  const all = [...fields.keys()].filter((position) => at(fields, position).mode !== "proof");
  const places = recursive.length > 0 && sampler.below(6) > 0 ? recursive : all;
  if (places.length === 0) return sampler.sample(type, size);
  const place = at(places, sampler.below(places.length));
  return withField(value, place, mutated(value.fields[place] ?? null, at(fields, place).type, sampler, size));
}

/** With fewer nodes: a part stands in the place of the whole, here or further in. The outermost may be any part. */
function* pruned(value: Value, type: Term, isOutermost = true): Generator<Value> {
  if (!isData(value)) return;
  const shapes = alternatives(type) ?? [];
  const { fields, recursive } = at(shapes, value.index);
  const empty = shapes.findIndex((each) => each.fields.length === 0);
  if (empty >= 0 && (fields.length > 0 || empty < value.index)) yield { index: empty, fields: [] };
  const parts = recursive.map((position) => value.fields[position] ?? null);
  for (const part of isOutermost ? parts : [])
    if (isData(part))
      parts.push(...at(shapes, part.index).recursive.map((position) => part.fields[position] ?? null));
  yield* parts.toReversed();
  if (nestedType(type) !== undefined) yield* nearestOf(type, value, type);
  for (const [position, field] of fields.entries())
    for (const part of pruned(
      value.fields[position] ?? null,
      field.type,
      isOutermost && recursive.length === 0,
    ))
      yield withField(value, position, part);
}

/** The outermost parts of a value that have the `wanted` type. */
function* nearestOf(wanted: Term, value: Value, type: Term): Generator<Value> {
  if (!isData(value)) return;
  for (const [position, field] of at(alternatives(type) ?? [], value.index).fields.entries()) {
    const part = value.fields[position] ?? null;
    if (same(field.type, wanted)) yield part;
    else if (isDeep(field)) yield* nearestOf(wanted, part, field.type);
  }
}

/** With one number nearer to 0, by the longest step first. */
function* lowered(value: Value): Generator<Value> {
  if (typeof value === "bigint") {
    for (let step = value; step !== 0n; step /= 2n) yield value - step;
    if (value < 0n) yield -value;
  } else if (isData(value) && value.isCharacter) {
    for (const offset of [0, 1, 2]) if (offset < oddity(value)) yield character(FIRST_LETTER + offset);
  } else if (isData(value))
    for (const [position, field] of value.fields.entries())
      for (const part of lowered(field)) yield withField(value, position, part);
}

/** How much harder a character is to read than `'a'`. */
function oddity(value: Value): number {
  const code = codeOf(value);
  return code >= FIRST_LETTER ? Math.min(code - FIRST_LETTER, 3) : 3;
}

function nearer(number: bigint): bigint {
  return number > 0n ? number - 1n : number < 0n ? number + 1n : 0n;
}

/** Values may be tied to one another, as by equal lengths or a difference, so they are also made smaller together. */
function* smaller(input: Assignment): Generator<Assignment> {
  const all = (change: (value: Value, variable: Variable) => Value): Assignment =>
    new Map([...input].map(([variable, value]) => [variable, change(value, variable)]));
  const indices = [...input].filter(([{ type }, each]) => isNat(type) && each !== 0n).slice(0, MOST_INDICES);
  for (const [variable, value] of input)
    for (const part of pruned(value, variable.type)) {
      yield new Map(input).set(variable, part);
      for (const [other, number] of indices)
        yield new Map(input).set(variable, part).set(other, mapNumbers(number, nearer));
      if (indices.length > 1)
        yield all((each, own) =>
          own === variable ? part : isNat(own.type) ? mapNumbers(each, nearer) : each,
        );
    }
  const prunings = new Map([...input].map(([variable, value]) => [variable, pruned(value, variable.type)]));
  for (let changed = 2; changed > 1; ) {
    changed = 0;
    const together = all((value, variable) => {
      const next = prunings.get(variable)?.next();
      if (next?.done !== false) return value;
      changed++;
      return next.value;
    });
    if (changed > 1) yield together;
  }
  const numbers = [...input.values()].flatMap((value) => numbersIn(value)).filter((each) => each !== 0n);
  if (numbers.length > 1) {
    yield all((value) => mapNumbers(value, (number) => number / 2n));
    yield all((value) => mapNumbers(value, nearer));
  }
  for (const repeated of new Set(
    numbers.slice(0, MOST_REPEATED).filter((each, position) => numbers.indexOf(each) < position),
  ))
    for (const lower of [0n, nearer(repeated)])
      yield all((value) => mapNumbers(value, (number) => (number === repeated ? lower : number)));
  for (const [variable, value] of input)
    for (const part of lowered(value)) yield new Map(input).set(variable, part);
}

/** A smallest input that `check` still finds something on, with what it finds. It may give other values back. */
export function shrunk<Found extends { readonly input: Assignment }>(
  start: Found,
  check: (input: Assignment) => Found | undefined,
  mayGoOn: () => boolean,
): Found {
  let [best, count, successes] = [start, 0, 0];
  // After a success the search mostly goes on from the same candidate, since those before it have just failed.
  for (let skipped: number | undefined = 0; skipped !== undefined; ) {
    let [position, next]: [number, number | undefined] = [-1, skipped > 0 ? 0 : undefined];
    for (const input of smaller(best.input)) {
      if (++position < skipped) continue;
      if (++count > MOST_CANDIDATES || !mayGoOn()) return best;
      const found = check(input);
      if (found === undefined || weightOf(found.input) >= weightOf(best.input)) continue;
      [best, next] = [found, ++successes % STREAK === 0 ? 0 : position];
      break;
    }
    skipped = next;
  }
  return best;
}

/** Any node counts for more than a number that is easy to read. */
function weightOf(input: Assignment): bigint {
  const weigh = (value: Value): bigint => {
    if (typeof value === "bigint") return value < 0n ? 1n - 2n * value : 2n * value;
    if (!isData(value)) return 0n;
    if (value.isCharacter) return BigInt(oddity(value));
    return value.fields.reduce<bigint>((sum, field) => sum + 1000n + weigh(field), BigInt(value.index));
  };
  return [...input.values()].reduce<bigint>((sum, value) => sum + weigh(value), 0n);
}
