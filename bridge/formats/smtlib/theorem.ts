// A script as the source of one theorem, `goal`: for all inhabited sorts and all functions, its assertions clash.
//
// A program cannot test a proposition, so a term that holds a formula (an `ite`, or a Boolean argument) becomes a
// variable with a hypothesis that defines it. Some value always meets that, so the meaning is the same.
// Under a quantifier it becomes a function of the bound variables in it.

import { FIXITIES, LEVEL } from "../../syntax/expressions.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { StepLimit } from "../limits.ts";
import type { Names } from "../names.ts";
import {
  applied,
  atLevel,
  goalText,
  joined,
  numeral,
  prefixed,
  type Text,
  truth,
  typeParameters,
} from "../text.ts";
import type { Script } from "./script.ts";
import { BOOL, INT, type SmtSort } from "./sorts.ts";
import { isQuantifier, type Node, nodesUnder, type Quantifier, type Uninterpreted } from "./terms.ts";

/** A part that is used twice is named if its text is longer than this. */
const SHORT = 16;

/**
 * The kernel holds a shared formula once for each depth of connectives that it occurs at. So where shared formulas
 * nest deeper than this, one is made a variable.
 */
const MOST_SHARED_LEVELS = 4;

export function theoremOf({ assertions, laws }: Script, names: Names): string {
  const conjuncts = new Set<Node>();
  const split = (node: Node): void => {
    if (node.head === "∧" && !conjuncts.has(node)) node.operands.forEach(split);
    conjuncts.add(node);
  };
  assertions.forEach(split);
  const premises = [...conjuncts].filter(({ head }) => head !== "∧");
  const writer = new Writer([...premises, ...laws.flatMap(({ instances }) => instances.flat())], names);
  const lawNames = laws.map(({ name }) => names.fresh(name));
  const hypotheses = laws.map(
    ({ variables, body }, index) => `(${lawNames[index]}: ${writer.quantified(variables, body)})`,
  );
  const facts = laws.flatMap(({ instances }, index) =>
    instances.map((values) => writer.applied(at(lawNames, index), values)[0]),
  );
  const shared = [...writer.aliases];
  const stated = premises.map((premise) => atLevel(writer.formula(premise), LEVEL.arrow + 1));
  // Writing a definition may call for further ones.
  for (const definition of writer.definitions) stated.push(definition());
  const lines = [...writer.aliases, ...stated.map((each) => `${each} ⇒`), "⊥ :="];
  const proof = facts.length === 0 ? ["smt"] : [...shared, `smt [${facts.join(", ")}]`];
  return goalText([...writer.parameters(), ...hypotheses], [...lines, ...proof]);
}

/** The whole theorem, or the body of a quantifier. A part is written in the innermost one that binds a variable of it. */
interface Scope {
  readonly depth: number;
  readonly aliases: string[];
  readonly texts: Map<Node, Text>;
}

class Writer {
  readonly aliases: string[] = [];
  readonly #outermost: Scope = { depth: 0, aliases: this.aliases, texts: new Map() };
  readonly #scopes = new Map<Node, Scope | undefined>();
  #depth = 0;
  readonly #steps = new StepLimit();
  readonly definitions: (() => string)[] = [];
  #mayShare = true;
  readonly #uses = new Map<Node, number>();
  readonly #names: Names;
  readonly #sorts = new Map<SmtSort, string>();
  readonly #symbols = new Map<Uninterpreted, string>();
  readonly #bound = new Map<Node, string>();
  readonly #heights = new Map<Node, number>();
  readonly #constants = new Map<Node, boolean>();
  readonly #named = new Map<Node, Text>();

  constructor(roots: readonly Node[], names: Names) {
    this.#names = names;
    const nodes = nodesUnder(roots);
    for (const { operands } of [{ operands: roots }, ...nodes])
      for (const part of operands) this.#uses.set(part, (this.#uses.get(part) ?? 0) + 1);
    // The script's own names come first, so that ours give way.
    for (const { head } of nodes) if (typeof head === "object" && !head.isBound) this.#symbol(head);
  }

