// Prints terms in the user's notation. What the elaborator would supply is left out: coercions, the proofs that a
// call takes last, and those that have no name.

import { applyAll, at, bare, spine, telescope } from "../term/build.ts";
import { asMatch, type Case } from "../term/cases.ts";
import { same } from "../term/compare.ts";
import { isDictionary, isDictionaryType } from "../term/dictionaries.ts";
import { libraryName } from "../term/library.ts";
import { DERIVED_EQUALITY } from "../term/names.ts";
import { booleanValue, integerValue, numeralValue } from "../term/recognise.ts";
import { contains, expose, freeVariables, mentions } from "../term/substitute.ts";
import {
  type Binding,
  type Compound,
  type GlobalUse,
  isBinding,
  type Term,
  type Variable,
} from "../term/term.ts";
import { literalValue } from "../term/text.ts";
import { alternatives, constructorName } from "../term/typing.ts";
import { FIXITIES, LEVEL } from "./expressions.ts";
import { uncoerced } from "./inserted.ts";
import { showAbridged } from "./literals.ts";
import { membership, type Printing, shownValues, sugared, type Text, updated } from "./sugar.ts";
import type { Operator } from "./tree.ts";

/** A DAG can stand for a tree of any size, so one term shows no more nodes than this. */
const MOST_NODES = 600;
/** For a variable that the source does not name. */
const LETTERS = ["x", "y", "z", "u", "v", "w"];

// biome-ignore format: one line for each family
const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ["add", "+"], ["sub", "-"], ["mul", "*"], ["div", "/"], ["mod", "%"],
  ["le", "≤"], ["lt", "<"], ["Greater", ">"], ["GreaterOrEqual", "≥"],
  ["Nat.equal", "="], ["Bool.equal", "="], ["equal", "="], ["and", "∧"], ["or", "∨"], ["append", "++"],
]);

/** The library's operators on other types are named like those on Nat and on lists, after the type. */
function operatorOf(head: Term): Operator | undefined {
  if (head.kind === "global" && head.global.name.startsWith(DERIVED_EQUALITY)) return "=";
  return OPERATORS.get(libraryName(head)?.replace(/^(?:Int|Char|String|Array|Eq|Ord)\./, "") ?? "");
}

function atom(text: string): Text {
  return { text, level: LEVEL.atom };
}

interface Options {
  /** Whether every variable is shown as `_`, as in a pattern. */
  readonly blanks?: boolean;
  /** How to write a declaration or a constructor, whose plain name may be hidden where the text is to stand. */
  readonly spell?: (name: string, head: Term) => string;
}

/** Prints the terms of one message, giving each variable one name and no two variables the same. */
export class Printer {
  readonly #names = new Map<Variable, string>();
  readonly #holders = new Map<string, Variable>();
  readonly #meanings = new Map<Variable, Term>();
  readonly #blanks: boolean;
  readonly #spell: (name: string, head: Term) => string;
  readonly #printing: Printing;
  #budget = 0;

