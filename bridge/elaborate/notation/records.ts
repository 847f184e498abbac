// Records: reading a field, a literal and an update. Each is one case split or one constructor, so a record has no
// declaration but its datatype, and a field that is never read costs nothing.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import type { Expression, Form } from "../../syntax/tree.ts";
import { applyAll, argumentFor, at, telescope } from "../../term/build.ts";
import { declaredFields, independent, projectionOf } from "../../term/records.ts";
import { baseOf, widened } from "../../term/subsets.ts";
import { expose, freeVariables, mentions, Substituter } from "../../term/substitute.ts";
import { construct, globalUse, type Term, type Variable } from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";
import { elaborateArguments } from "../arguments.ts";
import { letIn, split } from "../branches.ts";
import { complain, type Elaborator, unexpected, unrefined } from "../elaborator.ts";
import { hasOwnType } from "../flexibility.ts";
import { refuseInternal } from "../orders/constraints.ts";
import type { Typed } from "../scope.ts";

/** The parts of a pair are `1` and `2`, or `fst` and `snd`. */
export function positionOfField(type: Term, name: string): number | undefined {
  const isPair = expose(type).kind === "sigma";
  const names = isPair ? ["fst", "snd"] : (declaredFields(type)?.map((each) => each.name) ?? []);
  const position = /^\d+$/.test(name) ? Number(name) - 1 : names.lastIndexOf(name);
  return position >= 0 && position < names.length ? position : undefined;
}

export function projection(elaborator: Elaborator, form: Form<"projection">): Typed {
  const record = unrefined(elaborator.elaborate(form.subject));
  const position = positionOfField(record.type, form.field.name);
  if (position === undefined) fail("type", form, "cannot infer the type of this; give it, as in `(e : A)`");
  return fieldOf(elaborator, record, position, form.field);
}

/**
 * A refinement that speaks of other fields is dropped, since `smt` finds it in the record again. One that lies deeper
 * in the field's type is restated, in terms of projections.
 */
function fieldOf(elaborator: Elaborator, record: Typed, position: number, span: Span): Typed {
  const plain = projectionOf(record.term, record.type, position);
  if (plain !== undefined) return { term: plain, type: typeOf(plain) };
  const shape = at(alternatives(record.type) ?? [], 0);
  const { fields } = shape;
  const field = at(fields, position);
  if (field.mode === "ghost")
    fail(
      "ghost",
      span,
      `a ghost field cannot be read, since records that differ only in ghosts are equal; name it by a pattern, as in \`let {${at(declaredFields(record.type) ?? fields, position).name} := g} = r in e\`, or leave out its bars`,
    );
  const part = independent(shape, position);
  const ghosts = fields.filter(({ mode }) => mode === "ghost");
  const own = mentions(part.type, ghosts) ? widened(part.type) : part.type;
  const projections = new Substituter();
  const restated = (type: Term): Term => {
    for (const each of freeVariables(type).filter((free) => fields.includes(free))) {
      const value = fieldOf(elaborator, record, fields.indexOf(each), span);
      projections.set(each, elaborator.convert(value, restated(each.type), span).term);
    }
    return projections.apply(type);
  };
  const type = restated(own);
  if (field.mode === "proof") return { term: elaborator.evidence.obligation(type, span), type };
  return split(elaborator, record, [shape], span, type, (_, __, wanted = type) =>
    elaborator.convert(part, wanted, span),
  );
}

/** What is written for each field, by its position. */
export function givenFields(
  elaborator: Elaborator,
  form: Form<"record">,
  type: Term,
): (Expression | undefined)[] {
  const fields = declaredFields(type) ?? [];
  const positions = new Map(fields.map(({ name }, position) => [name, position]));
  const given: (Expression | undefined)[] = fields.map(() => undefined);
  for (const { name, value } of form.fields) {
    const position = positions.get(name.name);
    if (position === undefined) {
      complain(
        elaborator,
        "scope",
        name,
        (show, { adviceOnField }) =>
          `${show(type)} has no field \`${name.name}\`${adviceOnField(name.name, type)}`,
      );
    }
    if (given[position] !== undefined) fail("scope", name, `the field \`${name.name}\` is given twice`);
    given[position] = value.kind === "ghost" && at(fields, position).mode === "ghost" ? value.inner : value;
  }
  return given;
}

