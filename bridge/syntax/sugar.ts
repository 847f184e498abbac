// Prints records, elements, membership, powers and `e.f x` as they are written.

import { at, motive, spine, telescope } from "../term/build.ts";
import { isDictionary } from "../term/dictionaries.ts";
import { libraryName } from "../term/library.ts";
import { asProjection, asUpdate, isRecord } from "../term/projections.ts";
import { booleanValue, libraryCall } from "../term/recognise.ts";
import { declaredFields } from "../term/records.ts";
import { baseOf } from "../term/subsets.ts";
import { expose, mentions } from "../term/substitute.ts";
import { type Term, UNIT_TYPE, type Variable } from "../term/term.ts";
import { alternatives, eliminate } from "../term/typing.ts";
import { LEVEL } from "./expressions.ts";
import { uncoerced } from "./inserted.ts";
import type { Operator } from "./tree.ts";

export interface Text {
  readonly text: string;
  readonly level: number;
}

/** What these forms need of the printer. */
export interface Printing {
  at(level: number, term: Term): string;
  binary(operator: Operator, left: Term, right: Term): Text;
  under(variables: readonly Variable[], scope: Term, body: (names: string[]) => string): string;
  define(variable: Variable, meaning: Term): void;
  /** Whether the source writes `a[i]` and `a.size`, and not `Array.get a i` and `size a`. */
  isDotted: boolean;
  /** Whether the text is to be read back, where another `T.f` may be in sight. */
  readonly isSource: boolean;
}

const NEW_TYPES = /^(?:Char|String|Set|Map)\./;

function atom(text: string): Text {
  return { text, level: LEVEL.atom };
}

/** The arguments of a call that a source would write. */
export function shownValues(call: Term): Term[] {
  const { head, values } = spine(call);
  const isShown = (value: Term): boolean =>
    value.sort === "proof" ? value.kind === "variable" && value.name !== "" : !isDictionary(value);
  return values.slice(head.kind === "global" ? head.global.captured : 0).filter(isShown);
}

/** Nothing if a term has no such form. */
export function sugared(printing: Printing, term: Term): Text | undefined {
  if (term.kind === "cases") return opened(printing, term);
  if (term.kind === "apply") return literal(printing, term) ?? called(printing, term);
  if (term.kind !== "pi" && term.kind !== "sigma") return undefined;
  const [bound, body] = term.operands;
  const denied = term.kind === "pi" && body.kind === "falsity" ? membership(bound.type) : undefined;
  if (denied !== undefined) return printing.binary("∉", ...denied);
  const guard = bound.mode === "ghost" && body.kind === term.kind ? body.operands[0] : undefined;
  const [element, range] = (guard?.mode === "proof" && membership(guard.type)) || [];
  if (
    element === undefined ||
    range === undefined ||
    uncoerced(element) !== bound ||
    mentions(range, [bound])
  )
    return undefined;
  const [symbol, shown] = [term.kind === "pi" ? "∀" : "∃", printing.at(LEVEL.list, range)];
  const claim = (name = ""): string =>
    `${symbol} ${name} ∈ ${shown}, ${printing.at(LEVEL.binder, at(body.operands, 1))}`;
  return { text: printing.under([bound], body, ([name]) => claim(name)), level: LEVEL.binder };
}

/** The element and the collection of `x ∈ c`, as a `Bool` or as a proposition. */
export function membership(term: Term): [element: Term, collection: Term] | undefined {
  const test = term.kind === "equal" && booleanValue(term.operands[2]) ? term.operands[1] : term;
  const values = /^[A-Z]\w+\.has$/.test(libraryCall(test)?.name ?? "") ? shownValues(test) : [];
  return values.length === 2 ? [at(values, 1), at(values, 0)] : undefined;
}

/** What to show for a field of a record that has been taken apart. It is not for the kernel. */
export function fieldShown(subject: Term, type: Term, position: number): Term {
  const shape = at(alternatives(type) ?? [], 0);
  const field = at(shape.fields, position);
  return eliminate(
    motive(type, () => UNIT_TYPE),
    subject,
    [shape],
    () => field,
  );
}

/** What stands before a `.` or a `[`. */
function subjectText(printing: Printing, subject: Term): string {
  const text = printing.at(LEVEL.atom, subject);
  return /^\d+$/.test(text) ? `(${text})` : text;
}

