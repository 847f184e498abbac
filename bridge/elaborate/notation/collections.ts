// `c[i]`, `x ∈ c`, and quantifiers over a collection or up to a bound, as calls of the library.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import type { Expression, Form, Identifier, Operator } from "../../syntax/tree.ts";
import { close, hypothesis, not } from "../../term/build.ts";
import { isDictionaryType } from "../../term/dictionaries.ts";
import { libraryName } from "../../term/library.ts";
import { GENERATED } from "../../term/names.ts";
import { baseOf } from "../../term/subsets.ts";
import { expose, isUnsolved, settle } from "../../term/substitute.ts";
import { NAT, node, type Term, variable } from "../../term/term.ts";
import { nameOf } from "../binders.ts";
import { complain, type Elaborator, inferred, sorted, unrefined } from "../elaborator.ts";
import { Unordered } from "../orders/derivation.ts";
import { naming, type Typed } from "../scope.ts";
import { applied, standard, typeAhead } from "./signatures.ts";

/** The library's functions for each type of collection. Every one has `T.has` too. */
interface Collection {
  readonly name: string;
  readonly element?: string;
  readonly size?: string;
  readonly list?: string;
}

const COLLECTIONS: readonly Collection[] = [
  { name: "List", element: "get", size: "length" },
  { name: "Array", element: "Array.get", size: "size", list: "Array.toList" },
  { name: "String", element: "String.get", list: "String.toList" },
  { name: "Set", list: "Set.toList" },
  { name: "Map", element: "Map.at", list: "Map.keys" },
];

function collectionOf(elaborator: Elaborator, type: Term, span: Span, isIndexed = false): Collection {
  const shape = expose(baseOf(type));
  const found = COLLECTIONS.find(({ name }) => name === libraryName(shape));
  if (found !== undefined && (!isIndexed || found.element !== undefined)) return found;
  if (shape.kind === "unknown") fail("type", span, "cannot infer the type of this; give it, as in `(e : A)`");
  const wanted = `a list, an array, a string${isIndexed ? "" : ", a set"} or a map`;
  const advice = isIndexed ? "; a list that is an argument has a space before its `[`" : "";
  return complain(
    elaborator,
    "type",
    span,
    (show) => `expected ${wanted}, but this has type ${show(type)}${advice}`,
  );
}

/** Remembers what a form is rewritten to, so that the forms inside it are not foreseen again. */
function once({ scope }: Elaborator, form: Expression, rewrite: () => Expression): Expression {
  const known = scope.resolutions.get(form) ?? rewrite();
  scope.resolutions.set(form, known);
  return known;
}

export function elementCall(elaborator: Elaborator, form: Form<"index">): Expression {
  const { subject, position } = form;
  return once(elaborator, form, () => {
    const { element = "" } = collectionOf(elaborator, typeAhead(elaborator, subject), subject, true);
    return applied(standard(elaborator, element, form), [subject, position], form);
  });
}

/** `x ∈ c` or `x ∉ c`, as a `Bool`. */
export function membershipTest(elaborator: Elaborator, form: Form<"binary">): Expression {
  const { operator, left, right, start, end } = form;
  return once(elaborator, form, () => {
    const { name } = collectionOf(elaborator, typeAhead(elaborator, right), right);
    const operand = applied(standard(elaborator, `${name}.has`, form), [right, left], form);
    return operator === "∈" ? operand : { kind: "prefix", operator: "¬", operand, start, end };
  });
}

function elementType({ library }: Elaborator, type: Term): Term {
  return expose(baseOf(type)).operands[0] ?? library.call("Char");
}

/** Whether a program can compare the elements of a collection, as far as their type is known. */
function isComparable(elaborator: Elaborator, collection: Term): boolean {
  const element = settle(elementType(elaborator, collection));
  const dictionaries = elaborator.scope.variables.filter(({ type }) => isDictionaryType(type));
  try {
    if (!isUnsolved(element)) elaborator.environment.orders.of(element, "Eq", dictionaries);
    return true;
  } catch (error) {
    if (error instanceof Unordered) return false;
    throw error;
  }
}

/** A name that no source can spell. */
function hidden(name: string, { start, end }: Span): Identifier {
  return { kind: "name", name: GENERATED + name, start, end };
}

function joined(left: Expression, operator: Operator, right: Expression, { start, end }: Span): Expression {
  return { kind: "binary", operator, left, right, start, end };
}

