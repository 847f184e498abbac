// What `e.f x` and `f a[i]` are as ordinary calls. Types decide it, once for each place.

import { fail } from "../../syntax/failure.ts";
import { indexed, isAttached, projected, segmentsOf } from "../../syntax/notation.ts";
import { applicationOf, type Expression, type Form, type Identifier, unwrap } from "../../syntax/tree.ts";
import { at } from "../../term/build.ts";
import { isInt, isNat, libraryName } from "../../term/library.ts";
import { withoutPrefix } from "../../term/names.ts";
import { baseOf } from "../../term/subsets.ts";
import { expose } from "../../term/substitute.ts";
import { globalUse, type Term, type Variable } from "../../term/term.ts";
import { complain, type Elaborator, foreseenType, refuseUntyped } from "../elaborator.ts";
import { isSurelyTerm } from "../flexibility.ts";
import { positionOfField } from "./records.ts";
import {
  applied,
  hasSameFormer,
  namesOfType,
  type Signature,
  signatureOf,
  standard,
  typeAhead,
} from "./signatures.ts";

/** The theorems that only `prove` makes for a declaration. */
export const GENERATED_THEOREM = /\.(?:equation|step_\d+)$|^Derived\..*\.iff$/;

/** An expression whose head, if it is still a projection, reads a field, and whose attached brackets are lists. */
export function resolved(elaborator: Elaborator, written: Expression): Expression {
  const expression = unwrap(written);
  const { head, values } = applicationOf(expression);
  const isDotted = head.kind === "projection" || (head.kind === "name" && head.name.includes("."));
  if (!isDotted && !values.some(isAttached)) return expression;
  const { resolutions } = elaborator.scope;
  const known = resolutions.get(expression) ?? resolve(elaborator, expression);
  resolutions.set(expression, known);
  if (known.kind !== "index") resolutions.set(known, known);
  return known;
}

function resolve(elaborator: Elaborator, expression: Expression): Expression {
  const { callee, values } =
    expression.kind === "application" ? expression : { callee: expression, values: [] };
  const written = unwrap(callee);
  const head = written.kind === "application" ? resolved(elaborator, written) : divided(elaborator, written);
  const [record, ...others] = head.kind === "binder" && head !== written ? indexed(values) : [];
  if (head.kind === "binder" && head.body.kind === "projection" && record !== undefined)
    return resolved(elaborator, applied({ ...head.body, subject: record }, others, expression));
  const method = head.kind === "projection" ? methodOf(elaborator, head, written) : undefined;
  const call = (given: readonly Expression[]): Expression =>
    method === undefined
      ? applied(head, given, expression)
      : applied(method.name, withSubject(elaborator, method, given), expression);
  const flat = head === written && method === undefined ? expression : call(values);
  if (!values.some(isAttached) || takesLists(elaborator, flat)) return flat;
  const [first = callee, ...rest] = indexed([callee, ...values]);
  return first === callee ? call(rest) : applied(first, rest, expression);
}

/** A dotted name that means nothing as a whole is its longest start that is a value, and then projections. */
function divided({ scope, environment }: Elaborator, head: Expression): Expression {
  if (head.kind !== "name" || head.isExplicit) return head;
  const segments = segmentsOf(head);
  for (let count = segments.length; count > 0; count--) {
    const { end } = at(segments, count - 1);
    const own = segments.slice(0, count).map(({ name }) => name);
    const start = count === segments.length ? head : { ...head, name: own.join("."), end };
    if (scope.lookup(start.name) !== undefined) return projected(start, segments.slice(count));
    const declared = environment.resolve(start);
    if (declared === undefined) continue;
    const field =
      count === segments.length - 1 && declared.constructorIndex === undefined ? segments.at(-1) : undefined;
    if (
      field &&
      declared.global.kind === "datatype" &&
      positionOfField(globalUse(declared.global), field.name) !== undefined
    )
      return selector(declared.global.parameters.length === 0 ? start : undefined, field);
    const isValue = declared.global.kind === "definition" || declared.constructorIndex !== undefined;
    return isValue && !GENERATED_THEOREM.test(head.name) ? projected(start, segments.slice(count)) : head;
  }
  return head;
}

/** `T.f` for a field is `λ r: T, r.f`. If `T` has parameters, the type is left to the context. */
function selector(type: Identifier | undefined, field: Identifier): Expression {
  const span = { start: field.start, end: field.end };
  const name = { kind: "name", name: "r", ...span } as const;
  const groups = [{ style: "plain", names: [name], type, ...span }] as const;
  return { kind: "binder", symbol: "λ", groups, body: projected(name, [field]), ...span };
}

interface Method {
  readonly name: Identifier;
  readonly subject: Expression;
  /** The parameters before the one that takes the subject. */
  readonly before: readonly Variable[];
}

