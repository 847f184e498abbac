// The values that the interpreter computes, and how they are compared and shown.

import { showLiteral } from "../syntax/literals.ts";
import { at, telescope } from "../term/build.ts";
import { collectionType } from "../term/dictionaries.ts";
import { libraryName } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { isRecord } from "../term/projections.ts";
import { declaredFields } from "../term/records.ts";
import { expose } from "../term/substitute.ts";
import type { Term, Variable } from "../term/term.ts";
import { type Literal, textType } from "../term/text.ts";
import { type Alternative, alternatives } from "../term/typing.ts";
import { isSame, Moving, type Numeric } from "./stretches.ts";

/**
 * `null` is the unit, and any proof. Numbers of both types are `bigint`s, as are the values of an abstract type.
 * Only under a quantifier that is being decided can a number be `Moving`.
 */
export type Value = Numeric | null | Data | Procedure;

/** Built by a constructor, a pair or an injection. */
export interface Data {
  readonly index: number;
  readonly fields: readonly Value[];
  /** Which fields are ghosts. Refinements speak of them, and equality does not see them. */
  readonly ghosts?: readonly boolean[];
  /** Set in a sample, whose code is then shrunk towards a letter, and not taken for one of the input's numbers. */
  readonly isCharacter?: true;
}

export interface Procedure {
  readonly call: (argument: Value) => Value;
  /** If it is given by cases. */
  readonly table?: Table;
}

/** `given` leaves out ghosts and proofs, which no result can depend on. */
export interface Entry {
  readonly given: readonly Value[];
  readonly result: Value;
}

export interface Table {
  readonly entries: readonly Entry[];
  readonly otherwise: Value;
}

export type Assignment = ReadonlyMap<Variable, Value>;

/** Evaluation cannot tell. */
export class Undecided extends Error {}

const BOOLEANS: readonly Data[] = [0, 1].map((index) => ({ index, fields: [] }));

export function boolean(value: boolean): Data {
  return at(BOOLEANS, value ? 1 : 0);
}

export function data(index: number, declared: readonly Variable[], fields: readonly Value[]): Data {
  const ghosts = declared.map(({ mode }) => mode === "ghost");
  return ghosts.includes(true) ? { index, fields, ghosts } : { index, fields };
}

export function isData(value: Value): value is Data {
  return typeof value === "object" && value !== null && "index" in value;
}

export function isProcedure(value: Value): value is Procedure {
  return typeof value === "object" && value !== null && "call" in value;
}

export function numeric(value: Value): Numeric {
  if (typeof value !== "bigint" && !(value instanceof Moving)) throw new Undecided();
  return value;
}

export function areEqual(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (left instanceof Moving || right instanceof Moving) return isSame(numeric(left), numeric(right));
  if (isProcedure(left)) throw new Undecided();
  if (!isData(left) || !isData(right) || left.index !== right.index) return false;
  return left.fields.every(
    (field, position) => left.ghosts?.[position] || areEqual(field, right.fields[position] ?? null),
  );
}

function fieldsOf(value: Value | undefined): readonly Value[] {
  return value !== undefined && isData(value) ? value.fields : [];
}

export function codeOf(value: Value): number {
  return Number(fieldsOf(fieldsOf(value)[0])[0]);
}

export function literalOf(value: Value, type: Literal["type"]): Literal {
  if (type === "Char") return { type, value: String.fromCharCode(codeOf(value)) };
  const units: string[] = [];
  for (let cell = fieldsOf(fieldsOf(value)[0]); cell.length > 0; cell = fieldsOf(cell[1]))
    units.push(String.fromCharCode(codeOf(at(cell, 0))));
  return { type, value: units.join("") };
}

export type KeyValue = readonly [key: Value, value: Value];

/** Of a set or a map, in the order of the keys. */
export function entriesOf(collection: Value): KeyValue[] {
  return entriesIn(isData(collection) ? (collection.fields[0] ?? null) : null);
}

export function entriesIn(sequence: Value): KeyValue[] {
  const entries: KeyValue[] = [];
  for (let rest = sequence; isData(rest) && rest.index === 1; rest = rest.fields[2] ?? null)
    entries.push([rest.fields[0] ?? null, rest.fields[1] ?? null]);
  return entries;
}

/** The parameters of a function type, through abbreviations, and its result. */
export function signatureOf(type: Term): { parameters: Variable[]; result: Term } {
  const { variables, body } = telescope("pi", expose(type));
  const rest = variables.length === 0 ? { parameters: [], result: type } : signatureOf(body);
  return { parameters: [...variables, ...rest.parameters], result: rest.result };
}

