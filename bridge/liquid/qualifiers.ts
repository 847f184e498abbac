// Mines a declaration's goals for the comparisons and tests that an invariant may be made of.

import type { Goal } from "../elaborate/output.ts";
import { partsOf } from "../proof/rules/transport.ts";
import { Printer } from "../syntax/printer.ts";
import { apply, at, spine } from "../term/build.ts";
import { booleanValue, isBool, isInt, isNat, libraryName, numeralValue } from "../term/library.ts";
import { GENERATED } from "../term/names.ts";
import { baseOf, refinedIn } from "../term/subsets.ts";
import { expose, substitute } from "../term/substitute.ts";
import { isBinding, type Term, type Variable, variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";

/** A qualifier with blanks. */
export interface Pattern {
  /** What each blank was called where it was found, and the kind of its type. */
  readonly blanks: readonly { readonly name: string; readonly kind: string }[];
  /** With `§0` for the first blank: the two sides of a comparison of numbers, or one whole proposition. */
  readonly sides: readonly string[];
}

const COMPARISON = /^(?:Int\.|Nat\.)?(?:le|lt|equal)$/;
const [MOST_BLANKS, LARGEST] = [4, 24];

/** The same for types that a pattern takes to be alike. */
export function kindOf(type: Term): string {
  const shape = expose(baseOf(type));
  return shape.kind === "global" ? shape.global.name : shape.kind;
}

/** Adds the variables of a small term that is made of calls alone, and so has a text. Whether it is one. */
function gather(term: Term, found: Set<Variable>, room: { nodes: number }): boolean {
  const refined = refinedIn(term);
  if (refined !== undefined) return gather(refined, found, room);
  if (term.kind === "variable") found.add(term);
  if (term.kind === "variable" || numeralValue(term) !== undefined) return term.sort === "term";
  const { head, values } = spine(term);
  const isNamed =
    head.kind === "global"
      ? !head.global.name.includes(GENERATED)
      : ["construct", "succ", "variable"].includes(head.kind);
  if (head.kind === "variable") found.add(head);
  return room.nodes-- > 0 && isNamed && values.every((value) => gather(value, found, room));
}

function patternOf(sides: readonly Term[], join?: string): Pattern | undefined {
  const [found, room] = [new Set<Variable>(), { nodes: LARGEST }];
  if (!sides.every((side) => gather(side, found, room)) || found.size === 0 || found.size > MOST_BLANKS)
    return undefined;
  const variables = [...found];
  const marks = variables.map(({ mode, type }, position) => variable(`§${position}`, mode, type));
  const printer = new Printer();
  const texts = sides.map((side) => printer.print(substitute(side, variables, marks)));
  return {
    blanks: variables.map(({ name, type }) => ({ name, kind: kindOf(type) })),
    sides: join === undefined ? texts : [texts.join(join)],
  };
}

export class Miner {
  /** Each once, by its text. */
  readonly patterns = new Map<string, Pattern>();
  /** Numbers that are functions of one value, such as `length §0`. */
  readonly measures = new Map<string, Pattern>();
  readonly #seen = new Set<Term>();

  /** A goal about a measure says nothing of use, so there only the hypotheses count. */
  mine({ context, target }: Goal, isAboutMeasure: boolean): void {
    for (const { mode, type } of context) {
      const [shape, side] = [expose(type), expose(type).operands[1]];
      const isDefinition = mode === "proof" && shape.kind === "equal" && side?.kind === "variable";
      if (mode !== "type") this.visit(isDefinition ? at(shape.operands, 2) : type);
    }
    if (!isAboutMeasure) this.visit(target);
  }

  visit(given: Term): void {
    if (given.sort === "proof" || this.#seen.has(given)) return;
    this.#seen.add(given);
    const term = expose(given);
    const { head, values } = spine(term);
    if (term.kind === "equal") this.#equation(...term.operands);
    else if (values.length === 2 && COMPARISON.test(libraryName(head) ?? ""))
      note(this.patterns, patternOf(values));
    else if (values.length === 1 && head.kind === "global") this.#measure(term, at(values, 0));
    // The signature of a function that is called.
    if (head.kind === "global" && head.global.kind === "definition" && values.length > 0)
      this.visit(head.global.statement);
    if (term.kind === "global" && term.global.name.startsWith(GENERATED)) return;
    for (const part of isBinding(term) || values.length === 0 ? partsOf(term) : [head, ...values])
      this.visit(part);
  }

  #equation(type: Term, left: Term, right: Term): void {
    const [value, isLibrary] = [booleanValue(right), libraryName(spine(left).head) !== undefined];
    if (isNat(type) || isInt(type)) note(this.patterns, patternOf([left, right]));
    else if (!isBool(type) || value === undefined) note(this.patterns, patternOf([left, right], " = "));
    else if (
      !isLibrary ||
      !/^(?:and|or|not)$|(?:^|\.)(?:le|lt|equal)$/.test(libraryName(spine(left).head) ?? "")
    )
      note(this.patterns, patternOf([left]));
  }

  #measure(call: Term, argument: Term): void {
    const [result, kind] = [typeOf(call), kindOf(typeOf(argument))];
    if (kind === "natType" || kind === "Int" || !(isNat(baseOf(result)) || isInt(baseOf(result)))) return;
    const blank = variable("", "value", typeOf(argument));
    const pattern = patternOf([apply(spine(call).head, blank)]);
    if (pattern !== undefined) note(this.measures, pattern);
  }
}

function note(patterns: Map<string, Pattern>, pattern: Pattern | undefined): void {
  if (pattern !== undefined) patterns.set(JSON.stringify(pattern), pattern);
}
