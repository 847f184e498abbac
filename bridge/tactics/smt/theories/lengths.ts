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
import { contract, type Fact, matchOf, select, unroll } from "../../../proof/rules/steps.ts";
import { apply, at, motive, successor, telescope } from "../../../term/build.ts";
import { type Library, libraryName } from "../../../term/library.ts";
import { destructure, libraryCall } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { type Compound, compound, type Term } from "../../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../../term/typing.ts";
import { GUESS } from "../graph.ts";
import { Theory } from "../theory.ts";

export class Lengths extends Theory {
  /** How many vertices have been dealt with. */
  #done = 0;

  override prepare(): void {
    if (this.problem.setting.isEntailment) this.#addAll();
  }

  override check(): void {
    if (this.problem.setting.knowsLengths) this.#addAll();
  }

  /** Unless no length is spoken of. The length of a call of `f` is given by the theorem `length_f`. */
  #addAll(): void {
    const { library, graph } = this;
    if (!graph.vertices.some(({ term }) => libraryCall(term)?.name === "length")) return;
    const fresh = graph.vertices.slice(this.#done).filter(({ level }) => level < GUESS);
    this.#done = graph.vertices.length;
    for (const vertex of fresh) {
      const { term, level } = vertex;
      if (term.kind === "cases" && isElementwise(term)) this.problem.add(sameLength(library, term), level);
      const call = libraryCall(term);
      const theorem = call && library.find(`length_${call.name}`);
      if (theorem && telescope("pi", theorem.statement).variables.length === call.values.length)
        this.cite(`length_${call.name}`, vertex);
    }
  }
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
