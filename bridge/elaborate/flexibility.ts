// Which of several expressions to elaborate first: the one whose type depends least on what is expected.

import { applicationOf, type Expression, unwrap } from "../syntax/tree.ts";
import { libraryName } from "../term/library.ts";
import { globalUse } from "../term/term.ts";
import { builtinName, type Elaborator } from "./elaborator.ts";

/** Has a type of its own; is a number that must be an Int; takes the type that it is given. */
export const [RIGID, SIGNED, FLEXIBLE] = [0, 1, 2] as const;

const FOLLOWS_OPERANDS: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "::", "++"]);
const measured = new WeakMap<Expression, number>();

export function flexibility(elaborator: Elaborator, expression: Expression): number {
  const known = measured.get(expression) ?? measure(elaborator, unwrap(expression));
  measured.set(expression, known);
  return known;
}

function measure(elaborator: Elaborator, expression: Expression): number {
  const least = (parts: readonly Expression[]): number =>
    parts.reduce<number>((low, part) => Math.min(low, flexibility(elaborator, part)), FLEXIBLE);
  switch (expression.kind) {
    case "numeral":
    case "hole":
      return FLEXIBLE;
    case "prefix":
      return expression.operator === "-" ? Math.min(SIGNED, least([expression.operand])) : RIGID;
    case "binary":
      return FOLLOWS_OPERANDS.has(expression.operator) ? least([expression.left, expression.right]) : RIGID;
    case "if":
      return least([expression.consequent, expression.alternative]);
    case "match":
      return least(expression.arms.map(({ body }) => body));
    case "brackets":
      // The type of a pair says more than those of its parts.
      return expression.bracket === "[" ? least(expression.items) : FLEXIBLE;
    case "binder":
      return expression.groups.some(({ type }) => type === undefined) ? FLEXIBLE : RIGID;
    case "name":
    case "application": {
      const { head, values } = applicationOf(expression);
      if (["inl", "inr", "absurd"].includes(builtinName(elaborator, head) ?? "")) return FLEXIBLE;
      const isBuilder = overloadedName(elaborator, head) !== undefined || isConstructor(elaborator, head);
      return isBuilder ? least(values) : RIGID;
    }
    default:
      return RIGID;
  }
}

/** Whether an expression is a `λ` that starts by matching a parameter, whose type must be known by then. */
export function opensParameter(written: Expression): boolean {
  const expression = unwrap(written);
  if (expression.kind !== "binder") return false;
  const body = unwrap(expression.body);
  const isDestructuring = body.kind === "let" && unwrap(body.pattern).kind !== "name";
  return isDestructuring || body.kind === "match" || opensParameter(body);
}

/** Whether an expression can be seen not to be a proof, before it is elaborated. */
export function isSurelyTerm(elaborator: Elaborator, written: Expression): boolean {
  const expression = unwrap(written);
  const isTerm = (part: Expression): boolean => isSurelyTerm(elaborator, part);
  switch (expression.kind) {
    case "name":
    case "application": {
      const { head } = applicationOf(expression);
      if (head.kind !== "name") return isTerm(head);
      const meaning = elaborator.scope.lookup(head.name);
      if (meaning?.kind === "term") return meaning.typed.term.sort === "term";
      if (meaning !== undefined) return meaning.kind === "recursive" && meaning.type.sort === "type";
      const declared = elaborator.environment.resolve(head);
      return declared === undefined
        ? /^(?:succ|inl|inr|natrec)$/.test(head.name)
        : declared.global.kind !== "theorem";
    }
    case "brackets":
      return (
        expression.bracket !== "⟨" &&
        (expression.bracket !== "(" || (expression.items.length > 0 && expression.items.every(isTerm)))
      );
    case "if":
      return isTerm(expression.consequent) || isTerm(expression.alternative);
    case "ascription":
      return isTerm(expression.inner);
    case "binder":
      return ["numeral", "binary"].includes(unwrap(expression.body).kind);
    default:
      return ["numeral", "binary", "prefix", "ghost"].includes(expression.kind);
  }
}

function isConstructor({ scope, environment }: Elaborator, head: Expression): boolean {
  return (
    head.kind === "name" && scope.lookup(head.name) === undefined && environment.isConstructor(head.name)
  );
}

/** The library's `min` and `max` serve both Nat and Int. */
export function overloadedName({ scope, environment }: Elaborator, head: Expression): string | undefined {
  if (head.kind !== "name" || !["min", "max"].includes(head.name) || scope.lookup(head.name))
    return undefined;
  const declared = environment.resolve(head);
  return declared && libraryName(globalUse(declared.global));
}
