// Turns a declaration into a record for the kernel.
//
// The kernel lets a node be used wherever its context is a prefix. So each binder is given the least
// context that it needs, and a lemma that is first met deep inside a proof can be shared outside it.

import type { DeclarationRecord, Tag } from "../../kernel/decode.ts";
import { at, close, telescope } from "../term/build.ts";
import { builderOf } from "../term/nesting.ts";
import { Substituter } from "../term/substitute.ts";
import { type Global, isBinding, type Mode, type Term, type Variable } from "../term/term.ts";
import { NodeTable } from "./nodes.ts";

const VARIABLE_TAGS: Readonly<Record<Mode, Tag>> = {
  type: "typeVariable",
  value: "valueVariable",
  ghost: "ghostVariable",
  proof: "proofVariable",
};

/** A variable of the certificate. It is open while its binder's body is being written. */
interface Slot {
  readonly position: number;
  readonly depth: number;
  open: boolean;
  /** The latest binder that is known to need this variable. */
  neededBy: number;
}

/** A skew heap of variables, the innermost on top. */
interface Needs {
  readonly slot: Slot;
  left: Needs | undefined;
  right: Needs | undefined;
}

function merge(first: Needs | undefined, second: Needs | undefined): Needs | undefined {
  let top: Needs | undefined;
  let last: Needs | undefined;
  for (let one = first, other = second; ; ) {
    if (one === undefined || (other !== undefined && one.slot.depth < other.slot.depth)) {
      [one, other] = [other, one];
    }
    if (last === undefined) top = one;
    else last.left = one;
    if (one === undefined || other === undefined) return top;
    last = one;
    one = last.right;
    last.right = last.left;
  }
}

/** A run of binders that is being written. */
interface Binder {
  readonly outer: Binder | undefined;
  /** Its number, in order of entry. */
  readonly serial: number;
  /** The depth of its first variable. */
  readonly depth: number;
  readonly variables: readonly Variable[];
  /** The variables further out that it needs. */
  needs: Needs | undefined;
}

/** A term that waits for its operands. The encoder keeps its own stack of these, so any depth will do. */
interface Frame {
  readonly parent: Frame | undefined;
  readonly term: Term;
  /** For a binder: the type of each variable, and then the body. */
  readonly operands: readonly Term[];
  readonly binder: Binder | undefined;
  /** Where the positions of its operands begin in `#positions`. */
  readonly base: number;
}

class Encoder {
  readonly table = new NodeTable();
  readonly references = new Map<Global, number>();
  readonly #written = new Map<Term, number>();
  /** For each node, the innermost variable that it needs. */
  readonly #slots: (Slot | undefined)[] = [];
  /** The operands written so far, of all the frames. */
  readonly #positions: number[] = [];
  /** Partial uses of proofs that have been written as part of a longer use. */
  readonly #absorbed = new Set<Term>();
  #binder: Binder | undefined;
  #binders = 0;
  #depth = 0;

  write(root: Term): number {
    let frame = this.#begin(root, undefined);
    for (;;) {
      const count = this.#positions.length - frame.base;
      const operand = frame.operands[count];
      if (operand === undefined) {
        const position = this.#finish(frame);
        this.#written.set(frame.term, position);
        if (frame.parent === undefined) return position;
        frame = frame.parent;
        this.#receive(frame, position);
      } else if (frame.binder?.variables[count]?.mode === "type") {
        this.#receive(frame, undefined);
      } else {
        const position = this.#known(operand);
        if (position === undefined) frame = this.#begin(operand, frame);
        else this.#receive(frame, position);
      }
    }
  }

