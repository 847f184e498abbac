// The values that are tried for the variables of a quantifier.

import { NATIVES } from "../../../evaluate/arithmetic.ts";
import type { Inhabitants } from "../../../proof/inhabitants.ts";
import { at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { type Library, libraryName } from "../../../term/library.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { expose, mentions, substitute } from "../../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../../term/term.ts";
import { boundsOf, combinationsOf } from "./bounds.ts";
import type { Matcher } from "./matching.ts";
import type { Trigger, Triggers } from "./triggers.ts";
import type { Universal } from "./universal.ts";

export interface Choice {
  readonly values: readonly Term[];
  /** The terms that called for it. */
  readonly matched: readonly Term[];
}

/** What values are drawn from. */
export interface Supply {
  readonly library: Library;
  readonly matcher: Matcher;
  readonly inhabitants: Inhabitants;
  readonly variables: readonly Variable[];
  readonly tick: () => void;
}

/** Where one of some triggers matches. A variable that no trigger holds gets any value. */
export function* matchedChoices(
  { variables }: Universal,
  triggers: readonly Trigger[],
  holes: readonly Variable[],
  { matcher, inhabitants }: Supply,
): Generator<Choice> {
  const any = (type: Term): Term | undefined =>
    mentions(type, variables) ? undefined : inhabitants.of(type);
  for (const trigger of triggers) {
    for (const match of matcher.matches(trigger, holes)) {
      const values = variables.flatMap((each) => match.get(each) ?? any(each.type) ?? []);
      if (values.length === variables.length)
        yield { values, matched: trigger.flatMap((pattern) => match.get(pattern) ?? []) };
    }
  }
}

/** Any terms of the right types, and the bounds of numbers. Choices among the earlier candidates come first. */
export function* blindChoices(
  { variables, body }: Universal,
  triggers: Triggers,
  supply: Supply,
): Generator<Choice> {
  const { library, matcher, inhabitants } = supply;
  const isUntriggered = triggers.liberal.flat().every((call) => NATIVES.has(libraryCall(call)?.name ?? ""));
  const domains = variables.map((each) => domainOf(each, triggers.liberal.flat(), matcher));
  const candidates = (chosen: readonly Term[]): Term[] => {
    const subject = at(variables, chosen.length);
    const own = (term: Term): Term => substitute(term, variables.slice(0, chosen.length), chosen);
    const type = own(subject.type);
    const values = supply.variables.filter((value) => same(value.type, type));
    const bounds = boundsOf(library, subject, variables.slice(chosen.length), own(body));
    const found = [
      ...interleaved(bounds, at(domains, chosen.length)),
      ...inhabitants.ofEachShape(type),
      ...values,
      ...(isUntriggered ? combinationsOf(library, type, values) : []),
      ...matcher.representatives(type),
    ];
    return found.length > 0 ? found : [inhabitants.of(type) ?? []].flat();
  };
  let isCut = true;
  function* from(chosen: Term[], width: number): Generator<Choice> {
    supply.tick();
    const options = chosen.length === variables.length ? undefined : candidates(chosen);
    if (options === undefined) yield { values: chosen, matched: [] };
    isCut ||= options !== undefined && options.length > width;
    for (const option of options?.slice(0, width) ?? []) yield* from([...chosen, option], width);
  }
  for (let width = 2; isCut; width *= 2) {
    isCut = false;
    yield* from([], width);
  }
}

/** The arguments that other calls of a function have, where a pattern has the variable. The newest come first. */
function domainOf(subject: Variable, patterns: readonly Term[], matcher: Matcher): Term[] {
  const found = new Set<Term>();
  const visit = (pattern: Term): void => {
    const { head, values } = spine(pattern);
    for (const [position, value] of values.entries()) {
      if (value.sort === "term" && value !== subject) visit(value);
      if (value !== subject || NATIVES.has(libraryName(head) ?? "")) continue;
      for (const call of matcher.callsOf(head).toReversed()) {
        const argument = spine(call).values[position];
        if (argument !== undefined) found.add(argument);
      }
    }
  };
  patterns.forEach(visit);
  return [...found];
}

function interleaved(first: readonly Term[], second: readonly Term[]): Term[] {
  const [longer, shorter] = first.length >= second.length ? [first, second] : [second, first];
  return longer.flatMap((each, position) => [each, ...shorter.slice(position, position + 1)]);
}

/** The one choice at which each variable is what the formula compares it with, as in `∀ x, p x ⇔ x = a`. */
export function* equatedChoices({ variables, body }: Universal): Generator<Choice> {
  const found = new Map<Term, Term>();
  const visit = (formula: Term): void => {
    const shape = expose(formula);
    if (shape.kind === "sum") shape.operands.forEach(visit);
    else if (isBinding(shape) && shape.operands[0].mode === "proof")
      [shape.operands[0].type, shape.operands[1]].forEach(visit);
    if (shape.kind !== "equal") return;
    const [, left, right] = shape.operands;
    if (right.kind === "variable" && !mentions(right, variables)) found.set(left, right);
    if (left.kind === "variable" && !mentions(left, variables)) found.set(right, left);
  };
  visit(body);
  const values = variables.flatMap((each) => found.get(each) ?? []);
  if (values.length === variables.length) yield { values, matched: [] };
}
