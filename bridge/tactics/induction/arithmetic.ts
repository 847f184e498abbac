// The library's numbers and connectives in the search: laws to rewrite with, and the part of a case that `smt` can settle.

import {
  isConstructed,
  isNumeric,
  isVariable,
  type Literal,
  make,
  occurs,
  parameter,
  type Tree,
  type TreeSymbol,
  unknown,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { libraryName } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";
import { globalUse } from "../../term/term.ts";
import {
  apart,
  type Conjecture,
  conjectureAt,
  conjectureOf,
  onlyDifference,
  partsIn,
  replaceIn,
  valued,
} from "./clauses.ts";
import { withoutDefinitions } from "./generalisation.ts";
import type { Reader } from "./reader.ts";
import { isArithmetic, type Theory } from "./theory.ts";

const RING: readonly string[] = [
  "add 0 a = a", "add a 0 = a", "add add a b c = add a add b c", "add a b = add b a", "add a add b c = add b add a c",
]; // biome-ignore format: a table
const PRODUCTS: readonly string[] = [
  "mul 0 a = 0", "mul a 0 = 0", "mul mul a b c = mul a mul b c", "mul a b = mul b a", "mul a mul b c = mul b mul a c",
  "mul add a b c = add mul a c mul b c", "mul a add b c = add mul a b mul a c",
]; // biome-ignore format: a table

function connective(f: string): string[] {
  return [
    `${f} a a = a`,
    `${f} ${f} a b c = ${f} a ${f} b c`,
    `${f} a b = ${f} b a`,
    `${f} a ${f} b c = ${f} b ${f} a c`,
  ];
}

/** In prefix notation, for each symbol. `smt` proves those that a proof comes to use. */
// biome-ignore format: a table
const LAWS: ReadonlyMap<string, readonly string[]> = new Map([
  ["add", ["add succ a b = succ add a b", "add a succ b = succ add a b", ...RING]],
  ["mul", ["mul succ a b = add b mul a b", "mul a succ b = add a mul a b", ...PRODUCTS]],
  ["sub", ["sub a 0 = a", "sub 0 a = 0", "sub succ a succ b = sub a b", "sub a a = 0"]],
  ["le", ["le 0 a = true", "le succ a 0 = false", "le succ a succ b = le a b", "le a a = true"]],
  ["lt", ["lt a 0 = false", "lt 0 succ a = true", "lt succ a succ b = lt a b", "lt a a = false"]],
  ["min", ["min 0 a = 0", "min a 0 = 0", "min succ a succ b = succ min a b", "min a b = min b a"]],
  ["max", ["max 0 a = a", "max a 0 = a", "max succ a succ b = succ max a b", "max a b = max b a"]],
  ["Nat.equal", ["Nat.equal 0 succ a = false", "Nat.equal succ a 0 = false", "Nat.equal succ a succ b = Nat.equal a b"]],
  ["and", ["and a true = a", "and a false = false", ...connective("and")]],
  ["or", ["or a false = a", "or a true = true", ...connective("or")]],
  ["Int.add", RING],
  ["Int.mul", ["mul 1 a = a", "mul a 1 = a", ...PRODUCTS]],
]);

function readLaw(reader: Reader, { name, domain, sort: result }: TreeSymbol, law: string): Literal {
  const sort = at(domain, 0);
  const words = law.split(" ").filter((word) => word !== "=");
  const read = (): Tree => {
    const word = words.shift() ?? "";
    if (word === "true" || word === "false") return make(at(result.constructors, Number(word === "true")));
    if (word === "succ") return make(at(sort.constructors, 1), [read()]);
    if (/^\d$/.test(word)) return reader.number(sort, BigInt(word));
    if (word.length === 1) return parameter(sort, "abc".indexOf(word));
    const head = globalUse(reader.library.global(name.startsWith("Int.") ? `Int.${word}` : word));
    return make(reader.global(head), [read(), read()]);
  };
  return apart(read(), read());
}

/** That a Boolean function decides equality. */
export function equalityLaws(test: TreeSymbol): Literal[][] {
  const [a, b] = [parameter(at(test.domain, 0), 0), parameter(at(test.domain, 0), 1)];
  return [
    [valued(make(test, [a, a]), false, true)],
    [valued(make(test, [a, b]), true), apart(a, b)],
    [apart(make(test, [a, b]), make(test, [b, a]))],
  ];
}

/** Reading a law may bring in another symbol, which then gets its laws too. */
export function arithmeticLaws(reader: Reader): Conjecture[] {
  const laws: Literal[][] = [];
  for (const symbol of reader.symbols) {
    const isStandard = LAWS.has(symbol.name) && libraryName(symbol.build([])) === symbol.name;
    const own = isStandard ? (LAWS.get(symbol.name) ?? []) : [];
    laws.push(...own.map((law) => [readLaw(reader, symbol, law)]));
    if (symbol.kind === "primitive" && symbol.name.startsWith("Ord.")) {
      const value = parameter(at(symbol.domain, 0), 0);
      laws.push([valued(make(symbol, [value, value]), symbol.name === "Ord.lt", true)]);
    }
    if (reader.equalities.has(symbol)) laws.push(...equalityLaws(symbol));
  }
  return laws.map(conjectureOf);
}

/** Whether a literal says that a value is a proper part of itself, which no value is. */
export function isCyclic({ relation, left, right }: Literal): boolean {
  const inside = (part: Tree): boolean =>
    part === right || (isConstructed(part) && part.operands.some(inside));
  return relation === "equals" && isConstructed(left) && occurs(right, left) && inside(left);
}

/** The facts about numbers, with a variable for each call in them. Nothing if rewriting has said all there is to say. */
export function arithmeticPart(theory: Theory, facts: readonly Literal[]): Conjecture | undefined {
  const names = new Map<Tree, Tree>();
  const named = (part: Tree): Tree | undefined =>
    isArithmetic(part) || isVariable(part) || isConstructed(part)
      ? undefined
      : obtain(names, part, () => unknown(part.symbol.sort));
  const numeric = (literal: Literal | undefined): Literal[] => {
    if (literal === undefined) return [];
    const inner = isArithmetic(literal.left) ? [] : numeric(onlyDifference(literal));
    if (inner.length > 0) return inner;
    const isTest = [literal.left, literal.right].some(({ symbol }) => symbol.kind === "primitive");
    return isNumeric(literal.left) || isTest ? [literal] : [];
  };
  const cycle = facts.find(isCyclic);
  const chosen = cycle === undefined ? facts.flatMap(numeric) : [cycle];
  theory.meter.spend(chosen.length);
  const literals = withoutDefinitions(replaceIn(chosen, named));
  const isWorthwhile = partsIn(literals).some(({ symbol }) => ["primitive", "numeral"].includes(symbol.kind));
  if (cycle === undefined && !isWorthwhile) return undefined;
  const meanings = new Map([...names].map(([part, name]) => [name, part]));
  return conjectureAt(literals, (name) => meanings.get(name) ?? name);
}