  #sort(sort: SmtSort): string {
    if (sort === BOOL || sort === INT) return sort.name;
    return obtain(this.#sorts, sort, () =>
      this.#names.fresh([sort, ...sort.values].map(({ name }) => name).join("_")),
    );
  }

  #symbol(symbol: Uninterpreted): string {
    return obtain(this.#symbols, symbol, () => this.#names.fresh(symbol.name));
  }

  parameters(): string[] {
    const values = [...this.#symbols].map(
      ([{ domain, sort }, name]) =>
        `(${name}: ${[...domain, sort].map((each) => this.#sort(each)).join(" → ")})`,
    );
    const types = [...this.#sorts.values()];
    const inhabitants = types.map((name) => `(${this.#names.fresh(`some_${name}`)}: ${name})`);
    return [...typeParameters(types), ...inhabitants, ...values];
  }

  quantified(variables: readonly Node[], body: Node): string {
    for (const each of variables) this.#bound.set(each, this.#names.fresh("v"));
    const binders = variables.map((each) => `∀ ${this.#bound.get(each)}: ${this.#sort(each.sort)}, `);
    // A law stands before the aliases, and cannot use them.
    this.#mayShare = false;
    const text = binders.join("") + this.formula(body)[0];
    this.#mayShare = true;
    return text;
  }

  /** As a proposition. */
  formula(node: Node): Text {
    return this.#scopeOf(node).texts.get(node) ?? this.#write(node);
  }

  /** As a term. */
  #term(node: Node): Text {
    const { head, sort, operands } = node;
    if (sort !== BOOL || typeof head === "object") return this.formula(node);
    if (operands.length === 0) return [`${head === "∧"}`, LEVEL.atom];
    return this.#name(node, "test", (name) => `${name} ⇔ ${atLevel(this.formula(node), LEVEL.arrow)}`);
  }

  applied(head: string, operands: readonly Node[]): Text {
    const values = operands.map((each) => this.#term(each));
    return applied(head, values);
  }

  #name(node: Node, base: string, define: (name: string) => string): Text {
    return obtain(this.#named, node, () => {
      const variables = [...node.free];
      const symbol = this.#symbol({ name: base, domain: variables.map(({ sort }) => sort), sort: node.sort });
      const name = [symbol, ...variables.map((each) => this.#bound.get(each))].join(" ");
      const isClosed = variables.length === 0;
      this.definitions.push(
        () => `(${isClosed ? define(name) : this.#binding("∀", variables, () => define(name))[0]})`,
      );
      return [name, isClosed ? LEVEL.atom : LEVEL.application];
    });
  }

  #scopeOf({ free }: Node): Scope {
    let innermost = this.#outermost;
    for (const variable of free) {
      const scope = this.#scopes.get(variable) ?? innermost;
      if (scope.depth > innermost.depth) innermost = scope;
    }
    return innermost;
  }

  #binding(quantifier: Quantifier, variables: readonly Node[], body: () => string): Text {
    const scope: Scope = { depth: ++this.#depth, aliases: [], texts: new Map() };
    // The expansion of a `define-fun` may stand inside another of the same.
    const hidden = variables.map((each) => this.#scopes.get(each));
    const binders = variables.map((each) => {
      const name =
        this.#bound.get(each) ?? this.#names.fresh(typeof each.head === "object" ? each.head.name : "v");
      this.#bound.set(each, name);
      this.#scopes.set(each, scope);
      return `(${name}: ${this.#sort(each.sort)})`;
    });
    const text = body();
    for (const [position, each] of variables.entries()) this.#scopes.set(each, hidden[position]);
    this.#depth--;
    return [`${[`${quantifier} ${binders.join(" ")},`, ...scope.aliases].join(" ")} ${text}`, LEVEL.binder];
  }

  #write(node: Node): Text {
    const scope = this.#scopeOf(node);
    if (scope !== this.#outermost) this.#steps.spend();
    let text = this.#form(node);
    const isShared = this.#mayShare && (this.#uses.get(node) ?? 0) > 1;
    const isProposition = node.sort === BOOL && typeof node.head !== "object";
    const below = node.operands.reduce((most, each) => Math.max(most, this.#heights.get(each) ?? 0), 0);
    const height = isProposition ? below + (isShared ? 1 : 0) : 0;
    if (isShared && height > MOST_SHARED_LEVELS && scope === this.#outermost) {
      const [definition] = text;
      text = this.#name(node, "test", (name) => `${name} ⇔ (${definition})`);
    } else this.#heights.set(node, height);
    if (isShared && text[0].length > SHORT && text[1] !== LEVEL.atom) {
      const name = this.#names.fresh(isProposition ? "P" : "t");
      const value = this.#isConstant(node) ? `(${text[0]} : Int)` : text[0];
      scope.aliases.push(`let alias ${name}${isProposition ? " : Type" : ""} := ${value} in`);
      text = [name, LEVEL.atom];
    }
    scope.texts.set(node, text);
    return text;
  }

  #form(node: Node): Text {
    const { head, operands, sort } = node;
    const [first = node, second = node, third = node] = operands;
    if (typeof head === "bigint") return numeral(head);
    if (head === "abs") return this.applied(head, operands);
    if (typeof head === "object") return this.applied(this.#bound.get(node) ?? this.#symbol(head), operands);
    if (isQuantifier(head))
      return this.#binding(head, operands.slice(0, -1), () => this.formula(operands.at(-1) ?? node)[0]);
    if (operands.length === 0) return truth(head === "∧");
    if (head === "if") {
      const side = (part: Node): string => atLevel(this.formula(part), LEVEL.arrow);
      const choice = (yes: string, no: string): string => `if ${side(first)} then ${yes} else ${no}`;
      if (sort === BOOL) return [choice(side(second), side(third)), LEVEL.binder];
      const is = (name: string, value: Node): string => `${name} = ${atLevel(this.#term(value), LEVEL.sum)}`;
      return this.#name(node, "choice", (name) => choice(is(name, second), is(name, third)));
    }
    if (head === "¬" || operands.length === 1) return prefixed(head, this.formula(first));
    if (first.sort === BOOL) {
      const parts = operands.map((each) => this.formula(each));
      return joined(parts, head === "=" ? "⇔" : head);
    }
    const { level } = FIXITIES[head];
    const isComparison = sort === BOOL;
    const left = atLevel(this.#term(first), isComparison ? level + 1 : level);
    const typed =
      isComparison && this.#isConstant(first) && this.#isConstant(second) ? `(${left} : Int)` : left;
    return [`${typed} ${head} ${atLevel(this.#term(second), level + 1)}`, level];
  }

  /** Made of numerals alone, and so a Nat unless something says otherwise. */
  #isConstant(node: Node): boolean {
    const { head, operands, sort } = node;
    if (typeof head !== "string" || head === "if" || sort !== INT) return typeof head === "bigint";
    return obtain(this.#constants, node, () => operands.every((each) => this.#isConstant(each)));
  }
}
