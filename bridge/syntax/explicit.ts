// Prints terms and proofs in full, as source that elaborates to the same thing. What a term shares is named once,
// by `have` or `let alias`, as far out as its variables allow. So the text is linear in the size of the DAG.

import { at, spine, telescope } from "../term/build.ts";
import { libraryName } from "../term/library.ts";
import { asProjection, asUpdate } from "../term/projections.ts";
import { booleanValue, numeralValue } from "../term/recognise.ts";
import { asSubset } from "../term/subsets.ts";
import { expose, mentions } from "../term/substitute.ts";
import {
  type Binding,
  type Compound,
  type Global,
  isBinding,
  type Term,
  type Variable,
} from "../term/term.ts";
import { literalValue } from "../term/text.ts";
import { alternatives } from "../term/typing.ts";
import { FIXITIES, LEVEL } from "./expressions.ts";
import { showLiteral } from "./literals.ts";
import type { Operator } from "./tree.ts";

/** How things are called where the text will stand. */
export interface Spelling {
  /** Of a declaration, or of one of its constructors. */
  global(global: Global, constructorIndex?: number): string;
  builtin(name: string): string;
  /** A name for a variable, from the one that it had. Nothing if that would hide something. */
  local(wanted: string): string | undefined;
  /** The names of a datatype's fields, if it is to be shown as a record. */
  fields?(global: Global): readonly string[] | undefined;
  /** For reading only: proofs are `_`, and type arguments are left out. */
  readonly isBrief: boolean;
}

interface Text {
  readonly text: string;
  readonly level: number;
  /** A bit for each scope whose variables are in it. */
  readonly scopes: bigint;
}

interface Scope {
  readonly names: string[];
  readonly lines: { readonly isProof: boolean; readonly text: string }[];
  readonly remembered: Term[];
}

/** A shared part that is no longer than this is repeated, and a proof that is longer than `LONG` is named anyway. */
const [SHORT, LONG] = [24, 90];

// biome-ignore format: a table
const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["add", "+"], ["sub", "-"], ["mul", "*"], ["div", "/"], ["mod", "%"], ["le", "≤"], ["lt", "<"],
]);

// biome-ignore format: a table
const AXIOMS: Readonly<Partial<Record<Term["kind"], string>>> = {
  rfl: "rfl", subst: "subst", uniq: "uniq", discr: "discr", beta: "β_at", unfold: "unfold", lem: "lem",
  etaTy: "η_ty", irTy: "ir_ty", irPr: "ir_pr", etaIr: "η_ir", etaPr: "η_pr", natType: "Nat", unitType: "Unit", succ: "succ",
};

export class ExplicitPrinter {
  readonly #spelling: Spelling;
  readonly #scopes: Scope[] = [];
  readonly #texts = new Map<Term, Text>();
  readonly #taken = new Set<string>();
  readonly #counters = new Map<string, number>();
  readonly #uses = new Map<Term, number>();
  /** The scopes of the parts printed since the node at hand was begun. */
  #seen = 0n;

  constructor(spelling: Spelling) {
    this.#spelling = spelling;
  }

  /** Brings variables into scope for what `body` prints. It is given their names. */
  given<Result>(variables: readonly Variable[], body: (names: readonly string[]) => Result): Result {
    const scope = this.#enter(variables);
    const result = body([...scope.names]);
    this.#leave();
    return result;
  }

  /** Like `given`, for the fields of a record. One whose name would hide something is `.name` in the later ones. */
  givenField<Result>(field: Variable, name: string, body: () => Result): Result {
    return this.given([field], ([own]) => {
      const { level = LEVEL.atom, scopes = 0n } = this.#texts.get(field) ?? {};
      if (own !== name) this.#texts.set(field, { text: `(.${name})`, level, scopes });
      return body();
    });
  }

  /** A term whose free variables are given. With `isChecked`, its outermost λs need no types. */
  print(term: Term, isChecked = false): string {
    const { variables, body } = isChecked ? telescope("lambda", term) : { variables: [], body: term };
    this.#uses.clear();
    this.#count(body);
    this.#outermost = this.#scopes.length;
    const [names, text] = this.#under(variables, body);
    return variables.length === 0 ? text : `λ ${names.join(" ")}, ${text}`;
  }

  /** Nothing is named further out than this scope. */
  #outermost = 0;