/** `{f := e}` or `{r with f := e}`. */
export function record(elaborator: Elaborator, form: Form<"record">, expected?: Term): Typed {
  if (form.base !== undefined)
    return update(elaborator, form, unrefined(elaborator.infer(form.base, expected)));
  const isOpen = expected === undefined || expose(expected).kind === "unknown";
  if (!isOpen && declaredFields(expected) === undefined)
    unexpected(elaborator, form, expected, "this is a record");
  const type = isOpen ? typeByFields(elaborator, form) : expected;
  const given = givenFields(elaborator, form, type);
  const builder = builderOf(elaborator, type, form);
  const { variables } = telescope("pi", typeOf(builder));
  const missing = variables.filter(({ mode }, position) => mode !== "proof" && given[position] === undefined);
  if (missing.length > 0) {
    const names = missing.map(({ name }) => `\`${name}\``).join(", ");
    const lack = missing.length === 1 ? `the field ${names} is` : `the fields ${names} are`;
    complain(elaborator, "type", form, (show) => `${lack} missing from this ${show(type)}`);
  }
  const slots = variables.map((parameter, position) => ({
    parameter,
    value: given[position] ?? form,
    isOmitted: given[position] === undefined,
  }));
  const { terms } = elaborateArguments(elaborator, { slots, span: form });
  return { term: built(builder, variables, terms), type };
}

/** Braces cannot use a constructor that could not be named. */
function builderOf(elaborator: Elaborator, type: Term, span: Span): Term {
  const shape = expose(type);
  if (shape.kind === "global")
    refuseInternal(elaborator, { ...shape.global, name: at(shape.global.constructors, 0).name }, span);
  return construct(shape, 0);
}

function built(builder: Term, fields: readonly Variable[], values: readonly Term[]): Term {
  return applyAll(
    builder,
    values.map((value, position) => argumentFor(at(fields, position), value)),
  );
}

/** The one record in sight whose fields are those given, apart from proofs; or else the nearest, for a message. */
function typeByFields(elaborator: Elaborator, form: Form<"record">): Term {
  const names = new Set(form.fields.map(({ name }) => name.name));
  const scored = elaborator.environment.records().map((global) => {
    const fields = declaredFields(globalUse(global)) ?? [];
    const shared = fields.filter(({ name }) => names.has(name)).length;
    const missing = fields.filter(({ name, mode }) => mode !== "proof" && !names.has(name)).length;
    return { global, faults: shared === 0 ? Number.POSITIVE_INFINITY : missing + names.size - shared };
  });
  const least = scored.reduce((low, { faults }) => Math.min(low, faults), Number.MAX_SAFE_INTEGER);
  const [best, ...others] = scored.filter(({ faults }) => faults === least).map(({ global }) => global);
  if (best === undefined)
    fail("type", form, "no record has these fields; declare one, as in `record P := (x y: Int)`");
  if (others.length > 0) {
    const all = [best, ...others].map(({ name }) => `\`${name}\``).join(" or ");
    fail("type", form, `this may be a ${all}; say which, as in \`({…} : ${best.name})\``);
  }
  const parameters = best.parameters.map(({ name, mode }) =>
    elaborator.unifier.require(
      form,
      `the parameter \`${name}\` of \`${best.name}\``,
      mode === "type" ? "type" : "term",
    ),
  );
  return globalUse(best, parameters);
}

/** A field that speaks of one that is replaced is brought to its new type. */
function update(elaborator: Elaborator, form: Form<"record">, base: Typed): Typed {
  const { scope, evidence } = elaborator;
  const type = baseOf(base.type);
  const declared = declaredFields(type);
  if (declared === undefined)
    complain(
      elaborator,
      "type",
      form.base ?? form,
      (show) => `expected a record, but this has type ${show(type)}`,
    );
  const builder = builderOf(elaborator, type, form);
  const given = givenFields(elaborator, form, type);
  const shape = at(alternatives(type) ?? [], 0);
  const { fields } = shape;
  const value = (written: Expression, { mode }: Variable, wanted: Term): Term =>
    scope.upgraded(
      () => elaborator.elaborate(written, wanted).term,
      () => mode === "ghost",
    );
  // Outside the split, a value's goals speak of the record alone, and a recursive call can be taken out of them.
  const early = fields.map((field, position) => {
    const written = given[position];
    return written && !mentions(field.type, fields) ? value(written, field, field.type) : undefined;
  });
  return split(elaborator, base, [shape], form, type, () => {
    const replaced = new Substituter();
    const terms = fields.map((field, position) => {
      const [written, wanted] = [given[position], replaced.apply(field.type)];
      const prove = (): Typed => ({ term: evidence.obligation(wanted, written ?? form), type: wanted });
      let term = early[position];
      if (written === undefined && wanted === field.type) return field;
      if (written === undefined)
        term = (
          field.mode === "proof"
            ? prove()
            : elaborator.convert({ term: field, type: field.type }, wanted, form)
        ).term;
      // A written proof speaks of `r.f`, where the goal has the field itself.
      else if (field.mode === "proof" && hasOwnType(elaborator, written, false) && !evidence.isUnread)
        term = letIn(elaborator, "", elaborator.elaborate(written), wanted, prove).term;
      term ??= value(written ?? form, field, wanted);
      replaced.set(field, term);
      return term;
    });
    return { term: built(builder, fields, terms), type };
  });
}
