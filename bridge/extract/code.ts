// The small functional language between terms and TypeScript. It has no ghosts and no proofs.

import { at } from "../term/build.ts";

/** A variable. `uses` is counted during lowering, so that what only proofs needed is left out. */
export interface Name {
  readonly kind: "name";
  readonly text: string;
  readonly type: string;
  uses: number;
}

/** A function that may call itself. */
export interface Routine {
  readonly name: string;
  /** Such as `<A, B>`, or nothing. */
  readonly types: string;
  readonly parameters: readonly Name[];
  readonly result: string;
  body: Code;
  /** Whether it can reach a function from outside, which may call it again. */
  isOpen?: boolean;
}

interface Forms {
  /** A constant or a name from the top of the module. Never a local variable: a twin would not capture it. */
  literal: { text: string };
  operator: { operator: string; operands: readonly Code[] };
  /** A call of a named function. `types` is as in a routine. If it is open, `twin` is given, with the type of the result. */
  call: { callee: Code; types: string; values: readonly Code[]; twin?: { name: () => string; type: string } };
  /** A call of a function value, with nothing for a ghost or a proof. `type` is that of the result. */
  apply: { callee: Code; value: Code | undefined; type: string };
  /** A call of a routine, from its own body or from that of its `local`. */
  recur: { routine: Routine; values: readonly Code[] };
  /** `access` is such as `.head` or `[0]`. */
  field: { subject: Code; access: string };
  record: { tag: string; fields: readonly { name: string; value: Code; isRecursive: boolean }[] };
  array: { items: readonly Code[] };
  arrow: { parameter: Name | undefined; result: string; body: Code };
  if: { condition: Code; yes: Code; no: Code };
  /** What needs statements, where an expression is wanted. */
  block: { type: string; body: Code };
  let: { name: Name; value: Code; body: Code };
  local: { routine: Routine; body: Code };
  switch: { subject: Code; cases: readonly { tag: string; body: Code }[] };
  /** Starts at `initial`, and takes `step` for each `counter` below `limit`. `previous` is the value so far. */
  count: { limit: Code; initial: Code; total: Name; counter: Name; previous: Name; step: Code };
  /** Throws a `RangeError` unless the condition holds. */
  require: { condition: Code; message: string; body: Code };
}

export type Form<Kind extends keyof Forms> = {
  [Each in Kind]: { readonly kind: Each } & Readonly<Forms[Each]>;
}[Kind];
export type Code = Name | Form<keyof Forms>;

export function literal(text: string): Code {
  return { kind: "literal", text };
}

export function operate(operator: string, ...operands: readonly Code[]): Code {
  return { kind: "operator", operator, operands };
}

export function call(callee: Code, values: readonly Code[], types = ""): Code {
  return { kind: "call", callee, types, values };
}

/** Nothing for a ghost or a proof. */
export type Argument = Code | undefined;

export function present(values: readonly Argument[]): Code[] {
  return values.filter((value) => value !== undefined);
}

export function used(code: Code): Code {
  if (code.kind === "name") code.uses++;
  return code;
}

/**
 * `let x = e in x` is `e`, so a call whose result is only unpacked or packed is still a tail call. A value that is not
 * used is not computed: it has no effect, and it would end.
 */
export function declared(names: readonly Name[], values: readonly Code[], body: Code): Code {
  return names.reduceRight((rest, name, position): Code => {
    const value = at(values, position);
    if (rest === name) return value.kind === "block" ? value.body : value;
    return name.uses === 0 ? rest : { kind: "let", name, value, body: rest };
  }, body);
}

/** −n − 1, between an Int and the field of its second constructor. */
export function negative(value: Code): Code {
  return operate("-", operate("-", value), literal("1n"));
}

export function partsOf(code: Code): readonly Code[] {
  switch (code.kind) {
    case "name":
    case "literal":
      return [];
    case "operator":
      return code.operands;
    case "call":
      return [code.callee, ...code.values];
    case "apply":
      return present([code.callee, code.value]);
    case "recur":
      return code.values;
    case "field":
      return [code.subject];
    case "record":
      return code.fields.map(({ value }) => value);
    case "array":
      return code.items;
    case "arrow":
    case "block":
      return [code.body];
    case "if":
      return [code.condition, code.yes, code.no];
    case "let":
      return [code.value, code.body];
    case "local":
      return [code.routine.body, code.body];
    case "switch":
      return [code.subject, ...code.cases.map(({ body }) => body)];
    case "count":
      return [code.limit, code.initial, code.step];
    case "require":
      return [code.condition, code.body];
  }
}

export function somePart(code: Code, test: (part: Code) => boolean): boolean {
  return test(code) || partsOf(code).some((part) => somePart(part, test));
}

export function needsStatements(code: Code): boolean {
  if (code.kind === "if") return needsStatements(code.yes) || needsStatements(code.no);
  return ["let", "local", "switch", "count", "require"].includes(code.kind);
}

/** Text that only TypeScript has. No name and no quoted string can hold the marks around it. */
export function typed(text: string): string {
  return text === "" ? "" : `\uE000${text}\uE001`;
}

export type Language = "TypeScript" | "JavaScript";

export function inLanguage(language: Language, text: string): string {
  return text.replace(/\uE000([^\uE001]*)\uE001/g, language === "TypeScript" ? "$1" : "");
}

/** A string literal that is also safe inside a comment, and in which no character hides or moves another. */
export function quoted(text: string): string {
  const escaped = (character: string): string =>
    character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return JSON.stringify(text).replace(/[\u2028\u2029\p{C}\p{M}\p{DI}]|(?<=\*)\//gu, escaped);
}