  constructor({ blanks = false, spell }: Options = {}) {
    this.#blanks = blanks;
    this.#spell = spell ?? ((name) => name);
    this.#printing = {
      at: (level, term) => this.#at(level, term),
      binary: (...parts) => this.#binary(...parts),
      under: (...parts) => this.#under(...parts),
      define: (...parts) => this.define(...parts),
      isDotted: false,
      isSource: spell !== undefined,
    };
  }

  name(variable: Variable): string {
    if (this.#blanks) return "_";
    const known = this.#names.get(variable);
    if (known !== undefined) return known;
    const base = variable.name === "" ? (variable.mode === "proof" ? "h" : "x") : variable.name;
    const choices = base === "x" && variable.name === "" ? LETTERS : [base, `${base}'`, `${base}''`];
    let name = choices.find((each) => !this.#holders.has(each));
    for (let count = 4; name === undefined; count++)
      if (!this.#holders.has(`${base}${count}`)) name = `${base}${count}`;
    this.call(variable, name);
    return name;
  }

  call(variable: Variable, name: string): void {
    this.#printing.isDotted ||= variable.isDotted;
    this.#names.set(variable, name);
    this.#holders.set(name, variable);
  }

  knows(variable: Variable): boolean {
    return this.#names.has(variable);
  }

  /** Shows a term wherever a variable stands. */
  define(variable: Variable, meaning: Term): void {
    this.#meanings.set(variable, meaning);
  }

  print(term: Term): string {
    // A free variable has the first claim on its name.
    for (const each of freeVariables(term)) if (each.name !== "" && mentions(term, [each])) this.name(each);
    this.#budget = MOST_NODES;
    return this.#at(LEVEL.binder, term);
  }

  #at(level: number, term: Term): string {
    const shown = this.#budget-- > 0 ? this.#text(term) : atom("…");
    return shown.level < level ? `(${shown.text})` : shown.text;
  }

  #text(term: Term): Text {
    if (term.sort === "proof")
      return atom(term.kind === "variable" && term.name !== "" ? this.name(term) : "_");
    const update = updated(this.#printing, term);
    if (update !== undefined) return update;
    const plain = term.kind === "variable" ? (this.#meanings.get(term) ?? term) : uncoerced(term);
    if (plain !== term) return this.#text(plain);
    const numeral = numeralValue(term) ?? integerValue(term);
    if (numeral !== undefined && numeral >= 0n) return atom(`${numeral}`);
    const literal = literalValue(term);
    if (literal !== undefined) return atom(showAbridged(literal));
    if (isBinding(term) && isDictionaryType(term.operands[0].type)) return this.#text(term.operands[1]);
    const sugar = sugared(this.#printing, term);
    if (sugar !== undefined) return sugar;
    const show = (part: Term): string => this.#at(LEVEL.binder, part);
    switch (term.kind) {
      case "variable":
        return atom(this.name(term));
      case "unknown":
        return term.solution === undefined ? atom("?") : this.#text(term.solution);
      case "global":
        return this.#global(term);
      case "construct":
        return atom(
          isListConstructor(term) && term.index === 0
            ? "[]"
            : this.#spell(constructorName(term.operands[0], term.index), term),
        );
      case "succ":
        return atom(this.#spell("succ", term));
      case "apply":
        return this.#application(term);
      case "pi":
      case "sigma":
        return this.#former(term);
      case "lambda":
        return this.#binder("λ", term);
      case "ghost":
        return atom(`‖${show(term.operands[0])}‖`);
      case "sum":
        return term.sort === "type"
          ? this.#typeOperator("+", LEVEL.sum, this.#at(LEVEL.sum + 1, term.operands[0]), term.operands[1])
          : this.#binary("∨", ...term.operands);
      case "equal":
        return this.#equation(term.operands[1], term.operands[2]);
      case "pair": {
        const parts = `${show(term.operands[1])}, ${show(term.operands[2])}`;
        return atom(`(${parts})`);
      }
      case "inl":
      case "inr":
      case "absurd":
        return this.#applied(term.kind, [term.operands[1]]);
      case "cases":
      case "natrec":
        return this.#cases(term);
      default:
        return atom(CONSTANTS[term.kind] ?? "_");
    }
  }

  #binary(operator: Operator, left: Term, right: Term): Text {
    const { level, associates } = FIXITIES[operator];
    const first = this.#at(associates === "left" ? level : level + 1, left);
    return {
      text: `${first} ${operator} ${this.#at(associates === "right" ? level : level + 1, right)}`,
      level,
    };
  }

  #typeOperator(operator: string, level: number, left: string, right: Term): Text {
    return { text: `${left} ${operator} ${this.#at(level, right)}`, level };
  }

  #not(operand: Term): Text {
    return { text: `¬${this.#at(LEVEL.application, operand)}`, level: LEVEL.not };
  }

  #applied(head: string, values: readonly Term[]): Text {
    if (values.length === 0) return atom(head);
    const shown = values.slice(0, MOST_NODES).map((value) => this.#at(LEVEL.atom, value));
    return { text: [head, ...shown].join(" "), level: LEVEL.application };
  }

  #global(term: GlobalUse): Text {
    const [{ global }, operands] = [term, term.operands.filter((each) => !isDictionary(each))];
    const [operator, sides] = [operatorOf(term), operands.filter(({ sort }) => sort === "term")];
    if (operator !== undefined && sides.length === 2)
      return this.#binary(operator, at(sides, 0), at(sides, 1));
    const own = global.captured === undefined ? global.name : global.name.replace(/^.*#\d+\./, "");
    const name = libraryName(term)?.replace(/^(?:Int|Ord)\.(?=min$|max$)/, "") ?? own;
    return this.#applied(this.#spell(name, term), global.kind === "definition" ? [] : operands);
  }

  #equation(left: Term, right: Term): Text {
    const value = booleanValue(right);
    const isOperator = operatorOf(spine(left).head) !== undefined;
    const absent = value === false ? membership(left) : undefined;
    if (absent !== undefined) return this.#binary("∉", ...absent);
    if (value === true && booleanValue(left) === undefined) return this.#text(left);
    return value === false && isOperator ? this.#not(left) : this.#binary("=", left, right);
  }

  #application(term: Compound<"apply">): Text {
    const { head, values: all } = spine(term);
    const values = all.filter((each) => !isDictionary(each));
    const name = libraryName(head) ?? "";
    const operator = operatorOf(head);
    if (operator !== undefined && values.length === 2)
      return this.#binary(operator, at(values, 0), at(values, 1));
    if (name === "Int.neg" && values.length === 1) {
      return { text: `-${this.#at(LEVEL.application, at(values, 0))}`, level: LEVEL.negation };
    }
    if (isListConstructor(head) && values.length === 2) return this.#list(term);
    if (name === "not" && values.length === 1) return this.#not(at(values, 0));
    if (name === "ite" && values.length === 3) {
      const [test, whenTrue, whenFalse] = [at(values, 0), uncoerced(at(values, 1)), uncoerced(at(values, 2))];
      if (booleanValue(whenFalse) === false) return this.#binary("∧", test, whenTrue);
      if (booleanValue(whenTrue) === true) return this.#binary("∨", test, whenFalse);
      const [condition, yes, no] = values.map((value, position) =>
        this.#at(LEVEL.binder, position === 0 ? value : telescope("lambda", value, 1).body),
      );
      return { text: `if ${condition} then ${yes} else ${no}`, level: LEVEL.binder };
    }
    if (head.kind === "lambda" && head.operands[0].mode !== "proof" && values.length === 1) {
      const [bound, body] = head.operands;
      const value = this.#at(LEVEL.binder, bare(at(values, 0)));
      const text = this.#under(
        [bound],
        body,
        ([own]) => `let ${own} = ${value} in ${this.#at(LEVEL.binder, body)}`,
      );
      return { text, level: LEVEL.binder };
    }
    return this.#applied(this.#at(LEVEL.application, head), shownValues(term));
  }

  #list(list: Term): Text {
    const items: Term[] = [];
    let rest = spine(list);
    for (; isListConstructor(rest.head) && rest.values.length === 2; rest = spine(at(rest.values, 1))) {
      items.push(at(rest.values, 0));
    }
    const isWhole = isListConstructor(rest.head);
    const shown = items
      .slice(0, MOST_NODES)
      .map((item) => this.#at(isWhole ? LEVEL.binder : LEVEL.sum, item));
    if (isWhole) return atom(`[${shown.join(", ")}]`);
    return {
      text: [...shown, this.#at(LEVEL.list, applyAll(rest.head, rest.values))].join(" :: "),
      level: LEVEL.list,
    };
  }

  /** Prints under a binder, which may take the name of a variable that its `scope` does not mention. */
  #under(variables: readonly Variable[], scope: Term, body: (names: string[]) => string): string {
    const outer = variables.map((bound) => [this.#names.get(bound), this.#holders.get(bound.name)] as const);
    const names = variables.map((bound) => {
      const holder = this.#holders.get(bound.name);
      if (bound.name === "" && !mentions(scope, [bound])) return "_";
      if (this.#names.has(bound)) return this.name(bound);
      if (holder !== undefined && !variables.includes(holder) && !mentions(scope, [holder]))
        this.call(bound, bound.name);
      return this.name(bound);
    });
    const text = body(names);
    for (const [position, bound] of variables.entries()) {
      const [name, holder] = at(outer, position);
      if (name !== undefined) continue;
      if (this.#holders.get(at(names, position)) === bound) this.#holders.delete(at(names, position));
      this.#names.delete(bound);
      if (holder !== undefined) this.#holders.set(bound.name, holder);
    }
    return text;
  }

  /** Neighbouring variables of one type share a `∀` or an `∃`. */
  #binder(symbol: string, whole: Binding): Text {
    const [bound] = whole.operands;
    const isInferred = symbol === "λ" && !bound.isAnnotated && bound.type.kind === "sigma";
    const type = isInferred ? "" : `: ${this.#at(LEVEL.binder, bound.type)}`;
    const bar = symbol === "λ" && bound.mode === "ghost" ? "‖" : "";
    const { variables: all } = telescope(whole.kind, whole, symbol === "λ" ? 1 : undefined);
    const other = all.findIndex(
      (each) => each !== bound && (each.mode !== bound.mode || each.type !== bound.type),
    );
    const { variables, body } = telescope(whole.kind, whole, other < 0 ? all.length : other);
    const text = this.#under(
      variables,
      body,
      (names) => `${symbol} ${bar}${names.join(" ")}${type}${bar}, ${this.#at(LEVEL.binder, body)}`,
    );
    return { text, level: LEVEL.binder };
  }

  #former(term: Compound<"pi" | "sigma">): Text {
    const [bound, body] = term.operands;
    const domain = bound.type;
    const cases = asMatch(term);
    if (cases !== undefined) return this.#stated(cases);
    if (bound.mode === "ghost") return this.#binder(term.kind === "pi" ? "∀" : "∃", term);
    if (term.kind === "sigma" && bound.mode === "value" && body.sort === "proposition") {
      const type = this.#at(LEVEL.binder, domain);
      return atom(
        this.#under([bound], body, ([name]) => `{${name}: ${type} | ${this.#at(LEVEL.binder, body)}}`),
      );
    }
    if (term.kind === "pi" && body.kind === "falsity") {
      const isEquation = domain.kind === "equal" && booleanValue(domain.operands[2]) === undefined;
      return isEquation ? this.#binary("≠", domain.operands[1], domain.operands[2]) : this.#not(domain);
    }
    const sides = equivalenceSides(term);
    if (sides !== undefined) return this.#binary("⇔", ...sides);
    const [operator, level] = FORMERS[`${term.kind} ${bound.mode}`] ?? ["→", LEVEL.arrow];
    if ((bound.mode === "proof" && bound.name === "") || !mentions(body, [bound])) {
      return this.#typeOperator(operator, level, this.#at(level + 1, domain), body);
    }
    const type = this.#at(LEVEL.binder, domain);
    const text = this.#under(
      [bound],
      body,
      ([name]) => this.#typeOperator(operator, level, `(${name}: ${type})`, body).text,
    );
    return { text, level };
  }

  /** A `match` that gives a proposition. */
  #stated(cases: readonly Case[]): Text {
    const shown = this.#at(LEVEL.binder, at(cases, 0).scrutinee);
    const arms = cases.map(({ fields, value, body }) =>
      this.#under(fields, body, (names) => {
        for (const [position, each] of fields.entries()) if (names[position] === "_") this.call(each, "_");
        const pattern = value.kind === "pair" ? pairPattern(value, names) : this.#at(LEVEL.binder, value);
        return `| ${pattern} => ${this.#at(LEVEL.binder, body)}`;
      }),
    );
    return { text: ["match", shown, "with", ...arms, "end"].join(" "), level: LEVEL.binder };
  }

  #cases(term: Compound<"cases" | "natrec">): Text {
    const [motive, scrutinee, ...branches] = term.operands;
    const shapes = alternatives(at(telescope("bind", motive).variables, 0).type) ?? [];
    const shown = this.#at(LEVEL.atom, scrutinee);
    const isRecursive = shapes.some(({ fields }, index) => {
      const { variables, body } = telescope("bind", at(branches, index));
      return mentions(body, variables.slice(fields.length));
    });
    const isMatch = term.kind === "cases" && !isRecursive;
    const arms = shapes.map(({ name, fields, value }, index) => {
      const { variables, body } = telescope("bind", at(branches, index));
      return this.#under(variables, body, (names) => {
        const result = this.#at(LEVEL.binder, body);
        if (value.kind === "pair") return `let ${pairPattern(value, names)} = ${shown} in ${result}`;
        const pattern = [name, ...names.slice(0, fields.length)].join(" ");
        if (isMatch && isListConstructor(spine(value).head))
          return `| ${index === 0 ? "[]" : `${names[0]} :: ${names[1]}`} => ${result}`;
        if (isMatch) return `| ${pattern} => ${result}`;
        const patterns = [term.kind === "natrec" ? `‖${pattern}‖` : pattern, ...names.slice(fields.length)];
        return term.kind === "natrec" && index === 0 ? `(${result})` : `(${patterns.join(", ")} ↦ ${result})`;
      });
    });
    if (shapes[0]?.value.kind === "pair") return { text: arms.join(""), level: LEVEL.binder };
    if (isMatch) return { text: ["match", shown, "with", ...arms, "end"].join(" "), level: LEVEL.binder };
    return { text: [term.kind, shown, ...arms].join(" "), level: LEVEL.application };
  }
}

