// Turns a declaration into a record for the kernel.
//
// The kernel lets a node be used wherever its context is a prefix. So each binder is given the least
// context that it needs, and a lemma that is first met deep inside a proof can be shared outside it.

import type { DeclarationRecord } from "../../kernel/decode.ts";
import { close, spine, telescope } from "../term/build.ts";
import { Substituter } from "../term/substitute.ts";
import type { Binding, Global, Term, Variable } from "../term/term.ts";
import { NodeTable } from "./nodes.ts";

/** A variable of the certificate. It is open while its binder's body is being written. */
interface Slot {
  readonly position: number;
  readonly depth: number;
  open: boolean;
  /** The latest binder that is known to need this variable. */
  neededBy: number;
}

interface Written {
  readonly position: number;
  /** The innermost variable that the node needs. */
  readonly slot: Slot | undefined;
}

/** A skew heap of variables, the innermost on top. */
interface Needs {
  readonly slot: Slot;
  left: Needs | undefined;
  right: Needs | undefined;
}

function merge(first: Needs | undefined, second: Needs | undefined): Needs | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  if (first.slot.depth < second.slot.depth) return merge(second, first);
  const merged = merge(first.right, second);
  first.right = first.left;
  first.left = merged;
  return first;
}

class Encoder {
  readonly table = new NodeTable();
  readonly references = new Map<Global, number>();
  readonly #written = new Map<Term, Written>();
  /** The binder being written: its number in order of entry, its first depth, and what its body needs. */
  #binder = { serial: 0, depth: 0, needs: undefined as Needs | undefined };
  #binders = 0;
  #depth = 0;

  write(term: Term): Written {
    let written = this.#written.get(term);
    if (written === undefined || written.slot?.open === false) {
      written = this.#writeNew(term);
      this.#written.set(term, written);
    }
    this.#need(written.slot);
    return written;
  }

  #need(slot: Slot | undefined): void {
    const binder = this.#binder;
    if (slot === undefined || slot.depth >= binder.depth || slot.neededBy >= binder.serial) return;
    slot.neededBy = binder.serial;
    binder.needs = merge(binder.needs, { slot, left: undefined, right: undefined });
  }

  #writeNew(term: Term): Written {
    switch (term.kind) {
      case "variable":
        throw new Error(`the variable "${term.name}" is used outside its binder`);
      case "unknown":
        throw new Error("a hole is not filled");
      case "global": {
        const index = this.references.get(term.global) ?? this.references.size;
        this.references.set(term.global, index);
        return this.#node("global", term.operands, index);
      }
      case "construct":
        return this.#node("construct", term.operands, term.index);
      case "apply": {
        const { head, values } = spine(term);
        return this.#node("apply", [head, ...values]);
      }
      case "use":
        return this.#node("apply", term.operands);
      case "bind":
        return this.#bind(term);
      case "pi":
      case "sigma":
      case "lambda": {
        const { position, slot } = this.#bind(term);
        return { position: this.table.share(term.kind, [position]), slot };
      }
      default:
        return this.#node(term.kind, term.operands);
    }
  }

  #node(tag: Parameters<NodeTable["share"]>[0], operands: readonly Term[], index = 0): Written {
    const positions: number[] = [];
    let innermost: Slot | undefined;
    for (const operand of operands) {
      const { position, slot } = this.write(operand);
      positions.push(position);
      if (slot !== undefined && slot.depth > (innermost?.depth ?? 0)) innermost = slot;
    }
    return { position: this.table.share(tag, positions, index), slot: innermost };
  }

  #bind(term: Binding): Written {
    let { variables, body } = telescope(term.kind, term);
    if (variables.some((bound) => this.#written.get(bound)?.slot?.open)) {
      // The variables are bound further out as well. Nodes written for those must not be taken for these.
      const substituter = new Substituter();
      variables = variables.map((bound) => substituter.rename(bound));
      body = substituter.apply(body);
    }
    const outer = this.#binder;
    const binder: typeof outer = { serial: ++this.#binders, depth: this.#depth + 1, needs: undefined };
    this.#binder = binder;
    const slots: Slot[] = [];
    for (const bound of variables) slots.push(this.#declare(bound, slots.at(-1)));
    const positions = [...slots.map(({ position }) => position), this.write(body).position];
    for (const slot of slots) slot.open = false;
    this.#depth = binder.depth - 1;
    this.#binder = outer;

    let { needs } = binder;
    const parent = needs?.slot;
    if (parent !== undefined && slots[0] !== undefined) this.table.anchor(slots[0].position, parent.position);
    while (needs !== undefined && needs.slot.depth >= outer.depth) needs = merge(needs.left, needs.right);
    outer.needs = merge(outer.needs, needs);
    return { position: this.table.share("bind", positions), slot: parent };
  }

  #declare(bound: Variable, previous: Slot | undefined): Slot {
    const operands = bound.mode === "type" ? [] : [this.write(bound.type).position];
    if (previous !== undefined) operands.push(previous.position);
    const position = this.table.declare(`${bound.mode}Variable`, bound.name, operands);
    const slot = { position, depth: ++this.#depth, open: true, neededBy: 0 };
    this.#written.set(bound, { position, slot });
    return slot;
  }
}

/** The terms that are a declaration's roots, in the order that the kernel takes them. */
export function rootsOf({ parameters, statement, body, constructors }: Global): Term[] {
  const parts = [statement, ...(body === undefined ? [] : [body])];
  return [...parts, ...constructors.map(({ self, type }) => close("bind", [self], type))].map((part) =>
    close("bind", parameters, part),
  );
}

export function encodeDeclaration(global: Global): DeclarationRecord {
  const encoder = new Encoder();
  const roots = rootsOf(global).map((root) => encoder.write(root).position);
  return {
    kind: global.kind,
    name: { module: global.module, name: global.name },
    references: [...encoder.references.keys()].map(({ module, name }) => ({ module, name })),
    payload: encoder.table.payload(roots),
  };
}