/** A function of a type, with these results, and with one other wherever they say nothing. */
export function tabulated(type: Term, all: readonly Entry[], anyOf: (result: Term) => Value): Value {
  const { parameters, result } = signatureOf(type);
  const matches = (given: readonly Value[], entry: Entry): boolean =>
    entry.given.every((each, position) => areEqual(each, given[position] ?? null));
  const distinct = all.filter((entry) => all.find((other) => matches(entry.given, other)) === entry);
  const otherwise = distinct.length === 0 ? anyOf(result) : at(distinct, distinct.length - 1).result;
  const table = { entries: distinct.filter((entry) => !areEqual(entry.result, otherwise)), otherwise };
  const from = (count: number, given: readonly Value[]): Value => {
    const parameter = parameters[count];
    if (parameter === undefined)
      return (table.entries.find((entry) => matches(given, entry)) ?? { result: otherwise }).result;
    return {
      table,
      call: (argument) => from(count + 1, parameter.mode === "value" ? [...given, argument] : given),
    };
  };
  return from(0, []);
}

/** In source syntax, with `_` for a proof. A subset's value is just its carrier, and an erased value has no ghosts. */
export function showValue(value: Value, type: Term, style: "whole" | "erased" = "whole"): string {
  const known = new Map<Term, readonly Alternative[]>();
  const show = (part: Value, own: Term, isArgument: boolean): string => {
    const enclosed = (text: string): string => (isArgument ? `(${text})` : text);
    if (own.sort === "proposition") return "_";
    if (part === null) return "()";
    if (typeof part === "bigint") return part < 0n ? enclosed(`${part}`) : `${part}`;
    if (isProcedure(part)) return enclosed(showProcedure(part, own));
    if (!isData(part)) return "_";
    const shape = expose(own);
    const text = textType(shape);
    if (text !== undefined) return showLiteral(literalOf(part, text));
    if (libraryName(shape) === "List") {
      const items: string[] = [];
      for (let rest: Value = part; isData(rest) && rest.index === 1; rest = rest.fields[1] ?? null) {
        items.push(show(rest.fields[0] ?? null, at(shape.operands, 0), false));
      }
      return `[${items.join(", ")}]`;
    }
    const collection = collectionType(shape);
    if (collection !== undefined) {
      const items = entriesOf(part).map(([key, content]) => {
        const shown = show(key, collection.key, false);
        return collection.value ? `(${shown}, ${show(content, collection.value, false)})` : shown;
      });
      const former = libraryName(shape);
      return items.length === 0 ? `${former}.empty` : enclosed(`${former}.ofList [${items.join(", ")}]`);
    }
    const shapes = obtain(known, shape, () => alternatives(shape) ?? []);
    const { name, fields } = at(shapes, part.index);
    if (isRecord(shape)) {
      const parts = (declaredFields(shape) ?? []).flatMap(({ mode, name: own }, position) =>
        mode === "proof" || (mode === "ghost" && style === "erased")
          ? []
          : `${own} := ${show(part.fields[position] ?? null, at(fields, position).type, false)}`,
      );
      return `{${parts.join(", ")}}`;
    }
    const isWrapper =
      name === "" && fields.some(({ mode }) => mode === "proof" || (mode === "ghost" && style === "erased"));
    const parts = fields.map(({ mode, type: inner }, position) => {
      const field = part.fields[position] ?? null;
      if (mode === "ghost") return `‖${style === "erased" ? "_" : show(field, inner, false)}‖`;
      return show(field, inner, isWrapper ? isArgument : name !== "");
    });
    if (isWrapper) return at(parts, at(fields, 0).mode === "value" ? 0 : 1);
    if (name === "") return `(${parts.join(", ")})`;
    return parts.length === 0 ? name : enclosed([name, ...parts].join(" "));
  };
  return show(value, type, false);
}

function showProcedure({ table }: Procedure, type: Term): string {
  if (table === undefined) return "<function>";
  const { parameters, result } = signatureOf(type);
  const values = parameters.filter(({ mode }) => mode === "value");
  const nameOf = (each: Variable): string => {
    if (table.entries.length === 0 || each.mode !== "value") return "_";
    return values.length === 1 ? "x" : `x${values.indexOf(each) + 1}`;
  };
  const cases = table.entries.map(({ given, result: own }) => {
    const tests = values.map(
      (each, position) => `${nameOf(each)} = ${showValue(given[position] ?? null, each.type)}`,
    );
    return `if ${tests.join(" ∧ ")} then ${showValue(own, result)} else `;
  });
  return `λ ${parameters.map(nameOf).join(" ")}, ${cases.join("")}${showValue(table.otherwise, result)}`;
}
