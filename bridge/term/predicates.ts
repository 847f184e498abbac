// Inductive predicates: their rules, and the declarations that say in the calculus what the rules mean.
//
//   Derivation   a constructor for each rule, with a Derivation in the place of each premise that is a predicate
//   Trace        trees of claims, where a claim is a predicate's arguments
//   given d      the tree of what the rules in d conclude
//   wanted d     the tree of what the rules in d ask of their sub-derivations
//   P a…         ∃ d, given d = claim a… (wanted d)
//
// That one equation says that d concludes `P a…`, and that each sub-derivation concludes the premise that it stands for.
// No value is ever tested for equality, and no type need have one.

import { apply, at, close, motive } from "./build.ts";
import { GENERATED } from "./names.ts";
import { expose, Substituter, substitute } from "./substitute.ts";
import {
  construct,
  type Family,
  type Global,
  type GlobalUse,
  globalUse,
  node,
  type Predicate,
  type Rule,
  type Term,
  UNIT_TYPE,
  type Variable,
  variable,
} from "./term.ts";
import { alternatives, eliminate } from "./typing.ts";

export type { Family, Predicate, Rule };

/** A predicate at some arguments. */
export type Atom = GlobalUse & { readonly global: { readonly predicate: Predicate } };

export function asAtom(proposition: Term): Atom | undefined {
  const shape = expose(proposition);
  return shape.kind === "global" && shape.global.predicate !== undefined ? (shape as Atom) : undefined;
}

/** The call that stands for an atom where terms are matched. Nothing for any other term. */
export function markOf(term: Term): Term | undefined {
  const mark = term.kind === "global" ? term.global.predicate?.mark : undefined;
  const ofSort = (isType: boolean): Term[] =>
    term.operands.filter(({ sort }) => (sort === "type") === isType);
  return mark && apply(globalUse(mark, ofSort(true)), ...ofSort(false));
}

/** The premise, if a variable of a rule is one that a predicate of the family stands as. */
export function premiseOf({ members }: Family, { type }: Variable): GlobalUse | undefined {
  return type.kind === "global" && members.includes(type.global) ? type : undefined;
}

/** The arguments of a predicate that are not fixed. */
export function indicesOf({ fixed }: Family, { global, operands }: GlobalUse): Term[] {
  return operands.filter((_, position) => !fixed.includes(at(global.parameters, position)));
}

/** The name of something that is made for a predicate. No rule has it, since a rule's name has no dot. */
export function partName({ name }: Pick<Global, "name">, part: string): string {
  return `${name}${GENERATED}by.${part}`;
}

/** A function on derivations. */
export interface Fold {
  readonly global: Global;
  /** It is still to be given the derivation. */
  readonly callee: Term;
  /** Its value at a rule, in terms of the rule's variables, from those at the sub-derivations. */
  readonly at: (rule: Rule, results: readonly Term[]) => Term;
}

/** Every term here is in terms of the family's fixed parameters. */
export class Encoding {
  readonly family: Family;
  readonly derivation: GlobalUse;
  readonly trace: GlobalUse;
  readonly given: Fold;
  readonly wanted: Fold;

  constructor(family: Family) {
    const { members, rules } = family;
    this.family = family;
    this.derivation = this.#datatype(
      "Derivation",
      rules.map(({ name, variables, conclusion }) => [
        conclusion.global.name + GENERATED + name,
        (self) =>
          variables.map((each) => (premiseOf(family, each) ? variable(each.name, "value", self) : each)),
      ]),
    );
    const link = (self: Term): Variable => variable("", "value", self);
    this.trace = this.#datatype("Trace", [
      [partName(at(members, 0), "done"), () => []],
      [partName(at(members, 0), "both"), (self) => [link(self), link(self)]],
      ...members.map(
        (member): Fields => [
          partName(member, "claim"),
          (self) => [...member.parameters.filter((each) => !family.fixed.includes(each)), link(self)],
        ],
      ),
    ]);
    this.given = this.fold("given", this.trace, ({ conclusion }, results) =>
      this.claim(conclusion, this.chain(results)),
    );
    this.wanted = this.fold("wanted", this.trace, ({ variables }, results) => {
      const premises = variables.flatMap((each) => premiseOf(family, each) ?? []);
      return this.chain(premises.map((premise, position) => this.claim(premise, at(results, position))));
    });
  }

  /** Each refers only to earlier ones. */
  get parts(): Global[] {
    return [this.derivation, this.trace, this.given, this.wanted].map(({ global }) => global);
  }

  claim(atom: GlobalUse, below: Term): Term {
    const index = 2 + this.family.members.indexOf(atom.global);
    return apply(construct(this.trace, index), ...indicesOf(this.family, atom), below);
  }

  chain(traces: readonly Term[]): Term {
    if (traces.length === 0) return construct(this.trace, 0);
    return traces.reduceRight((rest, trace) => apply(construct(this.trace, 1), trace, rest));
  }

  derives(derivation: Term, atom: GlobalUse): Term {
    const wanted = this.claim(atom, apply(this.wanted.callee, derivation));
    return node("equal", this.trace, apply(this.given.callee, derivation), wanted);
  }

  /** What a predicate at some arguments stands for. */
  meaning(atom: GlobalUse): Term {
    const derivation = variable("d", "ghost", this.derivation);
    return node("sigma", derivation, this.derives(derivation, atom));
  }

  fold(part: string, result: Term, valueAt: Fold["at"]): Fold {
    const { fixed, rules, members } = this.family;
    const subject = variable("d", "value", this.derivation);
    const shapes =
      alternatives(this.derivation, (index, position) => at(at(rules, index).variables, position).name) ?? [];
    const body = eliminate(
      motive(this.derivation, () => result),
      subject,
      shapes,
      ({ fields }, results, index) =>
        substitute(valueAt(at(rules, index), results), at(rules, index).variables, fields),
    );
    const [types, values] = [
      fixed.filter(({ mode }) => mode === "type"),
      fixed.filter(({ mode }) => mode !== "type"),
    ];
    const renamer = new Substituter();
    const bound = [...values, subject].map((each) => renamer.rename(each));
    const global: Global = {
      module: at(members, 0).module,
      name: partName(at(members, 0), part),
      kind: "definition",
      parameters: types,
      statement: close("pi", bound, renamer.apply(result)),
      body: close("lambda", bound, renamer.apply(body)),
      constructors: [],
    };
    return { global, callee: apply(globalUse(global, types), ...values), at: valueAt };
  }

  #datatype(part: string, all: readonly Fields[]): GlobalUse {
    const { fixed, members } = this.family;
    const constructors = all.map(([name, fieldsAt]) => {
      const [self, renamer] = [variable(name, "type"), new Substituter()];
      const fields = fieldsAt(self).map((each) =>
        renamer.rename(each, each.name, each.mode === "proof" ? "proof" : "value"),
      );
      return { name, self, type: close("pi", fields, self) };
    });
    const { module } = at(members, 0);
    const name = partName(at(members, 0), part);
    return globalUse(
      {
        module,
        name,
        kind: "datatype",
        parameters: fixed,
        statement: UNIT_TYPE,
        body: undefined,
        constructors,
      },
      fixed,
    );
  }
}

/** A constructor's name, and its fields given the datatype. */
type Fields = readonly [name: string, fields: (self: Term) => readonly Variable[]];
