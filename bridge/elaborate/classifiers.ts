// Types and propositions.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import { applicationOf, type Expression, type Form, type Identifier } from "../syntax/tree.ts";
import { and, at, close, hypothesis, iff, not } from "../term/build.ts";
import { constraintOf, isDictionaryType } from "../term/dictionaries.ts";
import { isBool } from "../term/library.ts";
import { baseOf } from "../term/subsets.ts";
import { contains, expose, isUnsolved, mentions, Substituter } from "../term/substitute.ts";
import {
  FALSITY,
  type Global,
  globalUse,
  isBinding,
  NAT,
  node,
  type Term,
  TRUTH,
  UNIT_TYPE,
  type Variable,
  variable,
} from "../term/term.ts";
import { elaborateArguments } from "./arguments.ts";
import { bindAround, nameOf, withAlias, withGroups } from "./binders.ts";
import { statedMatch } from "./data/statements.ts";
import {
  builtinName,
  complain,
  type Elaborator,
  foreseenType,
  inhabitantOf,
  sorted,
  unrefined,
} from "./elaborator.ts";
import { flexibility, RIGID } from "./flexibility.ts";
import { boundedClaim, membership } from "./notation/collections.ts";
import { compared, operands, sides } from "./operators.ts";
import { dictionaryFor, writtenParameters } from "./orders/constraints.ts";
import { naming } from "./scope.ts";

const CONSTANTS: ReadonlyMap<string, Term> = new Map([
  ["Nat", NAT],
  ["Unit", UNIT_TYPE],
  ["True", TRUTH],
  ["False", FALSITY],
]);

export function classifier(elaborator: Elaborator, written: Expression): Term {
  const expression = elaborator.resolved(written);
  const proposition = (part: Expression): Term => sorted(elaborator, part, "proposition");
  switch (expression.kind) {
    case "constant":
      return expression.symbol === "⊤" ? TRUTH : FALSITY;
    case "name":
    case "application":
      return named(elaborator, expression) ?? boolean(elaborator, expression);
    case "prefix":
      return expression.operator === "¬"
        ? not(proposition(expression.operand))
        : boolean(elaborator, expression);
    case "binary":
      return binary(elaborator, expression);
    case "bounded":
      return boundedClaim(elaborator, expression);
    case "subset":
      return subset(elaborator, expression);
    case "binder":
      if (expression.symbol === "λ") return boolean(elaborator, expression);
      return withGroups(elaborator, expression.groups, { plain: "ghost", isStated: true }, (variables) => {
        const body = elaborator.classifier(expression.body);
        return expression.symbol === "∀" ? close("pi", variables, body) : pairs(expression, variables, body);
      });
    case "if": {
      const condition = proposition(expression.condition);
      const [yes, no] = [hypothesis(condition), hypothesis(not(condition))];
      const branch = (assumption: Variable, part: Expression): Term =>
        node(
          "pi",
          assumption,
          elaborator.scope.bind([assumption], () => proposition(part)),
        );
      return and(branch(yes, expression.consequent), branch(no, expression.alternative));
    }
    case "alias":
      return withAlias(elaborator, expression, () => elaborator.classifier(expression.body));
    case "let":
      return abbreviating(elaborator, expression);
    case "match":
      return statedMatch(elaborator, expression, () => boolean(elaborator, expression));
    default:
      return boolean(elaborator, expression);
  }
}

function subset(elaborator: Elaborator, form: Form<"subset">): Term {
  const { name, type, predicate } = form;
  const bound = variable(nameOf(name), "value", sorted(elaborator, type, "type"));
  const isInferred = predicate.kind === "name" && predicate.name === "_";
  const body = elaborator.scope.bind([bound], () =>
    isInferred ? elaborator.evidence.refinement(form, bound) : sorted(elaborator, predicate, "proposition"),
  );
  return body === undefined ? bound.type : node("sigma", bound, body);
}

/** `let x = e in φ` is φ with e for x. */
function abbreviating(elaborator: Elaborator, expression: Form<"let">): Term {
  const { pattern, type, value, body } = expression;
  if (pattern.kind !== "name") {
    const span = { start: expression.start, end: expression.end };
    const scrutinee: Expression = type ? { ...value, kind: "ascription", inner: value, type } : value;
    const arm = { ...span, kind: "arm", bracket: "(", patterns: [pattern], body } as const;
    const written = { ...span, kind: "match", scrutinees: [scrutinee], arms: [arm] } as const;
    return statedMatch(elaborator, written, () => boolean(elaborator, expression));
  }
  const bound = elaborator.elaborate(value, type && elaborator.classifier(type));
  const names = [naming(nameOf(pattern), bound.term, bound.type)];
  return elaborator.scope.within({ names }, () => elaborator.classifier(body));
}

