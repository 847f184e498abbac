// A list that is coerced to other refinements is built again by a recursor. That is a `map`, of which the library knows.

import {
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../../../proof/rules/equation.ts";
import { contract, equationInstance, factOf, matchOf, select, unroll } from "../../../proof/rules/steps.ts";
import { occurrences } from "../../../proof/rules/transport.ts";
import { apply, at, motive, telescope } from "../../../term/build.ts";
import { type Library, libraryName } from "../../../term/library.ts";
import { destructure, libraryCall } from "../../../term/recognise.ts";
import { expose, mentions, substitute } from "../../../term/substitute.ts";
import { type Compound, compound, construct, node, type Term, variable } from "../../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../../term/typing.ts";
import type { Vertex } from "../graph.ts";
import { Theory } from "../theory.ts";

export class Coercions extends Theory {
  readonly #waiting: { readonly equation: Equation; readonly level: number }[] = [];

  /** Its length is said at once, with no mention of the function, which would make every call dearer. */
  override describe({ term, level }: Vertex): void {
    const { library } = this;
    if (term.kind !== "cases" || !isElementwise(term) || !library.has("length_map")) return;
    const equation = asMap(library, term);
    const call = libraryCall(equation.right);
    const law = equationInstance(library.global("length_map"), call?.head.operands ?? [], call?.values ?? []);
    const length = library.instance("length", elementOf(typeOf(term)));
    this.problem.add(
      factOf(
        transitive(
          within(equation, (list) => apply(length, list)),
          law,
        ),
      ),
    );
    this.#waiting.push({ equation, level });
  }

  override check(): void {
    for (const { equation, level } of this.#waiting.splice(0)) this.problem.add(factOf(equation), level);
  }
}

function elementOf(list: Term): Term {
  return at(expose(list).operands, 0);
}

/** Whether a term is `cases l (nil ↦ []) (cons a _, rest ↦ e :: rest)`, where `e` computes with `a` alone. */
function isElementwise({ operands }: Compound<"cases">): boolean {
  const isList = (type: Term): boolean => libraryName(expose(type)) === "List";
  const result = telescope("bind", operands[0]);
  if (!isList(typeOf(operands[1])) || !isList(result.body) || mentions(result.body, result.variables))
    return false;
  const { variables, body } = telescope("bind", at(operands, 3));
  const [element, rest] = destructure(body)?.fields ?? [];
  if (destructure(at(operands, 2))?.index !== 0 || element === undefined || rest !== variables[2])
    return false;
  return occurrences(element, at(variables, 1)) === undefined && !mentions(element, variables.slice(2));
}

/** By induction on the list that is taken apart. */
function asMap(library: Library, term: Compound<"cases">): Equation {
  const operands: readonly Term[] = term.operands;
  const [subject, type] = [term.operands[1], typeOf(term.operands[1])];
  const { variables, body } = telescope("bind", at(operands, 3));
  const given = variable("", "value", elementOf(type));
  // The proofs in an element may speak of the tail, and any list will do for them.
  const element = substitute(at(destructure(body)?.fields ?? [], 0), variables.slice(0, 2), [
    given,
    construct(expose(type), 0),
  ]);
  const convert = node("lambda", given, element);
  const rebuilt = (list: Term): Term => compound("cases", operands.with(1, list));
  const mapped = (list: Term): Term =>
    apply(library.instance("map", given.type, elementOf(typeOf(term))), convert, list);
  const claim = (list: Term): Term => equals(rebuilt(list), mapped(list));
  const proof = eliminate(
    motive(type, claim),
    subject,
    alternatives(type) ?? [],
    ({ fields, value }, [known]) => {
      const equation = library.companion(library.global("map"), "equation");
      const unrolled = equation && unroll(mapped(value), equation);
      const match = unrolled && matchOf(unrolled.right);
      const [left, taken] = [
        contract(rebuilt(value)),
        match && select(library, match, reflexive(match.scrutinee)),
      ];
      if (!left || !unrolled || !taken) throw new Error("`map` does not compute on a construction");
      const right = symmetric(transitive(unrolled, taken));
      const first = known && contract(apply(convert, at(fields, 0)));
      if (first === undefined) return proofOf(transitive(left, right));
      const [cons, tail] = [construct(expose(typeOf(term)), 1), at(fields, 1)];
      const tails = within({ left: rebuilt(tail), right: mapped(tail), proof: known }, (rest) =>
        apply(cons, first.right, rest),
      );
      const heads = within(symmetric(first), (head) => apply(cons, head, mapped(tail)));
      return proofOf(transitive(left, tails, heads, right));
    },
  );
  return { left: term, right: mapped(subject), proof };
}
