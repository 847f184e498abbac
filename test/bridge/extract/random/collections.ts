// Generates uses of orders, sets and maps. Each is seen only through a number, a Boolean or a list.
import { BOOL, INT, NAT, of, type Random, same, type Type, written } from "./types.ts";

const KEYS = [
  NAT,
  INT,
  BOOL,
  of("×", BOOL, NAT),
  of("+", NAT, BOOL),
  of("Option", INT),
  of("List", BOOL),
  of("Array", BOOL),
  of("Tree", BOOL),
];

/** `typed` makes a small atom whose type can be inferred. Nothing if no such use gives this type. */
export function collectionUse(type: Type, random: Random, typed: (type: Type) => string): string | undefined {
  const [element] = type.parts;
  const isKey = (own: Type) => KEYS.some((each) => same(each, own));
  const key = element !== undefined && isKey(element) ? element : random.pick(KEYS);
  const set = (depth: number): string =>
    random.among(
      [2, () => `(Set.ofList ${typed(of("List", key))})`],
      [2 * depth, () => `(${set(depth - 1)}.${random.pick(["insert", "insert", "remove"])} ${typed(key)})`],
      [depth, () => `(${set(depth - 1)}.${random.pick(["union", "inter", "diff"])} ${set(depth - 1)})`],
    );
  const map = (value: Type, depth: number): string =>
    random.among(
      [1, () => `(Map.empty : Map ${written(key)} ${written(value)})`],
      [3 * depth, () => `(${map(value, depth - 1)}.set ${typed(key)} ${typed(value)})`],
      [depth, () => `(${map(value, depth - 1)}.remove ${typed(key)})`],
    );
  const comparison = () => random.pick([..."=≠<≤>≥"]);
  const uses = {
    Nat: [() => `${set(2)}.size`, () => `${map(BOOL, 3)}.size`],
    Bool: [
      () => `${typed(key)} ${comparison()} ${typed(key)}`,
      () => `${set(1)} ${comparison()} ${set(1)}`,
      () => `${map(NAT, 1)} ${comparison()} ${map(NAT, 2)}`,
      () => `${typed(key)} ∈ ${random.oneIn(2) ? set(2) : map(NAT, 2)}`,
      () => `${set(1)}.subset ${set(2)}`,
    ],
    List:
      key === element
        ? [
            () => `${set(3)}.toList`,
            () => `${map(BOOL, 3)}.keys`,
            () => `${map(key, 3)}.values`,
            () => `sort ${typed(type)}`,
          ]
        : undefined,
    Option: key === element ? [() => `${map(key, 3)}.get ${typed(key)}`] : undefined,
  }[type.kind];
  return uses && `(${random.pick(uses)()})`;
}
