// The terms of a script, as a DAG in which each exists once.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { MOST_TERMS } from "../limits.ts";
import { BOOL, INT, type SmtSort } from "./sorts.ts";

/** An uninterpreted function or constant. */
export interface Uninterpreted {
  readonly name: string;
  readonly domain: readonly SmtSort[];
  readonly sort: SmtSort;
  /** For the variable of a quantifier. Each binder has its own, so substitution captures none. */
  readonly isBound?: boolean;
}

/** Its operands are its variables, and then its body. */
export type Quantifier = "∀" | "∃";

/** `∧` and `∨` take any number of operands; `-` takes one or two. */
export type Operator = "∧" | "∨" | "¬" | "⇒" | "=" | "<" | "≤" | "+" | "-" | "*" | "/" | "%" | "abs" | "if";

export interface Node {
  readonly serial: number;
  readonly head: Operator | Quantifier | Uninterpreted | bigint;
  readonly operands: readonly Node[];
  readonly sort: SmtSort;
  /** The variables in it that a quantifier outside it binds. */
  readonly free: ReadonlySet<Node>;
}

const NONE: ReadonlySet<Node> = new Set();

export function isQuantifier(head: Node["head"]): head is Quantifier {
  return head === "∀" || head === "∃";
}

function freeIn(head: Node["head"], operands: readonly Node[]): ReadonlySet<Node> {
  let free = NONE;
  for (const { free: own } of operands) {
    if (free.size === 0) free = own;
    else if (own !== free && [...own].some((each) => !free.has(each))) free = new Set([...free, ...own]);
  }
  if (!isQuantifier(head)) return free;
  const bound = new Set(operands.slice(0, -1));
  return new Set([...free].filter((each) => !bound.has(each)));
}

export function sortOf(operator: Operator, operands: readonly { readonly sort: SmtSort }[]): SmtSort {
  return operator === "if" ? at(operands, 1).sort : "+-*/%abs".includes(operator) ? INT : BOOL;
}

/** What division by zero gives is some function of the dividend. */
export const BY_ZERO: Readonly<Record<"/" | "%", Uninterpreted>> = {
  "/": { name: "div_by_zero", domain: [INT], sort: INT },
  "%": { name: "mod_by_zero", domain: [INT], sort: INT },
};

export class Terms {
  readonly #all = new Map<string, Node>();
  readonly #numbers = new Map<Uninterpreted, number>();
  #freeCount = 0;

  #make(head: Node["head"], operands: readonly Node[], sort: SmtSort): Node {
    let key =
      typeof head === "object" ? `f${obtain(this.#numbers, head, () => this.#numbers.size)}` : `${head}`;
    for (const { serial } of operands) key += ` ${serial}`;
    let node = this.#all.get(key);
    if (node === undefined) {
      if (this.#all.size >= MOST_TERMS)
        fail("limit", undefined, `the problem has more than ${MOST_TERMS} distinct terms`);
      const own = typeof head === "object" && head.isBound ? new Set<Node>() : undefined;
      node = { serial: this.#all.size, head, operands, sort, free: own ?? freeIn(head, operands) };
      own?.add(node);
      this.#freeCount += operands.some(({ free }) => free === node?.free) ? 0 : node.free.size;
      if (this.#freeCount > MOST_TERMS) fail("limit", undefined, "too many variables are in scope at once");
      this.#all.set(key, node);
    }
    return node;
  }

  numeral(value: bigint): Node {
    return this.#make(value, [], INT);
  }

  call(symbol: Uninterpreted, ...operands: readonly Node[]): Node {
    return this.#make(symbol, operands, symbol.sort);
  }

  apply(operator: Operator, operands: readonly Node[]): Node {
    const [first] = operands;
    if (operands.length === 1 && first !== undefined) {
      if (operator === "∧" || operator === "∨") return first;
      if (operator === "-" && typeof first.head === "bigint") return this.numeral(-first.head);
    }
    return this.#make(operator, operands, sortOf(operator, operands));
  }

  of(operator: Operator, ...operands: readonly Node[]): Node {
    return this.apply(operator, operands);
  }

  quantify(quantifier: Quantifier, variables: readonly Node[], body: Node): Node {
    return this.#make(quantifier, [...variables, body], BOOL);
  }

  divide(operator: "/" | "%", left: Node, right: Node): Node {
    if (typeof right.head === "bigint" && right.head !== 0n) return this.of(operator, left, right);
    const unspecified = this.call(BY_ZERO[operator], left);
    if (right.head === 0n) return unspecified;
    return this.of("if", this.of("=", right, this.numeral(0n)), unspecified, this.of(operator, left, right));
  }

  rebuild(node: Node, operands: readonly Node[]): Node {
    const isSame = operands.every((each, position) => each === node.operands[position]);
    return isSame ? node : this.#make(node.head, operands, node.sort);
  }

  /** With some nodes replaced. `done` starts as that replacement. */
  substitute(node: Node, done: Map<Node, Node>): Node {
    const substituted = (): Node[] => node.operands.map((operand) => this.substitute(operand, done));
    return obtain(done, node, () => this.rebuild(node, substituted()));
  }
}

/** Each node under some, after its operands. */
export function nodesUnder(roots: readonly Node[]): Set<Node> {
  const found = new Set<Node>();
  const visit = (node: Node): void => {
    if (found.has(node)) return;
    for (const operand of node.operands) visit(operand);
    found.add(node);
  };
  for (const root of roots) visit(root);
  return found;
}
