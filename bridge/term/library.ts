// The standard library as the bridge sees it: declarations by name, numerals, and recognisers.

import { LRUCache } from "lru-cache";
import { apply, applyAll, at, close, telescope } from "./build.ts";
import { DERIVED_EQUALITY, GENERATED, LIBRARY_MODULE } from "./names.ts";
import { expose, Substituter, substitute } from "./substitute.ts";
import { construct, type Global, globalUse, node, type Term, ZERO } from "./term.ts";

/**
 * The theorems that tactics look for beside a definition.
 * equation: a recursive definition as it was written. spec: all that `smt` needs to know of a function.
 * iff: the proposition that a Boolean function decides.
 */
export type Role = "equation" | "spec" | "iff";

/** A user's names never hide anything from this class, so they cannot disturb a tactic. */
export class Library {
  readonly find: (name: string) => Global | undefined;
  readonly #constants = new Map<string, Term>();
  #companions = new WeakMap<Global, Map<Role, Global>>();
  /** The lemma that this view is for. */
  #lemma = "";
  #revealed: readonly Global[] = [];
  #written = new WeakMap<Global, Term>();
  readonly #numerals = new LRUCache<bigint, Term>({ max: 4096 });

  constructor(find: (name: string) => Global | undefined) {
    this.find = find;
  }

  /** False only while the library itself is being proved. */
  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  global(name: string): Global {
    const global = this.find(name);
    if (global === undefined) throw new Error(`the library has no ${name}`);
    return global;
  }

  companion(global: Global, role: Role): Global | undefined {
    const attached = this.#companions.get(global)?.get(role);
    if (attached !== undefined && this.#lemma.startsWith(attached.name + GENERATED)) return undefined;
    if (attached !== undefined || global.module !== LIBRARY_MODULE) return attached;
    return this.find(`${global.name}${GENERATED}${role}`) ?? this.find(`${global.name}.${role}`);
  }

  /** The library for the hole of a lemma. The holes of a derived `iff` must not use that theorem itself. */
  before({ name }: Global, revealed: readonly Global[] = []): Library {
    if (!name.startsWith(DERIVED_EQUALITY) && revealed.length === 0) return this;
    const view = new Library(this.find);
    [view.#companions, view.#written, view.#revealed] = [this.#companions, this.#written, revealed];
    view.#lemma = name.startsWith(DERIVED_EQUALITY) ? name : "";
    return view;
  }

  /** Whether a term is a use of a definition that tactics are to know by its type alone. */
  hides(head: Term): boolean {
    if (head.kind !== "global" || head.global.module === LIBRARY_MODULE) return false;
    return head.global.isOpaque === true && !this.#revealed.includes(head.global);
  }

  attach(global: Global, role: Role, companion: Global): void {
    this.#companions.set(global, (this.#companions.get(global) ?? new Map()).set(role, companion));
  }

  /** A definition's body, in which a recursive one calls itself. */
  asWritten(global: Global): Term | undefined {
    const known = this.#written.get(global);
    const equation = known === undefined ? this.companion(global, "equation") : undefined;
    if (equation === undefined) return known ?? global.body;
    const { variables, body } = telescope(
      "pi",
      substitute(equation.statement, equation.parameters, global.parameters),
    );
    const declared = telescope("pi", global.statement).variables;
    const renamer = new Substituter();
    const parameters = variables.map((each, position) =>
      renamer.rename(each, each.name, at(declared, position).mode),
    );
    this.noteWritten(global, close("lambda", parameters, renamer.apply(at(body.operands, 2))));
    return this.#written.get(global);
  }

  noteWritten(global: Global, body: Term): void {
    this.#written.set(global, body);
  }

  /** A definition or a theorem that has no type parameters, applied to arguments. */
  call(name: string, ...values: readonly Term[]): Term {
    let constant = this.#constants.get(name);
    if (constant === undefined) {
      constant = globalUse(this.global(name));
      this.#constants.set(name, constant);
    }
    return applyAll(constant, values);
  }

  /** A declaration at the arguments for its parameters. */
  instance(name: string, ...parameters: readonly Term[]): Term {
    return globalUse(this.global(name), parameters);
  }

  get bool(): Term {
    return this.call("Bool");
  }

  boolean(value: boolean): Term {
    return construct(this.bool, value ? 1 : 0);
  }

  /** The proposition that a Boolean term has a value. */
  is(condition: Term, value: boolean): Term {
    return node("equal", this.bool, condition, this.boolean(value));
  }

  get int(): Term {
    return this.call("Int");
  }

  toInt(natural: Term): Term {
    return apply(this.call("toInt"), natural);
  }

  /** A numeral of type Int. */
  integer(value: bigint): Term {
    return value < 0n ? this.call("Int.neg", this.integer(-value)) : this.toInt(this.numeral(value));
  }

  /** In binary, lowest bit outermost, with no leading zero. */
  numeral(value: bigint): Term {
    if (value === 0n) return ZERO;
    let term = this.#numerals.get(value);
    if (term === undefined) {
      term = apply(this.call((value & 1n) === 1n ? "bit1" : "bit0"), this.numeral(value >> 1n));
      this.#numerals.set(value, term);
    }
    return term;
  }
}

/** The name of the library's declaration that a term is a use of. */
export function libraryName(term: Term): string | undefined {
  return term.kind === "global" && term.global.module === LIBRARY_MODULE ? term.global.name : undefined;
}

export function isBool(type: Term): boolean {
  return libraryName(expose(type)) === "Bool";
}

export function isInt(type: Term): boolean {
  return libraryName(expose(type)) === "Int";
}

export function isArray(type: Term): boolean {
  return libraryName(expose(type)) === "Array";
}

export function isNat(type: Term): boolean {
  return expose(type).kind === "natType";
}
