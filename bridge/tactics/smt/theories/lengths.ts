// How long the lists are that the library's functions and the coercions make.

import {
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../../../proof/rules/equation.ts";
import { eliminate } from "../../../proof/rules/logic.ts";
import { contract, type Fact, instance, matchOf, select, unroll } from "../../../proof/rules/steps.ts";
import { apply, at, motive, successor, telescope } from "../../../term/build.ts";
import { type Library, libraryCall, libraryName } from "../../../term/library.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { type Compound, compound, type Term } from "../../../term/term.ts";
import { alternatives, destructure, typeOf } from "../../../term/typing.ts";

export function lengthOf(library: Library, term: Term): Fact | undefined {
  if (term.kind === "cases") return isElementwise(term) ? sameLength(library, term) : undefined;
  const call = libraryCall(term);
  const theorem = call && library.find(`length_${call.name}`);
  if (call === undefined || theorem === undefined) return undefined;
  const isSaturated = telescope("pi", theorem.statement).variables.length === call.values.length;
  return isSaturated ? instance(theorem, call.head.operands, call.values) : undefined;
}

/** Whether a term is `cases l (nil ↦ []) (cons a _, rest ↦ e :: rest)`. */
function isElementwise({ operands }: Compound<"cases">): boolean {
  const isList = (type: Term): boolean => libraryName(expose(type)) === "List";
  const result = telescope("bind", operands[0]);
  if (!isList(typeOf(operands[1])) || !isList(result.body) || mentions(result.body, result.variables))
    return false;
  const { variables, body } = telescope("bind", at(operands, 3));
  return destructure(at(operands, 2))?.index === 0 && destructure(body)?.fields[1] === at(variables, 2);
}

/** By induction on the list that is taken apart. */
function sameLength(library: Library, term: Compound<"cases">): Fact {
  const operands: readonly Term[] = term.operands;
  const rebuilt = (list: Term): Term => compound("cases", operands.with(1, list));
  const length = (list: Term): Term =>
    apply(library.instance("length", ...expose(typeOf(list)).operands), list);
  const claim = (list: Term): Term => equals(length(rebuilt(list)), length(list));
  /** From the length of a list that equals a construction, to 0 or to the successor of the length of its tail. */
  const counted = (built: Equation | undefined): Equation => {
    const equation = library.companion(library.global("length"), "equation");
    const body = built && equation && unroll(length(built.right), equation);
    const match = body && matchOf(body.right);
    const taken = match && select(library, match, reflexive(match.scrutinee));
    if (!built || !body || !taken) throw new Error("`length` does not compute on a construction");
    return transitive(within(built, length), body, taken);
  };
  const [subject, type] = [term.operands[1], typeOf(term.operands[1])];
  const proof = eliminate(
    motive(type, claim),
    subject,
    alternatives(type) ?? [],
    ({ fields, value }, results) => {
      const tails = results.map((known) => {
        const tail = at(fields, 1);
        return within({ left: length(rebuilt(tail)), right: length(tail), proof: known }, successor);
      });
      return proofOf(
        transitive(counted(contract(rebuilt(value))), ...tails, symmetric(counted(reflexive(value)))),
      );
    },
  );
  return { proof, statement: claim(subject) };
}
