// What a prover says that it did, whatever its format. None of it is believed.

import { make, parameter, type Signed, type Tree } from "../../proof/firstorder/trees.ts";
import type { Vocabulary } from "../../proof/firstorder/vocabulary.ts";
import { obtain } from "../../term/memo.ts";

export interface Clause {
  /** The name that it has in the output of the prover. */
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

/** The symbol that `problemOf` wrote as `name`, at some operands. */
export function applicationOf(vocabulary: Vocabulary, name: string, operands: readonly Tree[]): Tree {
  const own = /^f[1-9]\d*$/.test(name) ? vocabulary.symbols[Number(name.slice(1))] : undefined;
  const [symbol, arity] = name === "=" ? [vocabulary.equality, 2] : [own, own?.domain.length];
  if (symbol === undefined || operands.length !== arity)
    throw new Unreadable("it has a symbol that is not in the problem");
  return make(symbol, operands);
}

/** Makes the variables of one clause its parameters, from position 0 on. */
export function numbering({ unsorted }: Vocabulary): (name: string) => Tree {
  const parameters = new Map<string, Tree>();
  return (name) => obtain(parameters, name, () => parameter(unsorted, parameters.size));
}
