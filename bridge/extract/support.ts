// What an extracted module may need besides the user's code. Text in ‹ › is for TypeScript alone.

import { ARRAY_SOURCES } from "./arrays.ts";
import { BOUNDARY_NAMES, BOUNDARY_SOURCES } from "./boundary/sources.ts";
import { NESTED_SOURCES } from "./boundary/walks.ts";
import { typed } from "./code.ts";
import { COLLECTION_NAMES, COLLECTION_SOURCES } from "./collections.ts";
import { TEXT_SOURCES } from "./text.ts";
import { TWIN_NAMES, TWIN_SOURCES } from "./twins.ts";

const SOURCES = {
  ...ARRAY_SOURCES,
  ...TEXT_SOURCES,
  ...COLLECTION_SOURCES,
  ...TWIN_SOURCES,
  ...BOUNDARY_SOURCES,
  ...NESTED_SOURCES,
  monus: `/** Subtraction that stops at 0. */
function monus(a‹: bigint›, b‹: bigint›)‹: bigint› {
  return a > b ? a - b : 0n;
}`,
  modulo: `/** The Euclidean remainder, and a itself if b is 0. */
function modulo(a‹: bigint›, b‹: bigint›)‹: bigint› {
  if (b === 0n) return a;
  const rest = a % b;
  return rest >= 0n ? rest : b > 0n ? rest + b : rest - b;
}`,
  divide: `/** The Euclidean quotient, and 0 if b is 0. */
function divide(a‹: bigint›, b‹: bigint›)‹: bigint› {
  if (b === 0n) return 0n;
  return a >= 0n || a % b === 0n ? a / b : b > 0n ? a / b - 1n : a / b + 1n;
}`,
  lesser: `function lesser(a‹: bigint›, b‹: bigint›)‹: bigint› {
  return a <= b ? a : b;
}`,
  greater: `function greater(a‹: bigint›, b‹: bigint›)‹: bigint› {
  return a <= b ? b : a;
}`,
  magnitude: `function magnitude(a‹: bigint›)‹: bigint› {
  return a < 0n ? -a : a;
}`,
  agree: `function agree(a‹: boolean›, b‹: boolean›)‹: boolean› {
  return a === b;
}`,
  fromArray: `function fromArray‹<A>›(items‹: readonly A[]›)‹: @List<A>› {
  return items.reduceRight‹<@List<A>>›((tail, head) => ({ tag: "cons", head, tail }), { tag: "nil" });
}`,
  toArray: `function toArray‹<A>›(list‹: @List<A>›)‹: A[]› {
  const items‹: A[]› = [];
  for (let rest = list; rest.tag === "cons"; rest = rest.tail) items.push(rest.head);
  return items;
}`,
  lengthOf: `function lengthOf‹<A>›(list‹: @List<A>›)‹: bigint› {
  let count = 0;
  for (let rest = list; rest.tag === "cons"; rest = rest.tail) count++;
  return BigInt(count);
}`,
  reversed: `function reversed‹<A>›(list‹: @List<A>›)‹: @List<A>› {
  let result‹: @List<A>› = { tag: "nil" };
  for (let rest = list; rest.tag === "cons"; rest = rest.tail) result = { tag: "cons", head: rest.head, tail: result };
  return result;
}`,
  unreachable: `function unreachable‹<A>›()‹: A› {
  throw new RangeError("an argument breaks a refinement that could not be checked");
}`,
  Sum: `‹type Sum<A, B> = { readonly tag: "inl"; readonly value: A } | { readonly tag: "inr"; readonly value: B };›`,
} as const;

export type Support = keyof typeof SOURCES;

/** Nothing of the user's may be called so. */
export const SUPPORT_NAMES: readonly string[] = [
  ...Object.keys(SOURCES),
  ...TWIN_NAMES,
  ...COLLECTION_NAMES,
  ...BOUNDARY_NAMES,
  "NestedCase",
  "BigInt",
];

/** The support that another one calls. */
export function needsOf(support: Support): Support[] {
  const called: readonly string[] = SOURCES[support].match(/(?<![.\w])\w+(?=\()|\bVersion\b/g) ?? [];
  return called.filter((name): name is Support => Object.hasOwn(SOURCES, name));
}

/** `nameOf` gives the name that one of the library's types has in the module. */
export function sourceOf(support: Support, nameOf: (type: string) => string): string {
  return SOURCES[support]
    .replace(/@(\w+)/g, (_, type: string) => nameOf(type))
    .replace(/‹([^›]*)›/g, (_, text: string) => typed(text));
}