  /** The node for a term, unless that was written under a binder which is closed now. */
  #known(term: Term): number | undefined {
    const position = this.#written.get(term);
    return position === undefined || this.#slots[position]?.open === false ? undefined : position;
  }

  #begin(term: Term, parent: Frame | undefined): Frame {
    const base = this.#positions.length;
    const builder = builderOf(term);
    if (builder !== undefined) return this.#begin(builder, parent);
    if (!isBinding(term)) return { parent, term, operands: this.#operands(term), binder: undefined, base };
    let { variables, body } = telescope(term.kind, term);
    if (variables.some((bound) => this.#known(bound) !== undefined)) {
      // The variables are bound further out as well. Nodes written for those must not be taken for these.
      const substituter = new Substituter();
      variables = variables.map((bound) => substituter.rename(bound));
      body = substituter.apply(body);
    }
    const depth = this.#depth + 1;
    this.#binder = { outer: this.#binder, serial: ++this.#binders, depth, variables, needs: undefined };
    const operands = [...variables.map(({ type }) => type), body];
    return { parent, term, operands, binder: this.#binder, base };
  }

  /** Nested applications become one node, for which the kernel walks the type of the head once. */
  #operands(term: Term): readonly Term[] {
    if (term.kind !== "apply" && term.kind !== "use") return term.operands;
    let head = term.operands[0];
    if (head.kind !== term.kind) return term.operands;
    const reversed = term.operands.slice(1).reverse();
    for (; head.kind === term.kind; head = head.operands[0]) {
      if (head.kind === "use") {
        // A partial use that is met twice is worth a node of its own.
        if (this.#absorbed.has(head) || this.#known(head) !== undefined) break;
        this.#absorbed.add(head);
      }
      for (let last = head.operands.length - 1; last > 0; last--) reversed.push(at(head.operands, last));
    }
    reversed.push(head);
    return reversed.reverse();
  }

  /** Takes the node for a frame's next operand. A type variable's type has none. */
  #receive({ binder, base }: Frame, position: number | undefined): void {
    if (position !== undefined) this.#need(this.#slots[position]);
    const count = this.#positions.length - base;
    const bound = binder?.variables[count];
    if (bound !== undefined) {
      const operands = position === undefined ? [] : [position];
      if (count > 0) operands.push(at(this.#positions, base + count - 1));
      this.#positions.push(this.#declare(bound, operands));
    } else if (position !== undefined) {
      this.#positions.push(position);
    }
  }

  #need(slot: Slot | undefined): void {
    const binder = this.#binder;
    if (slot === undefined || binder === undefined) return;
    if (slot.depth >= binder.depth || slot.neededBy >= binder.serial) return;
    slot.neededBy = binder.serial;
    binder.needs = merge(binder.needs, { slot, left: undefined, right: undefined });
  }

  #declare(bound: Variable, operands: readonly number[]): number {
    const position = this.table.declare(VARIABLE_TAGS[bound.mode], bound.name, operands);
    this.#slots[position] = { position, depth: ++this.#depth, open: true, neededBy: 0 };
    this.#written.set(bound, position);
    return position;
  }

  #finish({ term, binder, base }: Frame): number {
    const operands = this.#positions.splice(base);
    switch (term.kind) {
      case "variable":
        throw new Error(`the variable "${term.name}" is used outside its binder`);
      case "unknown":
        throw new Error("a hole is not filled");
      case "global": {
        const global = term.global.encoded ?? term.global;
        const index = this.references.get(global) ?? this.references.size;
        this.references.set(global, index);
        return this.#node("global", operands, index);
      }
      case "construct":
        return this.#node("construct", operands, term.index);
      case "use":
        return this.#node("apply", operands);
      default: {
        if (binder === undefined) return this.#node(term.kind, operands);
        const position = this.#leave(binder, operands);
        return term.kind === "bind" ? position : this.#node(term.kind, [position]);
      }
    }
  }

  #node(tag: Tag, operands: readonly number[], index = 0): number {
    let innermost: Slot | undefined;
    for (const operand of operands) {
      const slot = this.#slots[operand];
      if (slot !== undefined && slot.depth > (innermost?.depth ?? 0)) innermost = slot;
    }
    const position = this.table.share(tag, operands, index);
    this.#slots[position] = innermost;
    return position;
  }

  /** Writes the `bind` node, and hangs its first variable on the innermost of those that it needs. */
  #leave(binder: Binder, operands: readonly number[]): number {
    for (const variable of operands.slice(0, -1)) {
      const slot = this.#slots[variable];
      if (slot !== undefined) slot.open = false;
    }
    const { outer } = binder;
    this.#depth = binder.depth - 1;
    this.#binder = outer;
    let { needs } = binder;
    const parent = needs?.slot;
    if (parent !== undefined) this.table.anchor(at(operands, 0), parent.position);
    if (outer !== undefined) {
      while (needs !== undefined && needs.slot.depth >= outer.depth) needs = merge(needs.left, needs.right);
      outer.needs = merge(outer.needs, needs);
    }
    const position = this.table.share("bind", operands);
    this.#slots[position] = parent;
    return position;
  }
}

/** The terms that are a declaration's roots, in the order that the kernel takes them. */
export function rootsOf(global: Global): Term[] {
  const { parameters, statement, body, constructors } = global.encoded ?? global;
  const parts = [statement, ...(body === undefined ? [] : [body])];
  return [...parts, ...constructors.map(({ self, type }) => close("bind", [self], type))].map((part) =>
    close("bind", parameters, part),
  );
}

export function encodeDeclaration(global: Global): DeclarationRecord {
  const encoder = new Encoder();
  const roots = rootsOf(global).map((root) => encoder.write(root));
  return {
    kind: global.kind,
    name: { module: global.module, name: global.name },
    references: [...encoder.references.keys()].map(({ module, name }) => ({ module, name })),
    payload: encoder.table.payload(roots),
  };
}
