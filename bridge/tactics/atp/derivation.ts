// What a prover says that it did, whatever its format. None of it is believed.

import { type Branch, EQUALS, type Signature, type Signed, type Tree } from "../../proof/firstorder/trees.ts";

export interface Clause {
  /** As the prover calls it. */
  readonly name: string;
  readonly literals: readonly Signed[];
  /** Nothing for one of the problem's own clauses. */
  readonly inference: Inference | undefined;
  /** The left part of a clause that is split is assumed. What the prover goes on with refutes that assumption. */
  readonly split?: "assumed" | Discharge;
}

/** `joint` has the literals of the clause and then those of the assumption, whose variables come last. */
export interface Discharge {
  readonly assumption: Clause;
  readonly empty: Clause;
  readonly joint: Clause;
}

/**
 * The first parent meets each of the others in turn, by resolution or paramodulation. With `simplify`, a rewriting
 * instantiates none of its variables. A single parent is factored, or loses a literal that is false. With `reorder`,
 * the other parents are laws of associativity and commutativity. With `unfold`, they are definitions, and each is
 * used wherever it can be.
 */
export interface Inference {
  readonly rule: "simplify" | "infer" | "reorder" | "unfold";
  readonly parents: readonly (Clause | Inference)[];
}

/** A prover's output is no derivation that we can follow. The message says why. */
export class Unreadable extends Error {}

/** The symbol that `problemOf` wrote as `name`. */
export function branchOf(symbols: readonly Signature[], name: string, operands: readonly Tree[]): Branch {
  const symbol =
    name === "=" ? EQUALS : /^f[1-9]\d*$/.test(name) ? symbols[Number(name.slice(1))] : undefined;
  if (symbol === undefined || operands.length !== (symbol === EQUALS ? 2 : symbol.domain.length))
    throw new Unreadable("it has a symbol that is not in the problem");
  return { symbol, operands };
}

/** Numbers the variables of one clause. */
export function numbering(): (name: string) => number {
  const numbers = new Map<string, number>();
  return (name) => {
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name) ?? 0;
  };
}
