// What the reference evaluator computes, read at a λert type: as source text, and against its refinements.
import { entriesOf, literalOf } from "../../../bridge/evaluate/values.ts";
import { eraseTerm, eraseVariable } from "../../../bridge/stlc/erase.ts";
import { evaluate, type Outcome, type Value } from "../../../bridge/stlc/evaluate.ts";
import type { Variable as Erased } from "../../../bridge/stlc/terms.ts";
import { showLiteral } from "../../../bridge/syntax/literals.ts";
import { collectionType } from "../../../bridge/term/dictionaries.ts";
import { isInt, libraryName } from "../../../bridge/term/library.ts";
import { isRecord } from "../../../bridge/term/projections.ts";
import { declaredFields } from "../../../bridge/term/records.ts";
import { expose, mentions } from "../../../bridge/term/substitute.ts";
import type { Term, Variable } from "../../../bridge/term/term.ts";
import { textType } from "../../../bridge/term/text.ts";
import { alternatives } from "../../../bridge/term/typing.ts";

type Values = ReadonlyMap<Erased, Value>;

const EXHAUSTED = Symbol("exhausted");

/** Evaluates a term's erasure. Nothing if that takes more than so many steps. */
export function run(term: Term, steps = 1_000_000, free: Values = new Map()): Outcome | undefined {
  let left = steps;
  const tick = () => {
    if (left-- === 0) throw EXHAUSTED;
  };
  try {
    return evaluate(eraseTerm(term), tick, free);
  } catch (error) {
    if (error === EXHAUSTED) return undefined;
    throw error;
  }
}

/**
 * In source syntax. A subset's value is shown as its carrier, and a union's as its second part.
 * A constructor's proof is `_`, and its ghost `‖_‖`.
 */
export function showResult(value: Value, type: Term, isArgument = false): string {
  const enclosed = (text: string) => (isArgument ? `(${text})` : text);
  const shape = expose(type);
  if (shape.sort === "proposition") return "_";
  if (shape.kind === "pi") return enclosed("<function>");
  if (shape.kind === "sigma") {
    const [bound, body] = shape.operands;
    if (body.sort === "proposition") return showResult(value, bound.type, isArgument);
    if (bound.mode === "ghost") return showResult(value, body, isArgument);
    return `(${showResult(value.fields[0], bound.type)}, ${showResult(value.fields[1], body)})`;
  }
  if (value === null) return "()";
  if (typeof value === "bigint") return `${value}`;
  if (isInt(shape)) return value.index === 0 ? `${value.fields[0]}` : enclosed(`${-value.fields[0] - 1n}`);
  if (libraryName(shape) === "List") {
    const items = [];
    for (let rest = value; rest.index === 1; rest = rest.fields[1])
      items.push(showResult(rest.fields[0], shape.operands[0]));
    return `[${items.join(", ")}]`;
  }
  const text = textType(shape);
  if (text !== undefined) return showLiteral(literalOf(value, text));
  const collection = collectionType(shape);
  if (collection !== undefined) {
    const items = entriesOf(value).map(([key, content]) =>
      collection.value
        ? `(${showResult(key, collection.key)}, ${showResult(content, collection.value)})`
        : showResult(key, collection.key),
    );
    const former = libraryName(shape);
    return items.length === 0 ? `${former}.empty` : enclosed(`${former}.ofList [${items.join(", ")}]`);
  }
  const { name, fields } = alternatives(shape)[value.index];
  if (isRecord(shape)) {
    const parts = declaredFields(shape).flatMap((field, position) =>
      field.mode === "value"
        ? `${field.name} := ${showResult(value.fields[position], fields[position].type)}`
        : [],
    );
    return `{${parts.join(", ")}}`;
  }
  const parts = fields.map((field, position) =>
    field.mode === "ghost" ? "‖_‖" : showResult(value.fields[position], field.type, true),
  );
  return parts.length === 0 ? name : enclosed([name, ...parts].join(" "));
}

/** Nothing if evaluation cannot tell. */
export type Truth = boolean | undefined;

/** A union's witness is erased, so it is looked for among the numbers below this. */
const WITNESSES = 24;

function all(truths: readonly Truth[]): Truth {
  return truths.includes(false) ? false : truths.includes(undefined) ? undefined : true;
}

function negation(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

function assign(values: Values, variable: Variable, value: Value): Values {
  return new Map(values).set(eraseVariable(variable), value);
}

/** Whether a value is in the set that a type denotes. It counts in `tally` the equations that it decides. */
export function satisfies(
  value: Value,
  type: Term,
  tally = { equations: 0 },
  values: Values = new Map(),
): Truth {
  const shape = expose(type);
  if (shape.sort === "proposition") return holds(shape, tally, values);
  switch (shape.kind) {
    case "unitType":
      return value === null;
    case "natType":
      return typeof value === "bigint" && value >= 0n;
    case "pi":
      return undefined;
    case "sigma": {
      const [bound, body] = shape.operands;
      const second = (first: Value, own: Value) => satisfies(own, body, tally, assign(values, bound, first));
      if (bound.mode === "value") {
        const [first, own] = body.sort === "proposition" ? [value, null] : value.fields;
        return all([satisfies(first, bound.type, tally, values), second(first, own)]);
      }
      if (!mentions(body, [bound])) return satisfies(value, body, tally, values);
      if (expose(bound.type).kind !== "natType") return undefined;
      return (
        Array.from({ length: WITNESSES }).some((_, witness) => second(BigInt(witness), value)) || undefined
      );
    }
    default: {
      const { fields } = alternatives(shape)[value.index];
      const ghosts = fields.filter(({ mode }) => mode === "ghost");
      const inner = fields.reduce(
        (outer, field, position) => assign(outer, field, value.fields[position]),
        values,
      );
      return all(
        fields.map((field, position) => {
          if (field.mode === "ghost") return true;
          return mentions(field.type, ghosts)
            ? undefined
            : satisfies(value.fields[position], field.type, tally, inner);
        }),
      );
    }
  }
}

function holds(proposition: Term, tally: { equations: number }, values: Values): Truth {
  const shape = expose(proposition);
  const part = (inner: Term) => holds(inner, tally, values);
  switch (shape.kind) {
    case "equal": {
      const [type, ...sides] = shape.operands;
      const [left, right] = sides.map((side) => run(side, undefined, values));
      if (left?.kind !== "value" || right?.kind !== "value") return undefined;
      const [one, other] = [left, right].map(({ value }) => showResult(value, type));
      if (one.includes("<function>")) return undefined;
      tally.equations++;
      return one === other;
    }
    case "sum":
      return negation(all(shape.operands.map((side) => negation(part(side)))));
    case "pi":
    case "sigma": {
      const [bound, body] = shape.operands;
      if (bound.mode !== "proof") return undefined;
      const first = part(bound.type);
      if (first === false) return shape.kind === "pi";
      return shape.kind === "pi" ? negation(all([first, negation(part(body))])) : all([first, part(body)]);
    }
    default:
      return shape.kind === "truth";
  }
}