/** A Boolean term `b` stands for `b = true`. */
function boolean(elaborator: Elaborator, expression: Expression): Term {
  const { term, type } = unrefined(elaborator.elaborate(expression));
  if (isBool(type)) return elaborator.library.is(term, true);
  return complain(
    elaborator,
    "type",
    expression,
    (show) => `expected a type or a proposition, but this is ${inhabitantOf(type, show)}`,
  );
}

function named(elaborator: Elaborator, expression: Expression): Term | undefined {
  const { head, values } = applicationOf(expression);
  if (head.kind !== "name") return undefined;
  const local = elaborator.scope.lookup(head.name);
  if (local?.kind === "datatype")
    return recursiveUse(
      elaborator,
      expression,
      local.self,
      local.parameters.filter(({ type }) => !isDictionaryType(type)),
    );
  const declared = local === undefined ? elaborator.environment.resolve(head) : undefined;
  if (declared !== undefined) {
    const { global, constructorIndex } = declared;
    const isFormer = constructorIndex === undefined && ["abbreviation", "datatype"].includes(global.kind);
    return isFormer ? former(elaborator, global, values, expression) : undefined;
  }
  const builtin = builtinName(elaborator, head) ?? "";
  if (builtin === "Type")
    fail("type", head, "`Type` can only be the annotation of a declaration's parameter");
  const term = local?.kind === "term" ? local.typed.term : CONSTANTS.get(builtin);
  if (term?.sort !== "type" && term?.sort !== "proposition") return undefined;
  if (values.length > 0) fail("type", expression, `\`${head.name}\` takes no arguments`);
  return term;
}

function former(elaborator: Elaborator, global: Global, values: readonly Expression[], span: Span): Term {
  const [{ name }, parameters] = [global, writtenParameters(elaborator, global)];
  const substituter = new Substituter();
  const setType = (parameter: Variable, type: Term): void => {
    substituter.set(parameter, type);
    const own = global.parameters.find((each) => constraintOf(each.type)?.subject === parameter);
    const dictionary = own && dictionaryFor(elaborator, substituter.apply(own.type), span);
    if (own && dictionary) substituter.set(own, dictionary);
  };
  const explicit = parameters.filter(({ mode }) => mode !== "type");
  const types = parameters.filter(({ mode }) => mode === "type");
  const isInferred =
    values.length === explicit.length &&
    types.every((each) => explicit.some(({ type }) => mentions(type, [each])));
  if (values.length !== parameters.length && !isInferred) {
    const count = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    fail("type", span, `\`${name}\` takes ${count}, but is given ${values.length}`);
  }
  const given = isInferred ? explicit : parameters;
  for (const each of isInferred ? types : [])
    setType(each, elaborator.unifier.require(span, `the parameter \`${each.name}\` of \`${name}\``));
  const entries = given.map((parameter, position) => ({ parameter, written: at(values, position) }));
  if (isInferred && types.length > 0 && !rangesOver(global, types)) {
    const slots = entries.map(({ parameter, written }) => ({
      parameter: substituter.rename(parameter),
      value: written.kind === "ghost" ? written.inner : written,
    }));
    const values = elaborateArguments(elaborator, { slots, span }).substituter;
    return globalUse(
      global,
      global.parameters.map((each) => values.apply(substituter.apply(each))),
    );
  }
  // Here a refinement in a type parameter is a part of the meaning, so no solver may have a say in it.
  if (isInferred && types.length > 0) elaborator.scope.sensitive.push(span);
  // A list says more of a type parameter than a numeral before it does.
  for (const { parameter, written } of isInferred && types.length > 0 ? entries.slice(1) : []) {
    const isTelling = expose(parameter.type).kind === "global" && flexibility(elaborator, written) === RIGID;
    const own =
      isTelling && !mentions(parameter.type, explicit) ? foreseenType(elaborator, written) : undefined;
    if (own !== undefined && !isUnsolved(own))
      elaborator.unifier.unify(substituter.apply(parameter.type), baseOf(own));
  }
  for (const { parameter, written } of entries) {
    const value = written.kind === "ghost" ? written.inner : written;
    const term =
      parameter.mode === "type"
        ? sorted(elaborator, value, "type")
        : elaborator.elaborate(value, substituter.apply(parameter.type)).term;
    if (parameter.mode === "type") setType(parameter, term);
    else substituter.set(parameter, term);
  }
  return globalUse(
    global,
    global.parameters.map((each) => substituter.apply(each)),
  );
}

/** Whether what a declaration means depends on all the values of some of its type parameters. */
function rangesOver({ statement }: Global, types: readonly Variable[]): boolean {
  const hasType = (part: Term): boolean => part.sort === "type" && mentions(part, types);
  const isRanging = (part: Term): boolean =>
    part.sort === "proposition" &&
    (isBinding(part)
      ? hasType(part.operands[0].type)
      : part.kind === "global" && part.operands.some(hasType));
  return statement.sort === "type" || contains(statement, -1, isRanging);
}

