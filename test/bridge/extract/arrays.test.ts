// Extracted arrays are persistent, cheap, and safe to share with callers.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, extracted } from "./compile.ts";

const SOURCE = `
def set [A] (a: Array A) (i: Nat) (v: A) (inside: i < size a) : Array A := Array.set a i v
def make (n: Nat) : Array Nat := Array.make n 0
def first (a: {a: Array Nat | size a > 0}) : Nat := Array.get a 0
def same (a: Array Int) (b: {b: Array Int | b = a}) : Nat := size b
def Version (Symbol: Nat) : Nat := Symbol
-- Reads the oldest version and writes the newest, in turn.
def mirror [A] (a: Array A) : Array A :=
  let rec go (b: {b: Array A | size b = size a}) (i: {i: Nat | i ≤ size a}) : Array A decreasing size a - i :=
    if i = size a then b else go (Array.set b i (Array.get a (size a - 1 - i))) (i + 1)
  in go a 0
def count_up (n: Nat) : Array Nat := Array.tabulate n (λ i, i)`;

// What TypeScript must accept of a caller.
const CALLER = `
export const typed: readonly [number, string, string[]] = ((result) =>
  [result.length, elementAt(result, 0n), [...result]])(mirror(["a", "b"] as readonly string[]));`;

let m = {};
test.before(async () => {
  m = await compile((await extracted(SOURCE)) + CALLER);
});

test("a caller passes plain arrays, which are never changed", () => {
  assert.equal(m.typed, [2, "b", ["b", "a"]]);
  assert.equal([...m.mirror(m.set(Object.freeze([1, 2, 3]), 0n, 9))], [3, 2, 9]);
});

test("every version keeps its elements, in whatever order they are used", () => {
  const steps = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { maxLength: 200, size: "max" });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), steps, (size, chosen) => {
      const versions = [[m.make(BigInt(size)), Array(size).fill(0n)]];
      for (const [which, position, isWrite] of chosen) {
        const [[array, model], index] = [versions[which % versions.length], position % size];
        const value = BigInt(versions.length);
        if (isWrite) versions.push([m.set(array, BigInt(index), value), model.with(index, value)]);
        else assert.is(m.elementAt(array, BigInt(index)), model[index]);
      }
      for (const [array, model] of versions) assert.equal([...array], model);
    }),
  );
});

test("an iteration is not disturbed by later versions", () => {
  const [array, seen] = [m.count_up(3n), []];
  for (const each of array) seen.push(each, m.set(array, 2n, 7n).length);
  assert.equal(seen, [0n, 3, 1n, 3, 2n, 3]);
});

// With a copy for each write, or an undoing of every write for each read, this would take hours.
test("takes a million writes between reads of the first version", () => {
  const result = m.mirror(m.count_up(1_000_000n));
  assert.equal([m.elementAt(result, 0n), m.elementAt(result, 999_999n)], [999_999n, 0n]);
});

test("an old version does not keep every later write alive", () => {
  const first = m.make(10n);
  for (let [array, count] = [first, 0n]; count < 1000n; count++) array = m.set(array, count % 10n, count);
  let notes = 0;
  for (let version = first; version.change !== undefined; version = version.change.next) notes++;
  assert.equal([notes, [...first]], [10, Array(10).fill(0n)]);
});

test("checks refinements", () => {
  assert.equal([m.first([4n]), m.same([0n, 1n], m.count_up(2n))], [4n, 2n]);
  for (const [call, message] of [
    [() => m.first([]), /^first: a is not of type/],
    [() => m.first([1n, -1n]), /^first: a is not of type/],
    [() => m.set([1n], 1n, 0n), /^set: i < size a does not hold/],
    [() => m.same([0n, 2n], m.count_up(2n)), /^same: b is not of type/],
    [() => m.make(10n ** 9n), /at most 33554432 elements/],
    [() => m.count_up(10n ** 9n), /at most 33554432 elements/],
    [() => m.elementAt(m.make(2n), 2n), /out of bounds/],
  ])
    assert.throws(call, (error) => error instanceof RangeError && message.test(error.message));
});

test.run();