/** Nothing if the projection reads a field. The library's types keep their fields behind their functions. */
function methodOf(
  elaborator: Elaborator,
  { subject, field }: Form<"projection">,
  written: Expression,
): Method | undefined {
  const { scope, environment } = elaborator;
  const type = typeAhead(elaborator, subject);
  const shape = expose(baseOf(type));
  if (shape.kind === "unknown")
    fail(
      "type",
      subject,
      `cannot infer the type of what stands before \`.${field.name}\`; give it, as in \`(e : A)\``,
    );
  const isField = positionOfField(shape, field.name) !== undefined;
  if (isField && libraryName(shape) === undefined) return undefined;
  const candidates = [...namesOfType(type).map((own) => `${own}.${field.name}`), field.name];
  for (const each of candidates) {
    const local = scope.lookup(each);
    if (local?.kind === "untyped") refuseUntyped(local.name);
    const spellings = local === undefined ? [each] : [each, `.${each}`];
    for (const name of [
      ...spellings.map((own) => ({ ...field, name: own })),
      standard(elaborator, each, field),
    ]) {
      const signature = signatureOf(elaborator, name);
      const before = signature && parametersBefore(signature, shape);
      if (before !== undefined) return { name, subject, before };
    }
  }
  if (isField) return undefined;
  if (shape.kind === "pi" && written.kind === "name") environment.refuseUnknown(written, scope.names());
  return complain(elaborator, "scope", field, (show, { adviceOnField }) => {
    const near = candidates
      .flatMap((each) => environment.nearest(each) ?? [])
      .filter((name) => {
        const signature = signatureOf(elaborator, { ...field, name });
        return signature !== undefined && parametersBefore(signature, shape) !== undefined;
      });
    const advice = adviceOnField(field.name, shape, near);
    return `${show(baseOf(type))} has no field \`${field.name}\`, and no function of that name takes one${advice}`;
  });
}

/** The subject is the first argument of its type. If there is none, it is the first that it can be. */
function parametersBefore({ type, open }: Signature, subject: Term): Variable[] | undefined {
  const parameters: Variable[] = [];
  for (let rest = expose(baseOf(type)); rest.kind === "pi"; rest = expose(rest.operands[1]))
    parameters.push(rest.operands[0]);
  const tests = [
    (own: Term) => hasSameFormer(own, subject),
    (own: Term) => open.includes(own) || (isInt(own) && isNat(subject)),
  ];
  const position = tests
    .map((test) => parameters.findIndex((each) => each.sort === "term" && test(expose(baseOf(each.type)))))
    .find((each) => each >= 0);
  return position === undefined ? undefined : parameters.slice(0, position);
}

function withSubject(elaborator: Elaborator, method: Method, values: readonly Expression[]): Expression[] {
  let position = 0;
  for (const { mode, name } of method.before) {
    const value = values[position];
    if (mode === "proof" && (value === undefined || isSurelyTerm(elaborator, value))) continue;
    if (value === undefined)
      fail(
        "type",
        method.name,
        `an argument is missing: \`${withoutPrefix(method.name.name)}\` needs its \`${name}\``,
      );
    position++;
  }
  return values.toSpliced(position, 0, method.subject);
}

/** Whether a call has a parameter for each of its atoms, and one that can be a list for each attached `[x]`. */
function takesLists(elaborator: Elaborator, call: Expression): boolean {
  const { head, values } = applicationOf(call);
  if (head.kind !== "name") {
    const type = foreseenType(elaborator, head);
    return type === undefined || fits(elaborator, { type, open: [] }, head, values);
  }
  const signature = signatureOf(elaborator, head, head.isExplicit);
  if (signature === undefined) return values.length === 1 || !/^(?:succ|inl|inr|rfl)$/.test(head.name);
  if (fits(elaborator, signature, head, values)) return true;
  // A type or a `prop` may be given its type parameters too.
  return (
    signature.count === values.length &&
    fits(elaborator, signatureOf(elaborator, head, true) ?? signature, head, values)
  );
}

function fits(
  elaborator: Elaborator,
  { type, open }: Signature,
  head: Expression,
  values: readonly Expression[],
): boolean {
  let rest = type;
  for (let position = 0; position < values.length; ) {
    const value = at(values, position);
    // Only the arguments show whether a result that is a type parameter is a function.
    if (open.includes(expose(baseOf(rest))))
      rest = foreseenType(elaborator, applied(head, values.slice(0, position), head)) ?? rest;
    const product = expose(baseOf(rest));
    if (product.kind !== "pi") return false;
    const [parameter] = product.operands;
    rest = product.operands[1];
    if (parameter.mode === "proof" && isSurelyTerm(elaborator, value)) continue;
    position++;
    const wanted = expose(baseOf(parameter.type));
    if (wanted.kind === "unknown" || open.includes(wanted)) continue;
    if (isAttached(value) && libraryName(wanted) !== "List") return false;
    const local = value.kind === "name" ? elaborator.scope.lookup(value.name) : undefined;
    const own = local?.kind === "term" && local.typed.term.sort === "term" ? local.typed.type : wanted;
    if (expose(baseOf(own)).kind === "global" && wanted.kind !== "pi" && !hasSameFormer(own, wanted))
      return false;
  }
  return true;
}