function recursiveUse(
  { scope }: Elaborator,
  use: Expression,
  self: Variable,
  parameters: readonly Variable[],
): Term {
  const given = applicationOf(use).values.map((value) => {
    const meaning = value.kind === "name" ? scope.lookup(value.name) : undefined;
    return meaning?.kind === "term" ? meaning.typed.term : undefined;
  });
  if (given.length === parameters.length && given.every((term, index) => term === parameters[index]))
    return self;
  const proper = [self.name, ...parameters.map(({ name }) => name)].join(" ");
  return fail(
    "unsupported",
    use,
    `a datatype can refer to itself only with its own parameters, as \`${proper}\``,
  );
}

/** The left of `→ × ⇒ ∧`: `(x y: A)` binds variables, and anything else is the type of a nameless one. */
function withDomain(
  elaborator: Elaborator,
  left: Expression,
  body: (variables: readonly Variable[]) => Term,
): Term {
  const names = left.kind === "ascription" ? boundNames(left.inner) : undefined;
  const { start, end } = left;
  const type = left.kind === "ascription" && names !== undefined ? left.type : left;
  const group = {
    style: "plain",
    names: names ?? [{ kind: "name", name: "_", start, end }],
    type,
    start,
    end,
  } as const;
  return withGroups(elaborator, [group], { plain: "value" }, body);
}

function boundNames(expression: Expression): Identifier[] | undefined {
  const parts = expression.kind === "application" ? [expression.callee, ...expression.values] : [expression];
  const names = parts.filter((part) => part.kind === "name");
  return names.length === parts.length ? names : undefined;
}

function pairs(span: Span, variables: readonly Variable[], body: Term): Term {
  if (body.sort === "type" && variables.some(({ mode }) => mode === "proof")) {
    fail("type", span, "a proof cannot come first in a pair with a value; write a subset, `{x: A | φ}`");
  }
  return close("sigma", variables, body);
}

/** On types, `+` and `×` group to the right, as tuples do. */
function regrouped(expression: Form<"binary">): Form<"binary"> {
  const { left, operator, right, end } = expression;
  if (left.kind !== "binary" || left.operator !== operator) return expression;
  const rest: Expression = {
    kind: "binary",
    operator,
    left: left.right,
    right,
    start: left.right.start,
    end,
  };
  return regrouped({ ...expression, left: left.left, right: rest });
}

function binary(elaborator: Elaborator, expression: Form<"binary">): Term {
  const { operator } = expression;
  const { left, right } = operator === "+" || operator === "*" ? regrouped(expression) : expression;
  const proposition = (part: Expression): Term => sorted(elaborator, part, "proposition");
  const type = (part: Expression): Term => sorted(elaborator, part, "type");
  const dependent = (sort: "type" | "proposition"): Term =>
    withDomain(elaborator, left, (variables) => {
      const domain = at(variables, 0).type;
      if (domain.sort !== sort) {
        complain(
          elaborator,
          "type",
          left,
          (show) => `expected a ${sort}, but ${show(domain)} is a ${domain.sort}`,
        );
      }
      return close("sigma", variables, sorted(elaborator, right, sort));
    });
  switch (operator) {
    case "→":
    case "⇒":
      return withDomain(elaborator, left, (variables) =>
        bindAround("pi", variables, elaborator.classifier(right)),
      );
    case "*":
      return dependent("type");
    case "∧":
      return dependent("proposition");
    case "+":
      return node("sum", type(left), type(right));
    case "∨":
      return node("sum", proposition(left), proposition(right));
    case "⇔":
      return iff(proposition(left), proposition(right));
    case "=":
    case "≠":
    case "<":
    case "≤":
    case ">":
    case "≥":
      return comparison(elaborator, expression);
    case "∈":
    case "∉":
      return membership(elaborator, expression);
    default:
      return boolean(elaborator, expression);
  }
}

function comparison(elaborator: Elaborator, expression: Form<"binary">): Term {
  const { library } = elaborator;
  const { operator } = expression;
  const { left, right, type } = (operator === "=" || operator === "≠" ? sides : operands)(
    elaborator,
    expression.left,
    expression.right,
  );
  if (operator === "=") return node("equal", type, left, right);
  if (operator === "≠") return not(node("equal", type, left, right));
  if (operator === "<" || operator === "≤")
    return library.is(
      compared(elaborator, expression, operator === "<" ? "lt" : "le", { left, right, type }),
      true,
    );
  return compared(elaborator, expression, operator === ">" ? "Greater" : "GreaterOrEqual", {
    left,
    right,
    type,
  });
}
