// Comparisons of a numeral with an `ite` of numerals, as formulas over its conditions. Encodings of programs are full
// of these, and as arithmetic they are hopeless.

import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Node, Operator, Terms } from "./terms.ts";

type Relation = Operator & ("=" | "<" | "≤");

/** An `ite` with more values than this is left to arithmetic. */
const MOST_VALUES = 400;

export class Lifting {
  readonly #terms: Terms;
  readonly #values = new Map<Node, ReadonlySet<bigint> | undefined>();
  readonly #lifted = new Map<Node, Node>();
  readonly #done = new Map<string, Node>();

  constructor(terms: Terms) {
    this.#terms = terms;
  }

  /** A term with the same meaning. */
  apply(node: Node): Node {
    return obtain(this.#lifted, node, () => {
      const { head } = node;
      const operands = node.operands.map((operand) => this.apply(operand));
      const isRelation = head === "=" || head === "<" || head === "≤";
      return isRelation
        ? this.#compare(head, at(operands, 0), at(operands, 1))
        : this.#terms.rebuild(node, operands);
    });
  }

  #compare(relation: Relation, left: Node, right: Node): Node {
    const terms = this.#terms;
    const [lefts, rights] = [this.#valuesOf(left), this.#valuesOf(right)];
    if (lefts === undefined || rights === undefined || lefts.size * rights.size === 1)
      return terms.of(relation, left, right);
    const holds = (a: bigint, b: bigint): boolean =>
      relation === "=" ? a === b : relation === "<" ? a < b : a <= b;
    if (lefts.size === 1) {
      const fitting = [...rights].filter((b) => holds(at([...lefts], 0), b));
      return this.#among(right, fitting);
    }
    const cases = [...rights].map((b) => {
      const fitting = [...lefts].filter((a) => holds(a, b));
      return this.#join("∧", [this.#among(right, [b]), this.#among(left, fitting)]);
    });
    return this.#join("∨", cases);
  }

  /** For an `ite` of numerals, perhaps with numerals added or subtracted. */
  #valuesOf(node: Node): ReadonlySet<bigint> | undefined {
    const { head, operands } = node;
    if (typeof head === "bigint") return new Set([head]);
    if (head !== "if" && !((head === "+" || head === "-") && operands.length === 2)) return undefined;
    if (this.#values.has(node)) return this.#values.get(node);
    const [first, second] = operands.slice(-2).map((operand) => this.#valuesOf(operand));
    let all: bigint[] = [];
    if (first && second && head === "if") all = [...first, ...second];
    else if (first && second && (first.size === 1 || second.size === 1))
      all = [...first].flatMap((a) => [...second].map((b) => (head === "+" ? a + b : a - b)));
    const values = new Set(all);
    this.#values.set(node, values.size > 0 && values.size <= MOST_VALUES ? values : undefined);
    return this.#values.get(node);
  }

  /** That a term has one of some values. */
  #among(node: Node, wanted: readonly bigint[]): Node {
    const values = this.#valuesOf(node) ?? new Set();
    const possible = wanted.filter((value) => values.has(value));
    if (possible.length === 0 || possible.length === values.size)
      return this.#terms.of(possible.length === 0 ? "∨" : "∧");
    if (node.head !== "if") return this.#shifted(node, possible);
    return obtain(this.#done, `${node.serial} ${possible}`, () => {
      const condition = at(node.operands, 0);
      const branches = [condition, this.#terms.of("¬", condition)].map((guard, side) =>
        this.#join("∧", [guard, this.#among(at(node.operands, 1 + side), possible)]),
      );
      return this.#join("∨", branches);
    });
  }

  /** That a sum or a difference, of which one side has a single value, has one of some values. */
  #shifted({ head, operands }: Node, wanted: readonly bigint[]): Node {
    const [left, right] = [at(operands, 0), at(operands, 1)];
    const isLeftFixed = this.#valuesOf(left)?.size === 1;
    const fixed = at([...(this.#valuesOf(isLeftFixed ? left : right) ?? [])], 0);
    const inverse = (value: bigint): bigint =>
      head === "+" ? value - fixed : isLeftFixed ? fixed - value : value + fixed;
    return this.#among(isLeftFixed ? right : left, wanted.map(inverse));
  }

  /** Without the parts that are true or false. */
  #join(connective: "∧" | "∨", parts: readonly Node[]): Node {
    const [neutral, deciding] = [this.#terms.of(connective), this.#terms.of(connective === "∧" ? "∨" : "∧")];
    const others = parts.filter((part) => part !== neutral);
    return parts.includes(deciding) ? deciding : this.#terms.apply(connective, others);
  }
}
