// Finds the inductive predicates of a certificate, so that each is shown by its rules. The rules are read off its
// definitions, and count only if encoding them anew gives back those very definitions.

import type { Contents } from "../certificate/contents.ts";
import { Correspondence } from "../certificate/correspondence.ts";
import { and, at, close, spine, telescope } from "../term/build.ts";
import { obtain } from "../term/memo.ts";
import { GENERATED, keyOf, ROOT_MODULE } from "../term/names.ts";
import { Encoding, partName } from "../term/predicates.ts";
import { freeVariables, substitute } from "../term/substitute.ts";
import {
  type Family,
  type Global,
  type GlobalUse,
  globalUse,
  type Rule,
  type Term,
  TRUTH,
  type Variable,
  variable,
} from "../term/term.ts";

type Draft = { -readonly [Key in keyof Global]: Global[Key] };

const [DERIVATION, CLAIM] = [partName({ name: "" }, "Derivation"), partName({ name: "" }, "claim")];

export class Predicates {
  readonly #contents: Contents;
  /** By their datatype of derivations. */
  readonly #families = new Map<Global, Family | "none">();
  /** The members of those families, as they were read. A certificate lacks any that it does not need. */
  readonly #members = new Map<Global, Family>();

  constructor(contents: Contents) {
    this.#contents = contents;
  }

  /** Nothing unless a declaration means the least predicate that is closed under these rules. */
  declared(global: Global): { parameters: readonly Variable[]; rules: Rule[] } | undefined {
    const family = this.#members.get(global) ?? this.#familyOf(global);
    const member = family?.members.find(
      ({ module, name }) => module === global.module && name === global.name,
    );
    const rules = family?.rules.filter(({ conclusion }) => conclusion.global === member);
    return member && rules && { parameters: member.parameters, rules };
  }

  /** A declaration that mentions what the rules of a predicate do; any other as it is. */
  stated(global: Global): Global {
    const { parameters, rules } = this.declared(global) ?? {};
    const statement = rules?.reduce(
      (rest, { variables, conclusion }) => and(close("pi", variables, conclusion), rest),
      TRUTH,
    );
    return parameters && statement ? { ...global, parameters, statement } : global;
  }

  /** The certificate's own declaration, for a member that a rule mentions. */
  certified(global: Global): Global {
    return (this.#members.has(global) ? this.#contents.find(global) : undefined) ?? global;
  }

  #familyOf({ kind, parameters, statement }: Global): Family | undefined {
    const type =
      kind === "abbreviation" && statement.kind === "sigma" ? statement.operands[0].type : undefined;
    if (type?.kind !== "global" || !type.global.name.endsWith(DERIVATION)) return undefined;
    const places = type.operands.map((each) => (parameters as readonly Term[]).indexOf(each));
    const found = obtain(this.#families, type.global, () => {
      try {
        return this.#verified(this.#read(type.global, places)) ?? "none";
      } catch (error) {
        // A stranger's certificate may have any shape, and is then shown as it is.
        if (error instanceof Error) return "none";
        throw error;
      }
    });
    return found === "none" ? undefined : found;
  }

  #verified(family: Family & { readonly members: readonly Draft[] }): Family | undefined {
    const [encoding, correspondence] = [new Encoding(family), new Correspondence()];
    for (const member of family.members)
      member.statement = encoding.meaning(globalUse(member, member.parameters));
    const isClosed = ({ variables, conclusion }: Rule): boolean =>
      freeVariables(close("pi", variables, conclusion)).every((each) => family.fixed.includes(each));
    const isAlike = (member: Global): boolean => {
      const own = this.#contents.find(member);
      if (own !== undefined) return correspondence.difference(member, own) === undefined;
      // Only an import's can be lacking. Its rules are then printed under its name, which must be no other's.
      return (
        member.module !== ROOT_MODULE &&
        [...this.#members.keys()].every((each) => keyOf(each) !== keyOf(member))
      );
    };
    const isDistinct = new Set(family.members.map(({ name }) => name)).size === family.members.length;
    if (!isDistinct || !family.rules.every(isClosed) || !family.members.every(isAlike)) return undefined;
    for (const member of family.members) this.#members.set(member, family);
    return family;
  }

  /** `places` are those of the fixed parameters among each member's. Throws if a part is not as an encoding has it. */
  #read(derivation: Global, places: readonly number[]): Family {
    const { module, parameters: fixed } = derivation;
    const first = { name: derivation.name.slice(0, derivation.name.lastIndexOf(GENERATED)) };
    const part = (name: string): Global =>
      at([this.#contents.find({ module, name: partName(first, name) }) ?? []].flat(), 0);
    const merged = <Each extends Term>(own: readonly Each[], indices: readonly Each[]): Each[] =>
      places.reduce((all, place, position) => all.toSpliced(place, 0, at(own, position)), [...indices]);
    const trace = part("Trace");
    const members = trace.constructors.slice(2).map(({ name, type }): Global => {
      const indices = telescope("pi", substitute(type, trace.parameters, fixed)).variables.slice(0, -1);
      const parameters = merged(fixed, indices);
      return {
        module,
        name: name.slice(0, -CLAIM.length),
        kind: "abbreviation",
        parameters,
        statement: TRUTH,
        body: undefined,
        constructors: [],
      };
    });
    const atomOf = (claim: Term): GlobalUse => {
      const { head, values } = spine(claim);
      return globalUse(
        at(members, head.kind === "construct" ? head.index - 2 : -1),
        merged<Term>(fixed, values.slice(0, -1)),
      );
    };
    const branchesOf = ({ parameters, body = TRUTH }: Global): readonly Term[] => {
      const { variables, body: cases } = telescope("lambda", body);
      const own = [
        ...fixed.filter(({ mode }) => mode === "type"),
        ...fixed.filter(({ mode }) => mode !== "type"),
      ];
      return substitute(cases, [...parameters, ...variables.slice(0, -1)], own).operands.slice(2);
    };
    const [given, wanted] = [branchesOf(part("given")), branchesOf(part("wanted"))];
    const rules = derivation.constructors.map(({ name, self, type }, index): Rule => {
      const fields = telescope("pi", type).variables;
      const bodyOf = (branches: readonly Term[]): Term => {
        const { variables, body } = telescope("bind", at(branches, index));
        return substitute(body, variables.slice(0, fields.length), fields);
      };
      const conclusion = atomOf(bodyOf(given));
      let [rest, left] = [bodyOf(wanted), fields.filter((each) => each.type === self).length];
      // A premise is a new variable, so a rule that speaks of the derivation in its place is not closed.
      const variables = fields.map((field) => {
        if (field.type !== self) return field;
        const [claim, later] =
          --left === 0 ? [rest, rest] : [at(spine(rest).values, 0), at(spine(rest).values, 1)];
        rest = later;
        return variable(field.name, "proof", atomOf(claim));
      });
      return { name: name.slice(conclusion.global.name.length + 1), variables, implicit: 0, conclusion };
    });
    return { members, fixed, rules };
  }
}
