// The library's functions that JavaScript does better: by an operator, or by a function of support.ts.

import { at } from "../term/build.ts";
import { type Code, call, literal, operate } from "./code.ts";
import type { Support } from "./support.ts";

/** `use` gives the name of a supporting function, and `types` are the type arguments of the call. */
export type Native = (values: readonly Code[], use: (support: Support) => Code, types: string) => Code;

const by =
  (operator: string): Native =>
  (values) =>
    operate(operator, ...values);

const calling =
  (support: Support): Native =>
  (values, use, types) =>
    call(use(support), values, types);

/** Between naturals, JavaScript's own operator is right unless the divisor is 0. */
const dividing =
  (operator: string, support: Support): Native =>
  (values, use) => {
    const divisor = at(values, 1);
    return divisor.kind === "literal" && /^[1-9]/.test(divisor.text)
      ? operate(operator, ...values)
      : call(use(support), values);
  };

/** A set or a map holds its dictionary, so the one that comes with it is not computed. */
const onCollection =
  (support: Support): Native =>
  (values, use, types) =>
    call(use(support), values.slice(1), types);

const comparing =
  (operator: string): Native =>
  (...parts) =>
    operate(operator, calling("compareBy")(...parts), literal("0"));

// biome-ignore format: a table
const COLLECTIONS: Readonly<Record<string, Support>> = {
  "Set.has": "hasKey", "Set.size": "countOf", "Set.insert": "withMember", "Set.remove": "withoutKey", "Set.toList": "keysOf",
  "Set.union": "unionOf", "Set.inter": "intersectionOf", "Set.diff": "differenceOf", "Set.subset": "isSubset",
  "Map.has": "hasKey", "Map.size": "countOf", "Map.set": "withEntry", "Map.remove": "withoutKey", "Map.keys": "keysOf",
  "Map.get": "optionAt", "Map.at": "valueAt", "Map.values": "valuesOf", "Map.toList": "pairsOf",
};

const doubled: Native = (values) => operate("*", literal("2n"), ...values);

const SHARED: Readonly<Record<string, Native>> = {
  add: by("+"),
  mul: by("*"),
  pow: by("**"),
  le: by("<="),
  lt: by("<"),
  min: calling("lesser"),
  max: calling("greater"),
};

/** The twin of each native that takes a function. */
export const NATIVE_TWINS: ReadonlyMap<string, Support> = new Map([["Array.tabulate", "tabulatedDeep"]]);

/**
 * Each takes as many values as the library's function does, and computes each of them at most once. `and` and `or` may
 * skip the second, which has no effect.
 */
export const NATIVES: ReadonlyMap<string, Native> = new Map<string, Native>([
  ...Object.entries(SHARED).flatMap(([name, native]) => [
    [name, native] as const,
    [`Int.${name}`, native] as const,
  ]),
  ["bit0", doubled],
  ["bit1", (...parts) => operate("+", doubled(...parts), literal("1n"))],
  ["sub", calling("monus")],
  ["div", dividing("/", "divide")],
  ["mod", dividing("%", "modulo")],
  ["Nat.equal", by("===")],
  ["Int.sub", by("-")],
  ["Int.neg", by("-")],
  ["Int.div", calling("divide")],
  ["Int.mod", calling("modulo")],
  ["Int.equal", by("===")],
  ["abs", calling("magnitude")],
  ["toInt", (values) => at(values, 0)],
  ["toNat", (values, use) => call(use("greater"), [...values, literal("0n")])],
  ["not", by("!")],
  ["and", by("&&")],
  ["or", by("||")],
  ["Bool.equal", calling("agree")],
  ["length", calling("lengthOf")],
  ["reverse", calling("reversed")],
  ["size", calling("sizeOf")],
  ["Array.get", calling("getElement")],
  ["Array.set", calling("setElement")],
  ["Array.swap", calling("swapElements")],
  ["Array.push", calling("pushElement")],
  ["Array.append", calling("joinArrays")],
  ["Array.slice", calling("sliceArray")],
  ["Array.make", calling("filled")],
  ["Array.tabulate", calling("tabulated")],
  ["Array.fromList", calling("arrayOfList")],
  ["Array.toList", calling("listOfArray")],
  ...["Char", "String"].flatMap((type) => [
    [`${type}.equal`, calling("sameText")] as const,
    [`${type}.le`, by("<=")] as const,
    [`${type}.lt`, by("<")] as const,
  ]),
  ["Char.code", calling("codeOf")],
  ["Char.ofCode", calling("characterOf")],
  ["String.ofChar", (values) => at(values, 0)],
  ["String.size", calling("textSize")],
  ["String.get", calling("characterAt")],
  ["String.append", by("+")],
  ["String.push", by("+")],
  ["String.slice", calling("sliceText")],
  ["String.startsWith", calling("textStarts")],
  ["String.endsWith", calling("textEnds")],
  ["String.has", calling("textHas")],
  ["String.indexOf", calling("textIndex")],
  ["String.toList", calling("listOfText")],
  ...["Nat", "Int", "Char", "String"].map((type): [string, Native] => [
    `${type}.order`,
    (_, use) => use("ownKey"),
  ]),
  ["Internal.key", calling("keyBy")],
  ["Eq.equal", comparing("===")],
  ["Ord.le", comparing("<=")],
  ["Ord.lt", comparing("<")],
  ["Set.empty", calling("emptySet")],
  ["Map.empty", calling("emptyMap")],
  ...Object.entries(COLLECTIONS).map(([name, support]) => [name, onCollection(support)] as const),
]);