function opened(printing: Printing, term: Term & { kind: "cases" }): Text | undefined {
  const { variables, body } = telescope("bind", term.operands[2] ?? term.operands[0]);
  const isPair = expose(at(telescope("bind", term.operands[0]).variables, 0).type).kind === "sigma";
  const part =
    isPair && printing.isDotted && variables.every(({ mode }) => mode === "value") ? body : undefined;
  if (part?.kind === "variable" && variables.includes(part))
    return atom(`${subjectText(printing, term.operands[1])}.${variables.indexOf(part) + 1}`);
  const projection = asProjection(term);
  const name = projection && at(projection.declared, projection.position).name;
  if (projection && name && (printing.isDotted || printing.isSource || isRecord(projection.type)))
    return atom(`${subjectText(printing, projection.subject)}.${name}`);
  return undefined;
}

/** It may be applied to the proof of what its subject is, so it is looked for before that is left out. */
export function updated(printing: Printing, term: Term): Text | undefined {
  const update = asUpdate(term);
  if (update === undefined) return undefined;
  const { subject, type, declared, fields, changes } = update;
  for (const [position, field] of fields.entries())
    if (field.sort === "term" && changes.some(([, value]) => mentions(value, [field])))
      printing.define(field, fieldShown(subject, type, position));
  const parts = changes.map(
    ([position, value]) => `${at(declared, position).name} := ${printing.at(LEVEL.binder, value)}`,
  );
  return atom(`{${printing.at(LEVEL.application, subject)} with ${parts.join(", ")}}`);
}

function literal(printing: Printing, term: Term): Text | undefined {
  const { head, values } = spine(term);
  const declared =
    head.kind === "construct" && isRecord(head.operands[0]) ? declaredFields(head.operands[0]) : undefined;
  if (declared === undefined || declared.slice(values.length).some(({ mode }) => mode !== "proof"))
    return undefined;
  const parts = values.flatMap((value, position) =>
    value.sort === "proof" ? [] : `${at(declared, position).name} := ${printing.at(LEVEL.binder, value)}`,
  );
  return atom(`{${parts.join(", ")}}`);
}

function called(printing: Printing, term: Term): Text | undefined {
  const { head } = spine(term);
  if (head.kind !== "global") return undefined;
  const own = libraryName(head) ?? "";
  const member = membership(term);
  if (member !== undefined) return printing.binary("∈", ...member);
  const absent = own === "not" ? membership(at(term.operands, 1)) : undefined;
  if (absent !== undefined) return printing.binary("∉", ...absent);
  if (!printing.isDotted && !NEW_TYPES.test(own)) return undefined;
  const [subject, ...others] = shownValues(term);
  const [second, ...rest] = others.filter(({ sort }) => sort !== "proof");
  if (subject === undefined) return undefined;
  if (second !== undefined && rest.length === 0 && /^(?:Int\.)?pow$/.test(own))
    return printing.binary("^", subject, second);
  if (second !== undefined && rest.length === 0 && /^(?:(?:Array\.|String\.)?get|Map\.at)$/.test(own))
    return atom(`${subjectText(printing, subject)}[${printing.at(LEVEL.binder, second)}]`);
  if (second !== undefined && /\.(?:le|lt|equal|append)$/.test(own)) return undefined;
  const method = printing.isSource ? undefined : methodName(head, spine(term).values.indexOf(subject));
  if (method === undefined) return undefined;
  const words = [
    `${subjectText(printing, subject)}.${method}`,
    ...others.map((each) => printing.at(LEVEL.atom, each)),
  ];
  return { text: words.join(" "), level: others.length === 0 ? LEVEL.atom : LEVEL.application };
}

/** The `f` of a definition `T.f` that takes a `T` at a position. */
function methodName(head: Term & { kind: "global" }, position: number): string | undefined {
  const { name, statement } = head.global;
  if (libraryName(head) === "size" || libraryName(head) === "length") return name;
  const parameter = telescope("pi", statement).variables[position];
  const type = parameter && expose(baseOf(parameter.type));
  const prefix = type?.kind === "global" && libraryName(type) !== "Int" ? `${type.global.name}.` : undefined;
  return prefix !== undefined && name.startsWith(prefix) && /^[\w']+$/.test(name.slice(prefix.length))
    ? name.slice(prefix.length)
    : undefined;
}
