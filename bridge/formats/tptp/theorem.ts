// TPTP formulas as the source of one theorem, `goal`: in all inhabited domains, the conjectures follow from the rest.

import { LEVEL } from "../../syntax/expressions.ts";
import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Names } from "../names.ts";
import { pairsOf } from "../pairs.ts";
import { applied, goalText, joined, prefixed, type Text, truth } from "../text.ts";
import { refuseDefined } from "./parser.ts";
import type { Annotated, Application, Formula, Literal, Term, Typing, Variable } from "./tree.ts";

/** Any other role is refused, so that a misspelt conjecture is not assumed. */
const ASSUMED: ReadonlySet<string> = new Set([
  ..."axiom hypothesis definition assumption lemma theorem corollary negated_conjecture plain".split(" "),
  ..."interpretation fi_domain fi_functors fi_predicates unknown".split(" "),
]);

const CONNECTIVES = { and: "∧", or: "∨", implies: "⇒", iff: "⇔" } as const;

/** Each pair of them needs an inequality. */
const MOST_OBJECTS = 1000;

export function isConjecture({ role }: Annotated): boolean {
  return role === "conjecture" || role === "question";
}

/** Formulas are to be added in this order: the declarations of types, then those of symbols, then the rest. */
export function stageOf({ formula }: Annotated): number {
  if (formula.kind !== "typing") return 2;
  const [first, second] = formula.parts ?? [];
  return first?.isDefined && first.name === "$tType" && second === undefined ? 0 : 1;
}

interface Type {
  readonly written: string;
  /** In the source. */
  readonly name: string;
}

const BOOL: Type = { written: "$o", name: "Bool" };

interface Typed {
  readonly text: Text;
  readonly type: Type;
}

export class Theorem {
  readonly #names: Names;
  readonly #domain: Type;
  readonly #types = new Map<string, Type>();
  readonly #used = new Set<Type>();
  readonly #typings = new Map<string, Typing>();
  /** By kind, type and name: TPTP keeps those apart. */
  readonly #symbols = new Map<string, string>();
  readonly #parameters: string[] = [];
  readonly #objects: string[] = [];
  readonly #hypotheses: (readonly [name: string, statement: string])[] = [];
  readonly #conjectures: Text[] = [];
  readonly #variables = new Map<string, string>();
  /** The types that quantifiers give each variable where the writing has got to, the innermost last. */
  readonly #binders = new Map<string, Type[]>();
  readonly #free = new Map<string, Variable>();

  constructor(names: Names) {
    this.#names = names;
    this.#domain = { written: "$i", name: names.fresh("Domain") };
  }