/** As a proposition. Where a program cannot compare the elements, it is `∃ i, c[i] = x`. */
export function membership(elaborator: Elaborator, form: Form<"binary">): Term {
  const { operator, left, right } = form;
  const type = typeAhead(elaborator, right);
  const { name, size } = collectionOf(elaborator, type, right);
  let claim: Term;
  if (size === undefined || (elaborator.library.has(`${name}.has`) && isComparable(elaborator, type))) {
    claim = elaborator.classifier(applied(standard(elaborator, `${name}.has`, form), [right, left], form));
  } else {
    const [position, bound] = [hidden("position", form), variable("i", "ghost", NAT)];
    const inside = joined(position, "<", applied(standard(elaborator, size, form), [right], form), form);
    const found = joined({ ...form, kind: "index", subject: right, position }, "=", left, form);
    const scope = { variables: [bound], names: [naming(position.name, bound, NAT)] };
    const body = elaborator.scope.within(scope, () =>
      elaborator.classifier(joined(inside, "∧", found, form)),
    );
    claim = node("sigma", bound, body);
  }
  return operator === "∈" ? claim : not(claim);
}

/** The range is elaborated first, since the variables are not in sight there. */
function withRange<Result>(
  elaborator: Elaborator,
  { relation, range }: Form<"bounded">,
  body: (name: Identifier, type: Term, collection?: Collection) => Result,
): Result {
  const { term, type } = unrefined(inferred(elaborator, range, "term"));
  const name = hidden("range", range);
  const collection = relation === "∈" ? collectionOf(elaborator, type, range) : undefined;
  return elaborator.scope.within({ names: [naming(name.name, term, type)] }, () =>
    body(name, collection ? elementType(elaborator, type) : type, collection),
  );
}

/** `∀ x ∈ c, φ` is `∀ x, x ∈ c ⇒ φ`, and `∃ x ∈ c, φ` is `∃ x, x ∈ c ∧ φ`. */
export function boundedClaim(elaborator: Elaborator, form: Form<"bounded">): Term {
  const { scope } = elaborator;
  return withRange(elaborator, form, (range, type) => {
    const from = ([name, ...others]: readonly Identifier[]): Term => {
      if (name === undefined) return sorted(elaborator, form.body, "proposition");
      const [bound, own] = [variable(nameOf(name), "ghost", type), hidden("element", name)];
      const names = [bound.name, own.name].map((each) => naming(each, bound, type));
      return scope.within({ variables: [bound], names }, () => {
        const guard = hypothesis(elaborator.classifier(joined(own, form.relation, range, range)));
        const body = scope.within({ variables: [guard] }, () => from(others));
        return close(form.symbol === "∀" ? "pi" : "sigma", [bound, guard], body);
      });
    };
    return from(form.names);
  });
}

/** As a `Bool`, by `all` or `any`. A key or a position is tested again, so that the body may use it as an index. */
export function boundedTest(elaborator: Elaborator, form: Form<"bounded">): Typed {
  const { symbol, relation, start, end } = form;
  const call = (name: string, ...values: Expression[]): Expression =>
    applied(standard(elaborator, name, form), values, form);
  if (relation === ">" || relation === "≥")
    fail("type", form, "a program can test a quantifier only over a collection, or up to a bound");
  return withRange(elaborator, form, (range, _, collection) => {
    const count = relation === "≤" ? call("succ", range) : range;
    const members = collection?.list === undefined ? range : call(collection.list, range);
    const guarded = (name: Identifier, body: Expression): Expression => {
      if (name.name === "_" || (collection && collection.name !== "Map")) return body;
      const operand = joined(name, relation, range, range);
      if (symbol === "∃") return joined(operand, "∧", body, form);
      return joined({ kind: "prefix", operator: "¬", operand, start, end }, "∨", body, form);
    };
    const whole = form.names.reduceRight((inner, name) => {
      const groups = [{ style: "plain", names: [name], type: undefined, start, end }] as const;
      const test: Expression = {
        kind: "binder",
        symbol: "λ",
        groups,
        body: guarded(name, inner),
        start,
        end,
      };
      const quantifier = symbol === "∀" ? "all" : "any";
      return collection ? call(quantifier, test, members) : call(`Nat.${quantifier}`, count, test);
    }, form.body);
    return unrefined(elaborator.infer(whole));
  });
}
