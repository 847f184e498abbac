// Rules as the library's index holds them. One is decoded when a goal first calls all that one of its triggers does.

import { decodeRecord } from "../../../kernel/decode.ts";
import { encodeRecord } from "../../certificate/bytes.ts";
import { encodeDeclaration } from "../../certificate/encode.ts";
import { loadDeclaration } from "../../certificate/load.ts";
import { type Rule, type RuleBase, symbolsOf } from "../../tactics/smt/rules/rule.ts";
import { at, close, implies, telescope } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import { freeVariables, substitute } from "../../term/substitute.ts";
import {
  type Global,
  isBinding,
  node,
  rebuild,
  type Term,
  TRIVIAL,
  TRUTH,
  UNIT_TYPE,
} from "../../term/term.ts";
import type { Index, InstalledLibrary } from "./installed.ts";

type Entry = NonNullable<Index["rules"]>[number];

/** The triggers of a rule as a statement, which can be encoded: each is a premise, and so is each pattern in it. */
export function triggersAsTheorem({ theorem, holes, triggers }: Rule): Global {
  const listed = (premises: readonly Term[]): Term =>
    premises.reduceRight((rest, premise) => implies(premise, rest), TRUTH);
  // No kernel checks this, and what stands for a predicate has no type that could be written.
  const stated = triggers.map((trigger) =>
    listed(trigger.map(withoutProofs).map((each) => node("equal", UNIT_TYPE, each, each))),
  );
  return { ...theorem, statement: close("pi", holes, listed(stated)), body: undefined };
}

/** The type of a bound variable may mention a hypothesis too, as when a refined result is unpacked. */
function withoutProofs(term: Term): Term {
  if (term.sort === "proof") return TRIVIAL;
  if (!isBinding(term)) return rebuild(term, term.operands.map(withoutProofs));
  const hypotheses = freeVariables(term).filter(({ mode }) => mode === "proof");
  return substitute(
    term,
    hypotheses,
    hypotheses.map(() => TRIVIAL),
  );
}

export function indexEntryOf(library: Library, rule: Rule): Entry {
  const symbols = rule.triggers.map((trigger) => symbolsOf(library, trigger).map(({ name }) => name));
  const bytes = encodeRecord(encodeDeclaration(triggersAsTheorem(rule)));
  return [rule.theorem.name, symbols, btoa(String.fromCharCode(...bytes))];
}

export class InstalledRules implements RuleBase {
  readonly #stdlib: InstalledLibrary;
  readonly #decoded = new Map<Entry, Rule>();

  constructor(stdlib: InstalledLibrary) {
    this.#stdlib = stdlib;
  }

  within(symbols: ReadonlySet<Global>): Rule[] {
    const names = new Set(
      [...symbols].flatMap(({ module, name }) => (module === LIBRARY_MODULE ? name : [])),
    );
    return (this.#stdlib.index.rules ?? [])
      .filter(([, triggers]) => triggers.some((called) => called.every((name) => names.has(name))))
      .map((entry) => obtain(this.#decoded, entry, () => this.#decode(entry)));
  }

  #decode([name, , text]: Entry): Rule {
    const record = decodeRecord(Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
    const [theorem, own] = [this.#global(name), loadDeclaration(record, (each) => this.#global(each.name))];
    const { variables } = telescope("pi", substitute(own.statement, own.parameters, theorem.parameters));
    const triggers = variables
      .filter(({ mode }) => mode === "proof")
      .map(({ type }) => telescope("pi", type).variables.map((pattern) => at(pattern.type.operands, 1)));
    return { theorem, holes: variables.filter(({ mode }) => mode !== "proof"), triggers };
  }

  #global(name: string): Global {
    const global = this.#stdlib.global(name);
    if (global === undefined) throw new Error(`the library has no ${name}`);
    return global;
  }
}
