// The syntax of a rule: its premises, the names that it does not bind, and where a predicate may stand in it.

import { fail } from "../../syntax/failure.ts";
import { applicationOf, type Expression, namesIn, type ParameterGroup, unwrap } from "../../syntax/tree.ts";

interface Written {
  readonly groups: readonly ParameterGroup[];
  readonly conclusion: Expression;
}

/** A `∀` or a `⇒` at the head of a conclusion is one more group. */
export function peeled(groups: readonly ParameterGroup[], written: Expression): Written {
  const conclusion = unwrap(written);
  if (conclusion.kind === "binder" && conclusion.symbol === "∀")
    return peeled([...groups, ...conclusion.groups], conclusion.body);
  if (conclusion.kind !== "binary" || (conclusion.operator !== "⇒" && conclusion.operator !== "→"))
    return { groups, conclusion };
  const { left, right } = conclusion;
  const span = { start: left.start, end: left.end };
  const { head, values } = applicationOf(left.kind === "ascription" ? left.inner : left);
  const names = [head, ...values].filter((each) => each.kind === "name");
  const group =
    left.kind === "ascription" && names.length > values.length
      ? { names, type: left.type }
      : { names: [{ kind: "name", name: "_", ...span } as const], type: left };
  return peeled([...groups, { style: "plain", ...group, ...span }], right);
}

/** The names in a rule that no earlier group, quantifier or `λ` binds. */
export function freeWords(groups: readonly ParameterGroup[], body: object): Set<string> {
  const words = new Set<string>();
  const visit = (part: object, bound: readonly string[]): void => {
    const expression = part as Expression;
    const [word] = expression.kind === "name" ? expression.name.split(".") : [];
    if (word !== undefined && !bound.includes(word)) words.add(word);
    if (expression.kind === "binder") under(expression.groups, expression.body, bound);
    else
      for (const inner of Object.values(part))
        if (typeof inner === "object" && inner !== null) visit(inner, bound);
  };
  const under = (own: readonly ParameterGroup[], inner: object, outer: readonly string[]): void => {
    const bound = [...outer];
    for (const { names, type } of own) {
      if (type !== undefined) visit(type, bound);
      bound.push(...names.map(({ name }) => name));
    }
    visit(inner, bound);
  };
  under(groups, body, []);
  return words;
}

/** Fails if one of the predicates that are being declared stands in an expression. */
export function refuseOccurrences(expression: Expression, predicates: readonly string[]): void {
  const free = freeWords([], expression);
  const use = namesIn(expression).find(({ name }) => predicates.includes(name) && free.has(name));
  if (use === undefined) return;
  const holds = ({ start, end }: Expression): boolean => start <= use.start && use.end <= end;
  const isNegative = (written: Expression): boolean => {
    const part = unwrap(written);
    if (part.kind === "prefix") return part.operator === "¬";
    if (part.kind === "binder") return holds(part.body) && isNegative(part.body);
    if (part.kind !== "binary") return false;
    if (part.operator === "⇔" || (["⇒", "→"].includes(part.operator) && holds(part.left))) return true;
    return isNegative(holds(part.left) ? part.left : part.right);
  };
  const message = isNegative(expression)
    ? "is denied or assumed in a premise of its own rules, a negative occurrence, so no least predicate need be closed under them; declare the opposite as a predicate of its own"
    : `can stand in its own rules only as a whole premise, as in \`(h: ${use.name} …)\`; write a premise for each side of a \`∧\`, a rule for each side of a \`∨\`, a variable of the rule for a \`∃\`, and for a \`∀\` over a list a second predicate in \`mutual … end\``;
  fail(isNegative(expression) ? "type" : "unsupported", use, `\`${use.name}\` ${message}`);
}
