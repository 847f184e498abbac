// A script as the source of one theorem, `goal`: for all inhabited sorts and all functions, its assertions clash.
//
// A program cannot test a proposition, so a term that holds a formula (an `ite`, or a Boolean argument) becomes a
// variable with a hypothesis that defines it. Some value always meets that, so the meaning is the same.
// Under a quantifier it becomes a function of the bound variables in it.

import { LEVEL } from "../../syntax/expressions.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { StepLimit } from "../limits.ts";
import type { Names } from "../names.ts";
import { applied, atLevel, goalText, type Text } from "../text.ts";
import type { Script } from "./script.ts";
import { BOOL, INT, type SmtSort } from "./sorts.ts";
import {
  isQuantifier,
  levelOf,
  type Node,
  nodesUnder,
  type Quantifier,
  type Uninterpreted,
} from "./terms.ts";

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
  const lawNames = laws.map(({ name }) => writer.names.fresh(name));
  const hypotheses = laws.map(
    ({ variables, body }, index) => `(${lawNames[index]}: ${writer.quantified(variables, body)})`,
  );
  const facts = laws.flatMap(({ instances }, index) =>
    instances.map((values) =>
      [lawNames[index], ...values.map((value) => writer.term(value, LEVEL.atom))].join(" "),
    ),
  );
  const shared = [...writer.aliases];
  const stated = premises.map((premise) => writer.formula(premise, LEVEL.arrow + 1));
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
  readonly names: Names;
  readonly #sorts = new Map<SmtSort, string>();
  readonly #symbols = new Map<Uninterpreted, string>();
  readonly #bound = new Map<Node, string>();
  readonly #heights = new Map<Node, number>();
  readonly #constants = new Map<Node, boolean>();
  readonly #named = new Map<Node, Text>();

  constructor(roots: readonly Node[], names: Names) {
    this.names = names;
    const nodes = nodesUnder(roots);
    for (const { operands } of [{ operands: roots }, ...nodes])
      for (const part of operands) this.#uses.set(part, (this.#uses.get(part) ?? 0) + 1);
    // The script's own names come first, so that ours give way.
    for (const { head } of nodes) if (typeof head === "object" && !head.isBound) this.#symbol(head);
  }

  #sort(sort: SmtSort): string {
    if (sort === BOOL || sort === INT) return sort.name;
    return obtain(this.#sorts, sort, () =>
      this.names.fresh([sort, ...sort.values].map(({ name }) => name).join("_")),
    );
  }

  #symbol(symbol: Uninterpreted): string {
    return obtain(this.#symbols, symbol, () => this.names.fresh(symbol.name));
  }

  parameters(): string[] {
    const values = [...this.#symbols].map(
      ([{ domain, sort }, name]) =>
        `(${name}: ${[...domain, sort].map((each) => this.#sort(each)).join(" → ")})`,
    );
    const types = [...this.#sorts.values()];
    return [
      ...(types.length === 0 ? [] : [`[${types.join(" ")}]`]),
      ...types.map((name) => `(${this.names.fresh(`some_${name}`)}: ${name})`),
      ...values,
    ];
  }

  quantified(variables: readonly Node[], body: Node): string {
    for (const each of variables) this.#bound.set(each, this.names.fresh("v"));
    const binders = variables.map((each) => `∀ ${this.#bound.get(each)}: ${this.#sort(each.sort)}, `);
    // A law stands before the aliases, and cannot use them.
    this.#mayShare = false;
    const text = binders.join("") + this.formula(body, LEVEL.binder);
    this.#mayShare = true;
    return text;
  }

  /** As a proposition. */
  formula(node: Node, level: number): string {
    return atLevel(this.#scopeOf(node).texts.get(node) ?? this.#write(node), level);
  }

  /** As a term. */
  term(node: Node, level: number): string {
    const { head, sort, operands } = node;
    if (sort !== BOOL || typeof head === "object") return this.formula(node, level);
    if (operands.length === 0) return `${head === "∧"}`;
    return atLevel(
      this.#name(node, "test", (name) => `${name} ⇔ ${this.formula(node, LEVEL.arrow)}`),
      level,
    );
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
        this.#bound.get(each) ?? this.names.fresh(typeof each.head === "object" ? each.head.name : "v");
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
    const height = isProposition
      ? node.operands.reduce((most, each) => Math.max(most, this.#heights.get(each) ?? 0), 0) +
        (isShared ? 1 : 0)
      : 0;
    if (isShared && height > MOST_SHARED_LEVELS && scope === this.#outermost) {
      const [definition] = text;
      text = this.#name(node, "test", (name) => `${name} ⇔ (${definition})`);
    } else this.#heights.set(node, height);
    if (isShared && text[0].length > SHORT && text[1] !== LEVEL.atom) {
      const name = this.names.fresh(isProposition ? "P" : "t");
      scope.aliases.push(
        `let alias ${name}${isProposition ? " : Type" : ""} := ${this.#isConstant(node) ? `(${text[0]} : Int)` : text[0]} in`,
      );
      text = [name, LEVEL.atom];
    }
    scope.texts.set(node, text);
    return text;
  }

  #form(node: Node): Text {
    const { head, operands, sort } = node;
    const [first = node, second = node, third = node] = operands;
    if (typeof head === "bigint") return [`${head}`, head < 0n ? LEVEL.negation : LEVEL.atom];
    if (typeof head === "object" || head === "abs") {
      const callee = this.#bound.get(node) ?? (head === "abs" ? head : this.#symbol(head));
      return applied(
        callee,
        operands.map((each) => [this.term(each, LEVEL.atom), LEVEL.atom]),
      );
    }
    if (isQuantifier(head))
      return this.#binding(head, operands.slice(0, -1), () =>
        this.formula(at(operands, operands.length - 1), LEVEL.binder),
      );
    const level = levelOf(head);
    switch (head) {
      case "∧":
      case "∨":
      case "⇒":
        if (operands.length === 0) return [head === "∧" ? "⊤" : "⊥", LEVEL.atom];
        return [
          operands
            .map((each) => this.formula(each, level + 1))
            .reduce((left, right) => `${left} ${head} ${right}`),
          level,
        ];
      case "¬":
        return [`¬${this.formula(first, LEVEL.application)}`, LEVEL.not];
      case "if": {
        const choice = (yes: string, no: string): string =>
          `if ${this.formula(first, LEVEL.arrow)} then ${yes} else ${no}`;
        if (sort === BOOL)
          return [choice(this.formula(second, LEVEL.arrow), this.formula(third, LEVEL.arrow)), LEVEL.binder];
        const is = (name: string, value: Node): string => `${name} = ${this.term(value, LEVEL.sum)}`;
        return this.#name(node, "choice", (name) => choice(is(name, second), is(name, third)));
      }
      default: {
        if (operands.length === 1) return [`-${this.term(first, LEVEL.application)}`, LEVEL.negation];
        if (first.sort === BOOL)
          return [
            `${this.formula(first, LEVEL.arrow)} ⇔ ${this.formula(second, LEVEL.arrow)}`,
            LEVEL.equivalence,
          ];
        const isComparison = sort === BOOL;
        const left = this.term(first, isComparison ? level + 1 : level);
        const typed =
          isComparison && this.#isConstant(first) && this.#isConstant(second) ? `(${left} : Int)` : left;
        return [`${typed} ${head} ${this.term(second, level + 1)}`, level];
      }
    }
  }

  /** Made of numerals alone, and so a Nat unless something says otherwise. */
  #isConstant(node: Node): boolean {
    const { head, operands, sort } = node;
    if (typeof head !== "string" || head === "if" || sort !== INT) return typeof head === "bigint";
    return obtain(this.#constants, node, () => operands.every((each) => this.#isConstant(each)));
  }
}