  add(annotated: Annotated): void {
    const { language, name, role, formula } = annotated;
    if (formula.kind === "typing") {
      this.#declare(formula, stageOf(annotated) === 0);
      return;
    }
    const cause = role === "type" || role === "logic" ? "unsupported" : "syntax";
    if (!isConjecture(annotated) && !ASSUMED.has(role))
      fail(cause, annotated, `\`${role}\` is not a role of a first-order formula`);
    this.#free.clear();
    const body = this.#formula(formula);
    const [stray] = this.#free.values();
    if (language !== "cnf" && stray !== undefined)
      fail(
        "scope",
        stray,
        `\`${stray.name}\` is not bound; a quantifier reaches over a connective only in parentheses`,
      );
    const free = new Map([...this.#free.keys()].map((each) => [each, this.#domain]));
    const closed = free.size === 0 ? body : this.#quantified("∀", free, body);
    if (isConjecture(annotated)) this.#conjectures.push(closed);
    else this.#hypotheses.push([name, closed[0]]);
  }

  text(): string {
    const hypotheses = [...this.#hypotheses];
    if (this.#objects.length > 1) hypotheses.unshift(["distinct_objects", unequal(this.#objects)[0]]);
    const types = this.#used.size === 0 ? [this.#domain] : [...this.#used];
    const someOf = (type: Type): string =>
      this.#names.fresh(`some_${type === this.#domain ? "element" : type.name}`);
    const [conclusion] = this.#conjectures.length === 0 ? ["⊥"] : joined(this.#conjectures, "∧");
    return goalText(
      [
        `[${types.map(({ name }) => name).join(" ")}]`,
        ...types.map((type) => `(${someOf(type)}: ${type.name})`),
        ...this.#parameters,
        ...hypotheses.map(([name, statement]) => `(${this.#names.fresh(name)}: ${statement})`),
      ],
      [`${conclusion} :=`, "atp"],
    );
  }

  /** The types in it are looked at only if the symbol is used, so an unused one may be of any kind. */
  #declare(typing: Typing, isType: boolean): void {
    const { symbol } = typing;
    const { name, isDefined } = symbol;
    if (isDefined) return;
    const shown = ({ parts }: Typing): string =>
      JSON.stringify(parts?.map((each) => [each.name, each.isDefined]));
    if (isType) obtain(this.#types, name, () => ({ written: name, name: this.#names.fresh(name) }));
    else if (shown(this.#typings.get(name) ?? typing) === shown(typing)) this.#typings.set(name, typing);
    else fail("unsupported", symbol, `overloading is not supported: \`${name}\` has another type already`);
  }

  /** `use` is what needs the type, and may be in another file than the declaration that names it. */
  #type(written: Application, use: Span): Type {
    const { name, isDefined } = written;
    if (!isDefined)
      return this.#types.get(name) ?? fail("scope", use, `the type \`${name}\` is not declared`);
    if (name === "$i" || name === "$iType") return this.#domain;
    return name === "$o" || name === "$oType" ? BOOL : refuseDefined(name, use);
  }

  #formula(formula: Formula): Text {
    switch (formula.kind) {
      case "truth":
        return truth(formula.value);
      case "typing":
        return fail("internal", formula.symbol, "a declaration is inside a formula");
      case "atom": {
        const { name, isDefined, operands } = formula.atom;
        if (!isDefined || name !== "$distinct") return this.#application(formula.atom, true).text;
        if (operands.length > MOST_OBJECTS)
          fail("limit", formula.atom, `there are more than ${MOST_OBJECTS} distinct terms`);
        return unequal(this.#alike(operands));
      }
      case "equal": {
        const [left, right] = this.#alike([formula.left, formula.right]);
        return [`${left} = ${right}`, LEVEL.comparison];
      }
      case "not":
        return prefixed("¬", this.#formula(formula.operand));
      case "and":
      case "or":
      case "implies":
      case "iff": {
        const operands = "operands" in formula ? formula.operands : [formula.left, formula.right];
        const parts = operands.map((each) => this.#formula(each));
        return joined(parts, CONNECTIVES[formula.kind]);
      }
      case "forall":
      case "exists": {
        const variables = new Map(
          formula.variables.map(({ name, type }) => [name, type ? this.#type(type, type) : this.#domain]),
        );
        for (const [name, type] of variables) obtain(this.#binders, name, () => []).push(type);
        const body = this.#formula(formula.body);
        for (const name of variables.keys()) this.#binders.get(name)?.pop();
        return this.#quantified(formula.kind === "forall" ? "∀" : "∃", variables, body);
      }
    }
  }

  #quantified(quantifier: string, variables: ReadonlyMap<string, Type>, [body]: Text): Text {
    const names = [...variables.keys()].map((name) => this.#variable(name));
    const types = [...variables.values()];
    for (const type of types) this.#used.add(type);
    const binders =
      new Set(types).size === 1
        ? `${names.join(" ")}: ${at(types, 0).name}`
        : names.map((name, position) => `(${name}: ${at(types, position).name})`).join(" ");
    return [`${quantifier} ${binders}, ${body}`, LEVEL.binder];
  }

  #variable(written: string): string {
    return obtain(this.#variables, written, () => this.#names.fresh(written));
  }

  #alike(terms: readonly Term[]): string[] {
    const all = terms.map((each) => this.#term(each));
    return all.map((each, position) => ofType(at(terms, position), at(all, 0).type, each)[0]);
  }

  #term(term: Term): Typed {
    switch (term.kind) {
      case "variable": {
        const type = this.#binders.get(term.name)?.at(-1);
        if (type === undefined && !this.#free.has(term.name)) this.#free.set(term.name, term);
        return { text: [this.#variable(term.name), LEVEL.atom], type: type ?? this.#domain };
      }
      case "number":
        return fail("unsupported", term, `numbers are not supported (\`${term.name}\`)`);
      case "object":
        return { text: [this.#symbol(term, [this.#domain]), LEVEL.atom], type: this.#domain };
      case "application":
        return this.#application(term, false);
    }
  }

  /** A symbol with no declaration takes individuals, and gives one or a truth value. */
  #application(application: Application, isFormula: boolean): Typed {
    const { name, isDefined, operands } = application;
    if (isDefined) refuseDefined(name, application);
    const refuse = (cause: "type" | "unsupported", message: string): never =>
      fail(cause, application, message);
    const typing = this.#typings.get(name);
    if (typing !== undefined && typing.parts === undefined)
      refuse("unsupported", `polymorphic (TF1) and higher-order types are not supported (\`${name}\`)`);
    const types = typing?.parts?.map((each) => this.#type(each, application)) ?? [
      ...operands.map(() => this.#domain),
      isFormula ? BOOL : this.#domain,
    ];
    const type = at(types, types.length - 1);
    if (types.slice(0, isFormula ? -1 : undefined).includes(BOOL))
      refuse("unsupported", `formulas as terms (TXF) are not supported (\`${name}\`)`);
    if (types.length !== operands.length + 1)
      refuse("type", `\`${name}\` takes ${types.length - 1} arguments, but has ${operands.length}`);
    if (isFormula && type !== BOOL) refuse("type", `expected a formula, but this has type ${type.written}`);
    const symbol = this.#symbol(application, types);
    const given = operands.map((each, position) => ofType(each, at(types, position), this.#term(each)));
    return { text: applied(symbol, given), type };
  }

  #symbol(term: Application | Literal, types: readonly Type[]): string {
    const signature = types.map(({ name }) => name).join(" → ");
    return obtain(this.#symbols, `${term.kind} ${signature}: ${term.name}`, () => {
      const name = this.#names.fresh(term.name);
      this.#parameters.push(`(${name}: ${signature})`);
      for (const type of types) if (type !== BOOL) this.#used.add(type);
      if (term.kind === "object" && this.#objects.push(name) > MOST_OBJECTS)
        fail("limit", term, `there are more than ${MOST_OBJECTS} distinct objects`);
      return name;
    });
  }
}

function ofType(span: Span, wanted: Type, { text, type }: Typed): Text {
  return type === wanted
    ? text
    : fail("type", span, `expected a term of type ${wanted.written}, but this has type ${type.written}`);
}

function unequal(terms: readonly string[]): Text {
  const pairs = pairsOf(terms).map((pair) => pair.join(" ≠ "));
  return pairs.length === 0 ? truth(true) : [pairs.join(" ∧ "), LEVEL.and];
}
