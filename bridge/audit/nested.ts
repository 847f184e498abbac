// Finds the nested datatypes of a certificate, so that each is shown as it was declared. It is taken for one only if
// the certificate proves the laws that such a declaration states.

import type { Name } from "../../kernel/decode.ts";
import type { Contents } from "../certificate/contents.ts";
import { Correspondence } from "../certificate/correspondence.ts";
import { nestedGroup } from "../elaborate/data/nested.ts";
import { misplacement } from "../elaborate/data/occurrences.ts";
import { Orders, Unordered } from "../elaborate/orders/derivation.ts";
import { at, telescope } from "../term/build.ts";
import type { Library } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { keyOf } from "../term/names.ts";
import { NESTED } from "../term/nesting.ts";
import { substitute } from "../term/substitute.ts";
import {
  type Constructor,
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
  readonly #contents: Contents;
  /** For a datatype, its layer. For the definition of one of its constructors, the position in that too. */
  readonly declared = new Map<Global, { readonly layer: Global; readonly index?: number }>();
  /** The layers, the isomorphisms, the sizes and the keys. */
  readonly #abstract = new Set<Global>();

  constructor(library: Library, contents: Contents) {
    [this.#library, this.#contents] = [library, contents];
    // The members of a group wrap the same trees.
    const groups = new Map<string, Name[]>();
    for (const { name, references } of contents.records.values()) {
      const trees = references.find((each) => each.name.endsWith(`${NESTED}tree`));
      if (trees && contents.records.has(keyOf(layerOf(name))))
        obtain(groups, keyOf(trees), () => []).push(name);
    }
    for (const names of groups.values()) {
      try {
        this.#adopt(this.#read(names));
      } catch (error) {
        if (!(error instanceof RangeError || error instanceof Unordered)) throw error;
      }
    }
  }

  /** A nested datatype is shown as its layer. What its declaration implies is shown with no body. */
  shown(global: Global): Global {
    const declared = this.declared.get(global);
    if (declared !== undefined && declared.index === undefined) return declared.layer;
    return this.isImplied(global) ? { ...global, body: undefined } : global;
  }

  isImplied(global: Global): boolean {
    return this.#abstract.has(global) || this.declared.get(global)?.index !== undefined;
  }

  #adopt(group: readonly Nesting[]): void {
    const find = (name: Name): Global | undefined => this.#contents.find(name);
    const [correspondence, orders] = [new Correspondence(find), new Orders(this.#library)];
    const certified = (global: Global): Global | undefined => {
      const own = find(global);
      return own && correspondence.difference(global, own) === undefined ? own : undefined;
    };
    for (const { datatype, layer, roll, unroll, size, builders } of group) {
      const [own, opened] = [certified(datatype), certified(layer)];
      if (own === undefined || opened === undefined) return;
      this.declared.set(own, { layer: opened });
      const key = find({ ...own, name: `${own.name}${NESTED}key` });
      if (key !== undefined && certified(orders.derived(datatype)) !== undefined) this.#abstract.add(key);
      for (const [index, builder] of builders.map(certified).entries())
        if (builder !== undefined) this.declared.set(builder, { layer: opened, index });
      for (const each of [opened, ...[roll, unroll, size].flatMap((part) => find(part) ?? [])])
        this.#abstract.add(each);
    }
  }

  /** What the group would state, were it declared with the constructors of its layers. Nothing if it could not be. */
  #read(names: readonly Name[]): Nesting[] {
    const { records } = this.#contents;
    const [keys, members] = [names.map(keyOf), names.flatMap((name) => this.#contents.find(name) ?? [])];
    const layers = names.flatMap((name) => this.#contents.find(layerOf(name)) ?? []);
    const { parameters } = at(members, 0);
    const referencesOf = (key: string): string[] => records.get(key)?.references.map(keyOf) ?? [];
    // Anything else in a layer must have a meaning without the members.
    const others = new Set(
      names.flatMap((name) => referencesOf(keyOf(layerOf(name)))).filter((key) => !keys.includes(key)),
    );
    for (const key of others) for (const each of referencesOf(key)) others.add(each);
    const isPlain = (each: Global): boolean =>
      each.kind === "datatype" &&
      each.parameters.length === parameters.length &&
      each.parameters.every(({ mode }) => mode === "type");
    if (keys.some((key) => others.has(key)) || ![...members, ...layers].every(isPlain)) return [];
    const selves = members.map(({ name }) => variable(name, "type"));
    const drafts = layers.map((layer, position): Global => {
      const constructors = layer.constructors.map((each) => {
        const type = substitute(each.type, layer.parameters, parameters);
        return { ...each, type: withSelves(type, members, selves, parameters) };
      });
      return { ...at(members, position), parameters, constructors };
    });
    const isInOrder = ({ self, type }: Constructor): boolean => {
      const { variables } = telescope("pi", type);
      return variables.every(
        (field) => !hasAny(field.type, members, self) && misplacement(field, variables, selves) === undefined,
      );
    };
    return drafts.every(({ constructors }) => constructors.every(isInOrder))
      ? nestedGroup(this.#library, drafts, selves)
      : [];
  }
}

function layerOf({ module, name }: Name): Name {
  return { module, name: `${name}${NESTED}layer` };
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
