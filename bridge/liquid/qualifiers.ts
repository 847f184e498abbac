// Qualifiers, the propositions that an inferred refinement is a conjunction of, and how they are mined from goals.

import { partsOf } from "../proof/rules/transport.ts";
import { at, close, spine } from "../term/build.ts";
import { isDictionary, specialisedSpine } from "../term/dictionaries.ts";
import { isBool, isInt, isNat, type Library, libraryName } from "../term/library.ts";
import { TermMap } from "../term/map.ts";
import { obtain } from "../term/memo.ts";
import { GENERATED } from "../term/names.ts";
import { plainPosition } from "../term/projections.ts";
import { booleanValue, numeralValue, refinedIn } from "../term/recognise.ts";
import { baseOf } from "../term/subsets.ts";
import { expose } from "../term/substitute.ts";
import { isBinding, node, type Term, type Variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import type { Constraints } from "./constraints.ts";

export interface Qualifier {
  /** They keep the names that they had where it was found. */
  readonly parameters: readonly Variable[];
  /** A `prop`, or an equation between calls. One between numbers stands for every comparison of its sides. */
  readonly body: Term;
}

/** A function from data to numbers, such as `length`, and the former of the type that it is applied at. */
export type Measure = readonly [head: Term, former: string];

export interface Mined {
  readonly qualifiers: readonly Qualifier[];
  readonly measures: readonly Measure[];
  /** The positions of the fields that are read, for the former of each record. */
  readonly fields: ReadonlyMap<string, ReadonlySet<number>>;
}

const COMPARISON = /^(?:Int\.|Nat\.)?(?:le|lt|equal)$/;
const CONNECTIVE = /^(?:and|or|not|Bool\.equal)$/;
const [MOST_PARAMETERS, MOST_CALLS] = [4, 24];

export function isNumber(type: Term): boolean {
  return isNat(type) || isInt(type);
}

/** What a type is at its head. A parameter may stand for any variable whose type has the same former. */
export function formerOf(type: Term): string {
  const shape = expose(baseOf(type));
  return shape.kind === "global" ? shape.global.name : shape.kind;
}

export function mine({ signature, holes }: Constraints, library: Library): Mined {
  const [qualifiers, measures]: [Qualifier[], Measure[]] = [[], []];
  const [visited, known] = [new Set<Term>(), new TermMap<Set<string>>()];

  const fields = new Map<string, Set<number>>();

  function note(type: Term, left: Term, right: Term): void {
    const parameters = variablesOfCalls([left, right]) ?? [];
    if (parameters.length === 0 || parameters.length > MOST_PARAMETERS) return;
    const body = node("equal", type, left, right);
    // Names decide which instances come first, so the same body under other names is another qualifier.
    const namings = known.obtain(close("pi", parameters, body), () => new Set());
    const naming = parameters.map(({ name }) => name).join(" ");
    if (!namings.has(naming)) qualifiers.push({ parameters, body });
    namings.add(naming);
  }

  function visit(given: Term): void {
    if (given.sort === "proof" || isDictionary(given) || visited.has(given)) return;
    visited.add(given);
    const term = expose(given);
    const { head, values } = spine(term);
    const field = plainPosition(term);
    if (field !== undefined)
      obtain(fields, formerOf(typeOf(at(term.operands, 1))), () => new Set()).add(field);
    if (term.kind === "equal") {
      const [type, left, right] = term.operands;
      const name = libraryName(spine(left).head) ?? "";
      if (!isBool(type) || booleanValue(right) === undefined) note(type, left, right);
      else if (!CONNECTIVE.test(name) && !COMPARISON.test(name)) note(type, left, library.boolean(true));
    } else if (values.length === 2 && COMPARISON.test(libraryName(head) ?? "")) {
      note(typeOf(at(values, 0)), at(values, 0), at(values, 1));
    } else if (head.kind === "global" && !head.global.name.includes(GENERATED)) {
      const { head: measure, values: own } = specialisedSpine(term);
      const domain = own.length === 1 ? baseOf(typeOf(at(own, 0))) : undefined;
      if (domain && !isNumber(domain) && isNumber(baseOf(typeOf(term))))
        measures.push([measure, formerOf(domain)]);
    }
    // The signature of a function that is called.
    if (head.kind === "global" && head.global.kind === "definition" && values.length > 0)
      visit(head.global.statement);
    if (term.kind === "global" && term.global.name.startsWith(GENERATED)) return;
    for (const part of isBinding(term) || values.length === 0 ? partsOf(term) : [head, ...values])
      visit(part);
  }

  visit(signature);
  for (const { goal, isAboutMeasure } of holes) {
    for (const { mode, type } of goal.context) {
      const shape = expose(type);
      const isDefinition =
        mode === "proof" && shape.kind === "equal" && shape.operands[1].kind === "variable";
      if (mode !== "type") visit(isDefinition ? at(shape.operands, 2) : type);
    }
    // That a recursion makes progress is no invariant of it.
    if (!isAboutMeasure) visit(goal.target);
  }
  return { qualifiers, measures, fields };
}

/** Nothing unless the terms are small, and are calls of what the user can name, with no proofs or binders. */
function variablesOfCalls(terms: readonly Term[]): Variable[] | undefined {
  const found = new Set<Variable>();
  let calls = 0;
  const isCall = (term: Term): boolean => {
    const inner = plainPosition(term) === undefined ? refinedIn(term) : term.operands[1];
    if (inner !== undefined) return isCall(inner);
    if (numeralValue(term) !== undefined || isDictionary(term)) return true;
    const { head, values } = spine(term);
    if (head.kind === "variable") found.add(head);
    if (term.sort !== "term" || (term.kind !== "variable" && ++calls > MOST_CALLS)) return false;
    const isNamed =
      head.kind === "global"
        ? !head.global.name.includes(GENERATED)
        : ["construct", "succ", "variable"].includes(head.kind);
    return isNamed && values.every(isCall);
  };
  return terms.every(isCall) ? [...found] : undefined;
}
