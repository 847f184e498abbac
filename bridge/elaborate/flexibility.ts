// Which of several expressions to elaborate first: the one whose type depends least on what is expected.

import { applicationOf, type Expression, unwrap } from "../syntax/tree.ts";
import { libraryName } from "../term/library.ts";
import { globalUse } from "../term/term.ts";
import { builtinName, type Elaborator } from "./elaborator.ts";
import { typeAhead } from "./notation/signatures.ts";

/** Has a type of its own; is a number that must be an Int; takes the type that it is given. */
export const [RIGID, SIGNED, FLEXIBLE] = [0, 1, 2] as const;

const FOLLOWS_OPERANDS: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "::", "++"]);

export function flexibility(elaborator: Elaborator, expression: Expression): number {
  const { flexibilities: measured } = elaborator.scope;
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
      if (expression.operator === "^") return least([expression.left]);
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

/** Like `flexibility`, but it looks into what only passes a type on: a tuple, the body of a `λ` or a `let`, a call. */
export function innerFlexibility(elaborator: Elaborator, written: Expression): number {
  const expression = unwrap(written);
  const least = (parts: readonly Expression[]): number =>
    parts.reduce<number>((low, part) => Math.min(low, innerFlexibility(elaborator, part)), FLEXIBLE);
  if ("body" in expression && expression.kind !== "bounded") return least([expression.body]);
  if (expression.kind === "brackets") return least(expression.items);
  const { head, values } = applicationOf(expression);
  const isGlobal = head.kind === "name" && elaborator.scope.lookup(head.name) === undefined;
  const isGeneric =
    isGlobal && values.length > 0 && elaborator.environment.resolve(head)?.global.parameters.length !== 0;
  const own = flexibility(elaborator, expression);
  return isGeneric && own === RIGID && values.every((value) => flexibility(elaborator, value) === FLEXIBLE)
    ? SIGNED
    : own;
}

/** Whether an expression has a type when none is expected. Only with `isBuilt` may it be made of parts. */
export function hasOwnType(elaborator: Elaborator, written: Expression, isBuilt: boolean): boolean {
  const { head } = applicationOf(written);
  if (head.kind === "projection" || head.kind === "index" || builtinName(elaborator, head)?.includes("."))
    return true;
  if (flexibility(elaborator, written) !== RIGID || builtinName(elaborator, head) !== undefined) return false;
  if (head.kind === "ascription" || (head.kind === "name" && !isConstructor(elaborator, head))) return true;
  return isBuilt && (head.kind === "binder" || innerFlexibility(elaborator, written) === RIGID);
}

/** Whether an expression can be seen not to be a proof, before it is elaborated. */
export function isSurelyTerm(elaborator: Elaborator, written: Expression): boolean {
  const expression = elaborator.resolved(written);
  const isTerm = (part: Expression): boolean => isSurelyTerm(elaborator, part);
  switch (expression.kind) {
    case "projection":
      return typeAhead(elaborator, expression).sort === "type";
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
      return ["numeral", "literal", "binary"].includes(unwrap(expression.body).kind);
    default:
      return ["numeral", "literal", "binary", "prefix", "ghost", "index", "record", "bounded"].includes(
        expression.kind,
      );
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
