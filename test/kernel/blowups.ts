// Small certificates that are valid but for the limits, and that would take far more time or memory than their size.

import { assemble, record } from "./assemble.ts";

function repeat(count: number, text: (position: number) => string, separator = ";"): string {
  return Array.from({ length: count }, (_, position) => text(position)).join(separator);
}

/** F₀ X is `first`, and Fₖ₊₁ X is Fₖ (Fₖ X). */
function doubling(count: number, first = "t = sum X X"): Uint8Array[] {
  const abbreviation = (index: number, nodes: string, references: string[]): Uint8Array =>
    record(
      "abbreviation",
      assemble(`X = typeVariable; ${nodes}; b = bind X t`, "b"),
      references,
      `F${index}`,
    );
  return Array.from({ length: count }, (_, index) =>
    index === 0
      ? abbreviation(index, first, [])
      : abbreviation(index, "t = global X; t = global t", [`F${index - 1}`]),
  );
}

/** A hypothesis about a term of depth `size`, specialised `size` times. `next` makes each argument `a`. */
function specialised(size: number, next: string): Uint8Array[] {
  const nodes = `s = succ; x = ghostVariable natType; t = apply s x; ${repeat(size, () => "t = apply s t")};
    e = equal natType t t; b = bind x e; all = pi b; u = proofVariable all;
    y = valueVariable natType u; b = bind y y; f = lambda b; a = zero;
    ${repeat(size, () => `${next}; p = apply u a`)}`;
  return [record("abbreviation", assemble(nodes, "truth"))];
}

/** A datatype `Wide` whose constructors all share one root. */
export function wide(parameters: number, constructors: number): Uint8Array {
  const variables = (count: number): string =>
    `X0 = typeVariable; ${repeat(count - 1, (index) => `X${index + 1} = typeVariable X${index}`)}`;
  const names = (count: number): string => repeat(count, (index) => `X${index}`, " ");
  const nodes = `${variables(parameters)}; s = bind ${names(parameters)} unitType;
    ${variables(parameters + 1)}; c = bind ${names(parameters + 1)} X${parameters}`;
  return record("datatype", assemble(nodes, `s ${"c ".repeat(constructors)}`), [], "Wide");
}

/** Asks `count` times for the first constructor of `Wide`. */
export function constructing(parameters: number, count: number, name: string): Uint8Array {
  const nodes = `n = natType; d = global ${"n ".repeat(parameters)}; ${"c = construct d;".repeat(count)}`;
  return record("abbreviation", assemble(nodes, "n"), ["Wide"], name);
}

export const BLOWUPS: Readonly<Record<string, () => Uint8Array[]>> = {
  "abbreviations that double": () => doubling(64),
  "abbreviations that double under binders": () =>
    doubling(64, "x = valueVariable X; b = bind x X; f = pi b; t = sum X f"),
  "a large type in each of many records": () => [
    ...doubling(17),
    ...Array.from({ length: 1000 }, (_, index) =>
      record("abbreviation", assemble("t = global natType", "t"), ["F16"], `T${index}`),
    ),
  ],
  "one statement at many terms": () => specialised(3000, "a = apply f a"),
  "one statement at one term, many times": () => specialised(6000, ""),
  "many constructors with many parameters": () => [wide(5000, 50_000)],
  "many uses of many constructors": () => [wide(2000, 10_000), constructing(2000, 10_000, "uses")],
};
