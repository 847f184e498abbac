// Finds the nested datatypes of a certificate, so that each is shown as it was declared. It is taken for one only if
// the certificate proves the laws that such a declaration states.

import type { Name } from "../../kernel/decode.ts";
import { Contents } from "../certificate/contents.ts";
import { Correspondence } from "../certificate/correspondence.ts";
import { loadDeclaration } from "../certificate/load.ts";
import { nestedGroup } from "../elaborate/data/nested.ts";
import { misplacement } from "../elaborate/data/occurrences.ts";
import { at, telescope } from "../term/build.ts";
import type { Library } from "../term/library.ts";
import { keyOf, ownerOf } from "../term/names.ts";
import { NESTED } from "../term/nesting.ts";
import { substitute } from "../term/substitute.ts";
import {
  compound,
  type Global,
  isBinding,
  type Nesting,
  rebuild,
  type Term,
  type Variable,
  variable,
} from "../term/term.ts";

export class NestedDatatypes {
  readonly #library: Library;
  readonly #plain: Contents;
  readonly #find: (name: Name) => Global | undefined;
  readonly #correspondence: Correspondence;
  /** What stands in the place of a declaration, or nothing if it has been looked at in vain. */
  readonly #shown = new Map<string, Global | undefined>();

  /** `find` gives the certificate's other declarations, as they are shown. */
  constructor(library: Library, bytes: Uint8Array, find: (name: Name) => Global | undefined) {
    [this.#library, this.#plain, this.#find] = [library, new Contents(bytes), find];
    this.#correspondence = new Correspondence((name) => this.#plain.find(name));
  }

  shown(name: Name): Global | undefined {
    const owner = { module: name.module, name: ownerOf(name.name) };
    if (!this.#shown.has(keyOf(owner)) && this.#plain.records.has(keyOf(layerOf(owner)))) {
      const members = this.#groupOf(owner);
      for (const each of members) this.#shown.set(keyOf(each), undefined);
      for (const global of this.#read(members)) this.#shown.set(keyOf(global), global);
    }
    return this.#shown.get(keyOf(name));
  }

  /** The members of a group wrap the same trees. */
  #groupOf(owner: Name): Name[] {
    const { records } = this.#plain;
    const treesOf = (name: Name): Name | undefined =>
      records.get(keyOf(name))?.references.find((each) => each.name.endsWith(`${NESTED}tree`));
    const own = treesOf(owner);
    const isMember = (name: Name): boolean =>
      own !== undefined && keyOf(treesOf(name) ?? name) === keyOf(own) && records.has(keyOf(layerOf(name)));
    const members = [...records.values()].flatMap(({ name, kind }) =>
      kind === "datatype" && isMember(name) ? name : [],
    );
    return members.length > 0 ? members : [owner];
  }

  #read(names: readonly Name[]): Global[] {
    const [keys, members] = [names.map(keyOf), names.flatMap((name) => this.#plain.find(name) ?? [])];
    const records = names.flatMap((name) => this.#plain.records.get(keyOf(layerOf(name))) ?? []);
    const parameters = members[0]?.parameters ?? [];
    // Anything else in a layer must have a meaning without the members.
    const others = new Set(
      records.flatMap(({ references }) => references.map(keyOf)).filter((key) => !keys.includes(key)),
    );
    for (const key of others)
      for (const each of this.#plain.records.get(key)?.references ?? []) others.add(keyOf(each));
    if (members.length < names.length || keys.some((key) => others.has(key))) return [];
    const layers = records.map((record) =>
      loadDeclaration(
        record,
        (name) =>
          members[keys.indexOf(keyOf(name))] ??
          at(
            [this.#find(name)].flatMap((each) => each ?? []),
            0,
          ),
      ),
    );
    const isPlain = (each: Global): boolean =>
      each.kind === "datatype" &&
      each.parameters.length === parameters.length &&
      each.parameters.every(({ mode }) => mode === "type");
    if (![...members, ...layers].every(isPlain)) return [];
    const selves = members.map(({ name }) => variable(name, "type"));
    const drafts = layers.map((layer, position): Global => {
      const constructors = layer.constructors.map((each) => {
        const type = substitute(each.type, layer.parameters, parameters);
        return { ...each, type: withSelves(type, members, selves, parameters) };
      });
      return { ...at(members, position), parameters, constructors };
    });
    const isInOrder = drafts
      .flatMap(({ constructors }) => constructors)
      .every(({ self, type }) => {
        const { variables } = telescope("pi", type);
        return variables.every(
          (field) =>
            !hasAny(field.type, members, self) && misplacement(field, variables, selves) === undefined,
        );
      });
    try {
      const all = isInOrder ? nestedGroup(this.#library, drafts, selves).flatMap(partsOf) : [];
      const isCertified = (global: Global): boolean => {
        const certified = this.#plain.find(global);
        return certified === undefined || this.#correspondence.difference(global, certified) === undefined;
      };
      return all.every(isCertified) ? all : [];
    } catch (error) {
      if (error instanceof RangeError) return [];
      throw error;
    }
  }
}

function layerOf({ module, name }: Name): Name {
  return { module, name: `${name}${NESTED}layer` };
}

function partsOf({ datatype, layer, roll, unroll, size, builders }: Nesting): Global[] {
  return [datatype, layer, roll, unroll, size, ...builders];
}

/** A type, with a variable for each member that it has at the group's own parameters. */
function withSelves(
  type: Term,
  members: readonly Global[],
  selves: readonly Variable[],
  parameters: readonly Variable[],
): Term {
  const inner = (part: Term): Term => withSelves(part, members, selves, parameters);
  if (type.sort !== "type") return type;
  if (isBinding(type)) {
    const [bound, body] = type.operands;
    const own = variable(bound.name, bound.mode, inner(bound.type));
    return compound(type.kind, [own, inner(substitute(body, [bound], [own]))]);
  }
  const self = type.kind === "global" ? selves[members.indexOf(type.global)] : undefined;
  return self && type.operands.every((each, position) => each === parameters[position])
    ? self
    : rebuild(type, type.operands.map(inner));
}

/** Whether a term has one of some declarations in it, or a variable. */
function hasAny(term: Term, globals: readonly Global[], bound: Variable, seen = new Set<Term>()): boolean {
  if (seen.has(term)) return false;
  seen.add(term);
  if (term === bound || (term.kind === "global" && globals.includes(term.global))) return true;
  return (isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands).some((part) =>
    hasAny(part, globals, bound, seen),
  );
}