  #count(term: Term): void {
    const count = this.#uses.get(term) ?? 0;
    this.#uses.set(term, count + 1);
    if (count > 0 || (this.#spelling.isBrief && term.sort === "proof")) return;
    for (const part of isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands)
      this.#count(part);
  }

  #fresh(wanted: string): string {
    let name = this.#spelling.local(wanted);
    const base = name === undefined ? "x" : wanted;
    while (name === undefined || this.#taken.has(name)) {
      const count = (this.#counters.get(base) ?? 0) + 1;
      this.#counters.set(base, count);
      name = this.#spelling.local(`${base}${count}`);
    }
    this.#taken.add(name);
    return name;
  }

  #enter(variables: readonly Variable[]): Scope {
    const names = variables.map(({ name, mode }) => this.#fresh(name || (mode === "proof" ? "h" : "x")));
    const scopes = 1n << BigInt(this.#scopes.length);
    for (const [position, each] of variables.entries())
      this.#texts.set(each, { text: at(names, position), level: LEVEL.atom, scopes });
    const scope = { names, lines: [], remembered: [...variables] };
    this.#scopes.push(scope);
    return scope;
  }

  #leave(): void {
    const { names, remembered } = at(this.#scopes, this.#scopes.length - 1);
    this.#scopes.pop();
    for (const name of names) this.#taken.delete(name);
    for (const term of remembered) this.#texts.delete(term);
    this.#seen &= (1n << BigInt(this.#scopes.length)) - 1n;
  }

  /** The names of some variables, and a body under them, after the parts that it shares. */
  #under(variables: readonly Variable[], body: Term): [names: string[], text: string] {
    const { names, lines } = this.#enter(variables);
    const text = this.#at(LEVEL.binder, body, true);
    const margin = `\n${"  ".repeat(Math.min(this.#scopes.length - this.#outermost, 12))}`;
    this.#leave();
    const steps = lines.map(
      (line) => `${line.isProof && body.sort === "proof" ? "have" : "let alias"} ${line.text} in`,
    );
    return [names.slice(0, variables.length), steps.length === 0 ? text : ["", ...steps, text].join(margin)];
  }

  #at(level: number, term: Term, isBody = false): string {
    const shown = this.#texts.get(term) ?? this.#remember(term, isBody);
    this.#seen |= shown.scopes;
    return shown.level < level ? `(${shown.text})` : shown.text;
  }