const CONSTANTS: Readonly<Partial<Record<Term["kind"], string>>> = {
  unitType: "Unit",
  natType: "Nat",
  truth: "⊤",
  falsity: "⊥",
  unit: "()",
};

const FORMERS: Readonly<Record<string, readonly [string, number]>> = {
  "pi proof": ["⇒", LEVEL.arrow],
  "sigma proof": ["∧", LEVEL.and],
  "sigma value": ["×", LEVEL.product],
};

function isListConstructor(term: Term): boolean {
  return term.kind === "construct" && libraryName(expose(term.operands[0])) === "List";
}

function pairPattern(
  { operands: [, first, second] }: Compound<"pair">,
  [left, right]: readonly string[],
): string {
  if (second.sort === "proof") return `{${left}, ${right}}`;
  return first === bare(first) ? `(${left}, ${right})` : `(‖${left}‖, ${right})`;
}

/** The sides of `φ ⇔ ψ`, which is `(φ ⇒ ψ) ∧ (ψ ⇒ φ)`. */
function equivalenceSides({ kind, operands: [bound, body] }: Binding): [Term, Term] | undefined {
  const [forward, backward] = [expose(bound.type), expose(body)];
  if (kind !== "sigma" || bound.mode !== "proof" || forward.kind !== "pi" || backward.kind !== "pi")
    return undefined;
  const [left, right] = [forward.operands[0].type, forward.operands[1]];
  if (left.sort !== "proposition" || mentions(body, [bound])) return undefined;
  const pending = contains(body, -1, (part) => part.kind === "unknown");
  return !pending && same(left, backward.operands[1]) && same(right, backward.operands[0].type)
    ? [left, right]
    : undefined;
}

export function show(term: Term): string {
  return new Printer().print(term);
}
