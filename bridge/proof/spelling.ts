// Computes a closed character or string to its literal, with proof.

import { at } from "../term/build.ts";
import type { Library } from "../term/library.ts";
import { destructure, numeralValue } from "../term/recognise.ts";
import type { Term } from "../term/term.ts";
import { type Literal, literalTerm } from "../term/text.ts";
import type { Reducer } from "./reduction.ts";
import type { Equation } from "./rules/equation.ts";

export function spelledOut(
  library: Library,
  reducer: Reducer,
  term: Term,
  type: Literal["type"],
): Equation | undefined {
  const characters = type === "Char" ? [term] : itemsOf(reducer, library.call("String.toList", term));
  const codes = characters?.map((each) =>
    numeralValue(reducer.evaluate(library.call("Char.code", each)).right),
  );
  if (codes === undefined || codes.includes(undefined)) return undefined;
  const value = codes.map((code) => String.fromCharCode(Number(code))).join("");
  return reducer.convert(term, literalTerm(library, { type, value }));
}

function itemsOf(reducer: Reducer, list: Term): Term[] | undefined {
  const items: Term[] = [];
  for (let rest = list; ; ) {
    const cell = destructure(reducer.evaluate(rest).right);
    if (cell?.index !== 1) return cell && items;
    items.push(at(cell.fields, 0));
    rest = at(cell.fields, 1);
  }
}