  #remember(term: Term, isBody: boolean): Text {
    const outer = this.#seen;
    this.#seen = 0n;
    const [text, level] = this.#form(term);
    let shown: Text = { text, level, scopes: this.#seen };
    this.#seen = outer;
    const home = at(this.#scopes, Math.max(this.#outermost, shown.scopes.toString(2).length - 1));
    const isShared = (this.#uses.get(term) ?? 0) > 1 && text.length > SHORT;
    const isLong = term.sort === "proof" && !isBody && text.length > LONG;
    if ((isShared || isLong) && term.kind !== "bind" && term.kind !== "ghost") {
      const name = this.#fresh({ proof: "p", term: "t", type: "T", proposition: "P", ghost: "" }[term.sort]);
      const annotation =
        term.sort === "type" || term.sort === "proposition" ? ` : ${this.#spelling.builtin("Type")}` : "";
      home.names.push(name);
      home.lines.push({ isProof: term.sort === "proof", text: `${name}${annotation} := ${text}` });
      shown = { text: name, level: LEVEL.atom, scopes: shown.scopes };
    } else if (level !== LEVEL.atom || text.length > SHORT) {
      return shown;
    }
    this.#texts.set(term, shown);
    home.remembered.push(term);
    return shown;
  }

  #form(term: Term): readonly [text: string, level: number] {
    const spelling = this.#spelling;
    const loose = (part: Term): string => this.#at(LEVEL.binder, part);
    const annotated = (text: string): string => `(${text} : ${loose(at(term.operands, 0))})`;
    if (term.sort === "proof" && spelling.isBrief && term.kind !== "bind") return ["_", LEVEL.atom];
    const numeral = numeralValue(term);
    if (numeral !== undefined) return [`${numeral}`, LEVEL.atom];
    const literal = literalValue(term);
    if (literal !== undefined) return [showLiteral(literal), LEVEL.atom];
    const record = this.#record(term);
    if (record !== undefined) return [record, LEVEL.atom];
    switch (term.kind) {
      case "global":
      case "construct":
      case "apply":
        return this.#application(term);
      case "use":
        return this.#applied(this.#at(LEVEL.application, term.operands[0]), term.operands.slice(1));
      case "ghost":
        return [`‖${this.#at(LEVEL.atom, term.operands[0])}‖`, LEVEL.atom];
      case "bind": {
        const [[name], body] = this.#under([term.operands[0]], term.operands[1]);
        return [term.sort === "proof" ? `(${name} ↦ ${body})` : `[${name} ↦ ${body}]`, LEVEL.atom];
      }
      case "lambda":
      case "pi":
      case "sigma":
        return this.#binder(term);
      case "sum":
        if (term.sort !== "type") return this.#binary("∨", ...term.operands);
        return [term.operands.map((side) => this.#at(LEVEL.application, side)).join(" + "), LEVEL.sum];
      case "equal": {
        const [, left, right] = term.operands;
        const { head, values } = spine(left);
        const operator = values.length === 2 && booleanValue(right) ? operatorOf(head) : undefined;
        return operator === undefined
          ? this.#binary("=", left, right)
          : this.#binary(operator, at(values, 0), at(values, 1));
      }
      case "pair":
        return [annotated(bracketed(term.operands[0], term.operands.slice(1).map(loose))), LEVEL.atom];
      case "inl":
      case "inr":
      case "absurd":
        return [annotated(this.#applied(spelling.builtin(term.kind), [term.operands[1]])[0]), LEVEL.atom];
      case "cases":
      case "natrec":
        return [this.#cases(term), LEVEL.application];
      default: {
        const constant = { truth: "⊤", falsity: "⊥", unit: "()", trivial: "⟨⟩" }[term.kind as string];
        const operands =
          term.kind === "irTy" || term.kind === "irPr" ? term.operands.slice(1) : term.operands;
        return this.#applied(constant ?? spelling.builtin(AXIOMS[term.kind] ?? term.kind), operands);
      }
    }
  }

  /** `e.f`, `{f := e}` or `{e with f := e}`. The field is the one that the term reads, whatever it calls its variables. */
  #record(term: Term): string | undefined {
    const namesOf = (type: Term | undefined): readonly string[] | undefined => {
      const shape = type && expose(type);
      return shape?.kind === "global" ? this.#spelling.fields?.(shape.global) : undefined;
    };
    const assigned = (names: readonly string[], values: readonly (readonly [number, Term])[]): string =>
      values
        .map(([position, value]) => `${at(names, position)} := ${this.#at(LEVEL.binder, value)}`)
        .join(", ");
    if (this.#spelling.fields === undefined || term.sort !== "term") return undefined;
    const [projection, update] = [asProjection(term), asUpdate(term)];
    const { head, values } = spine(term);
    const names = namesOf(
      (projection ?? update)?.type ?? (head.kind === "construct" ? head.operands[0] : undefined),
    );
    if (names === undefined) return undefined;
    if (projection !== undefined) {
      const { subject, position } = projection;
      // After the name of a declaration, `.f` would read as a longer name.
      const text = this.#at(LEVEL.atom, subject);
      const isBare = subject.kind === "variable" || text.endsWith(")") || asProjection(subject) !== undefined;
      return `${isBare ? text : `(${text})`}.${at(names, position)}`;
    }
    if (update !== undefined) {
      if (update.changes.some(([, value]) => isShownIn(value, update.fields))) return undefined;
      return `{${this.#at(LEVEL.application, update.subject)} with ${assigned(names, update.changes)}}`;
    }
    const given = [...values.entries()].filter(([, value]) => value.sort !== "proof");
    if (values.length !== names.length) return undefined;
    return `({${assigned(names, given)}} : ${this.#at(LEVEL.binder, at(head.operands, 0))})`;
  }

  #applied(head: string, values: readonly Term[]): readonly [string, number] {
    const words = [head, ...values.map((value) => this.#at(LEVEL.atom, value))];
    return [words.join(" "), values.length === 0 ? LEVEL.atom : LEVEL.application];
  }

  #binary(operator: Operator, left: Term, right: Term): readonly [string, number] {
    const { level, associates } = FIXITIES[operator];
    const first = this.#at(associates === "left" ? level : level + 1, left);
    return [`${first} ${operator} ${this.#at(associates === "right" ? level : level + 1, right)}`, level];
  }

  #application(term: Term): readonly [string, number] {
    const { head, values } = spine(term);
    const operator = values.length === 2 ? operatorOf(head) : undefined;
    if (operator !== undefined) return this.#binary(operator, at(values, 0), at(values, 1));
    const use = head.kind === "construct" ? expose(head.operands[0]) : head;
    if (use.kind !== "global") return this.#applied(this.#at(LEVEL.atom, head), values);
    const name = this.#spelling.global(use.global, head.kind === "construct" ? head.index : undefined);
    if (head.sort === "type" || head.sort === "proposition") return this.#applied(name, use.operands);
    if (use.operands.length === 0 || this.#spelling.isBrief) return this.#applied(name, values);
    return this.#applied(`@${name}`, [...use.operands, ...values]);
  }

  #binder({ kind, operands: [bound, body], sort }: Binding): readonly [string, number] {
    const { mode } = bound;
    const isSubset = kind === "sigma" && mode === "value" && body.sort !== "type";
    const arrow = mode === "proof" ? "⇒" : "→";
    if (kind !== "lambda" && mode !== "ghost" && !isSubset && !mentions(body, [bound])) {
      if (body.kind === "falsity" && kind === "pi")
        return [`¬${this.#at(LEVEL.application, bound.type)}`, LEVEL.not];
      if (kind === "pi") return this.#binary(arrow, bound.type, body);
      if (sort === "proposition") return this.#binary("∧", bound.type, body);
    }
    const type = this.#at(kind === "lambda" && mode === "ghost" ? LEVEL.atom : LEVEL.binder, bound.type);
    const [[name], rest] = this.#under([bound], body);
    if (kind === "lambda")
      return [`λ ${mode === "ghost" ? `‖${name}: ${type}‖` : `(${name}: ${type})`}, ${rest}`, LEVEL.binder];
    if (mode === "ghost") return [`${kind === "pi" ? "∀" : "∃"} (${name}: ${type}), ${rest}`, LEVEL.binder];
    if (kind === "pi") return [`(${name}: ${type}) ${arrow} ${rest}`, LEVEL.binder];
    if (isSubset) return [`{${name}: ${type} | ${rest}}`, LEVEL.atom];
    return [`(${name}: ${type}) ${mode === "proof" ? "∧" : "×"} (${rest})`, LEVEL.binder];
  }

  #cases({ kind, operands: [motive, scrutinee, ...branches] }: Compound<"cases" | "natrec">): string {
    const type = expose(at(telescope("bind", motive).variables, 0).type);
    const [head] = this.#applied(this.#spelling.builtin(kind), [motive, scrutinee]);
    const arms = (alternatives(type) ?? []).map(({ name, fields }, index) => {
      const { variables, body } = telescope("bind", at(branches, index));
      const [names, text] = this.#under(variables, body);
      const own = names.slice(0, fields.length);
      const word =
        type.kind === "global" && this.#spelling.isBrief ? this.#spelling.global(type.global, index) : name;
      const pattern = name === "" ? bracketed(type, own) : [word, ...own].join(" ");
      return kind === "natrec" && index === 0
        ? `(${text})`
        : `(${[pattern, ...names.slice(fields.length)].join(", ")} ↦ ${text})`;
    });
    return [head, ...arms].join(" ");
  }
}

/** Whether one of some variables stands in a term outside its proofs. */
function isShownIn(term: Term, variables: readonly Variable[], seen = new Set<Term>()): boolean {
  if (term.sort === "proof" || seen.has(term) || !mentions(term, variables)) return false;
  seen.add(term);
  const parts = isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands;
  return term.kind === "variable" || parts.some((part) => isShownIn(part, variables, seen));
}

/** Round brackets at a subset of pairs would be read as the pair that it holds. */
function bracketed(type: Term, parts: readonly string[]): string {
  return asSubset(type) === undefined ? `(${parts.join(", ")})` : `{${parts.join(", ")}}`;
}

function operatorOf(head: Term): Operator | undefined {
  return OPERATORS.get(libraryName(head)?.replace(/^Int\./, "") ?? "");
}
