// The one dictionary of each type. It is built from those of the type's parts, so it is the same term wherever it is
// asked for, and whether a type parameter is replaced before or after.

import { apply, applyAll, at, close, motive } from "../../term/build.ts";
import { type Constraint, constraintOf, DERIVED_ORDER, INTERNAL } from "../../term/dictionaries.ts";
import { type Library, libraryName } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";
import { asSubset, carrierOf } from "../../term/subsets.ts";
import { expose, mentions, Substituter } from "../../term/substitute.ts";
import {
  construct,
  type Global,
  type GlobalUse,
  globalUse,
  node,
  type Term,
  TRIVIAL,
  type Variable,
  variable,
} from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";
import { type KeyOf, type NestedKeys, nestedDictionary, nestedKeys } from "./nested.ts";

/** The part of a type that keeps it from having a dictionary. */
export class Unordered extends Error {
  readonly part: Term;
  readonly reason: "function" | "ghost" | "dependent" | "parameter" | "equality" | "library";

  constructor(part: Term, reason: Unordered["reason"]) {
    super(reason);
    this.part = part;
    this.reason = reason;
  }
}

/** What makes dictionaries fit for the kernel. `check --source` has none. */
export interface Certifier {
  /** That `λ x, cases x …` is injective, for a function from a subset to its base, or from a datatype to keys. */
  injectivity(map: Term): Term;
  /** Defines the keys of a nested group by the one that `onTrees` gives its trees, and gives the proof that each is injective. */
  nested(keys: NestedKeys, onTrees: (trees: Term) => Term): readonly Term[];
  /** Told of each dictionary that is derived. */
  declare(dictionary: Global): void;
}

export class Orders {
  readonly #library: Library;
  readonly #certifier: Certifier | undefined;
  readonly #derived = new WeakMap<Global, Global>();

  constructor(library: Library, certifier?: Certifier) {
    this.#library = library;
    this.#certifier = certifier;
  }

  /** `locals` are the dictionaries of the type parameters. Throws `Unordered`. */
  of(type: Term, wanted: Constraint, locals: readonly Variable[]): Term {
    const [library, shape, subset] = [this.#library, expose(type), asSubset(type)];
    const inner = (part: Term): Term => this.of(part, wanted, locals);
    const named = (name: string, parts: readonly Term[]): Term => {
      if (!library.has(`${name}.order`)) throw new Unordered(type, "library");
      return applyAll(library.instance(`${name}.order`, ...parts), parts.map(inner));
    };
    if (subset !== undefined) return this.#restricted(type, subset.operands[0].type, inner);
    switch (shape.kind) {
      case "natType":
        return named("Nat", []);
      case "unitType":
        return named("Unit", []);
      case "sum":
        return named("Sum", shape.operands);
      case "sigma": {
        const [first, second] = shape.operands;
        if (first.mode === "ghost") throw new Unordered(type, "ghost");
        if (mentions(second, [first])) throw new Unordered(type, "dependent");
        return named("Pair", [first.type, second]);
      }
      case "variable": {
        const local = locals.find((each) => constraintOf(each.type)?.subject === shape);
        if (local === undefined) throw new Unordered(type, "parameter");
        if (wanted === "Ord" && constraintOf(local.type)?.constraint === "Eq")
          throw new Unordered(type, "equality");
        return local;
      }
      case "global": {
        const [name, types] = [libraryName(shape), shape.operands.filter(({ sort }) => sort === "type")];
        if (name !== undefined) return named(name, types);
        const dictionary = globalUse(this.derived(shape.global), types);
        return applyAll(dictionary, [...types.map(inner), ...indicesOf(shape)]);
      }
      default:
        throw new Unordered(type, "function");
    }
  }

  /** A source that is only read has no refinements to speak of, and erasure gives a subset its base's order. */
  #restricted(subset: Term, base: Term, inner: (part: Term) => Term): Term {
    if (this.#certifier === undefined) return inner(base);
    const value = variable("x", "value", subset);
    const carrier = node("lambda", value, carrierOf(value, subset));
    const through = this.#library.instance(`${INTERNAL}through`, subset, base);
    return apply(through, inner(base), carrier, this.#certifier.injectivity(carrier));
  }

  /** It takes a dictionary for each type parameter, and then the datatype's other parameters as ghosts. */
  derived(datatype: Global): Global {
    if (datatype.nesting !== undefined && !this.#derived.has(datatype))
      this.#deriveGroup(datatype.nesting.group);
    return obtain(this.#derived, datatype, () => {
      const [library, renamer] = [this.#library, new Substituter()];
      const dictionaries = new Map<Term, Variable>();
      const parameters = datatype.parameters.map((each) => {
        const subject = constraintOf(each.type)?.subject;
        const known = subject && dictionaries.get(renamer.apply(subject));
        const own = known ?? renamer.rename(each, each.name, each.mode === "value" ? "ghost" : each.mode);
        if (known !== undefined) renamer.set(each, known);
        if (own.mode === "type")
          dictionaries.set(own, variable("order", "value", library.instance("Ord", own)));
        return own;
      });
      const [type, locals] = [globalUse(datatype, parameters), [...dictionaries.values()]];
      const variables = [
        ...locals,
        ...parameters.filter((each) => each.mode !== "type" && !locals.includes(each)),
      ];
      const [result, key] = [library.instance("Ord", type), this.#keyFor(type, locals)];
      const order = apply(construct(result, 0), key, this.#certifier?.injectivity(key) ?? TRIVIAL);
      const dictionary: Global = {
        module: datatype.module,
        name: datatype.name + DERIVED_ORDER,
        kind: "definition",
        parameters: parameters.filter(({ mode }) => mode === "type"),
        statement: close("pi", variables, result),
        body: close("lambda", variables, order),
        constructors: [],
      };
      this.#certifier?.declare(dictionary);
      datatype.derived = [dictionary];
      return dictionary;
    });
  }

  #deriveGroup(group: readonly Global[]): void {
    const keys = nestedKeys(this.#library, group, (...values) => this.#keyOf(...values));
    const proofs = this.#certifier?.nested(keys, (trees) => this.#keyFor(trees, keys.locals));
    for (const [position, datatype] of group.entries()) {
      const dictionary = nestedDictionary(this.#library, keys, position, proofs?.[position]);
      this.#derived.set(datatype, dictionary);
      datatype.derived = [dictionary, ...keys.keys, ...keys.laws];
      this.#certifier?.declare(dictionary);
    }
  }

  #keyFor(type: Term, locals: readonly Variable[]): Term {
    const value = variable("x", "value", type);
    return node("lambda", value, this.#keyOf(value, locals));
  }

  /** The constructor's position, and then the key of each field, in pairs that end with 0. */
  #keyOf(...[value, locals, first = 0, own]: Parameters<KeyOf>): Term {
    const library = this.#library;
    const [keys, type] = [library.call(`${INTERNAL}Key`), typeOf(value)];
    const number = (position: number): Term => apply(construct(keys, 0), library.integer(BigInt(position)));
    const goal = motive(type, () => keys);
    return eliminate(goal, value, alternatives(type) ?? [], ({ fields, recursive }, results, index) => {
      const parts = fields.flatMap((field, position) => {
        if (field.mode === "ghost") throw new Unordered(type, "ghost");
        if (field.mode === "proof") return [];
        if (recursive.includes(position)) return at(results, recursive.indexOf(position));
        return (
          own?.(field) ??
          apply(library.instance(`${INTERNAL}key`, field.type), this.of(field.type, "Ord", locals), field)
        );
      });
      return [number(first + index), ...parts].reduceRight(
        (rest, part) => apply(construct(keys, 1), part, rest),
        number(0),
      );
    });
  }
}

/** The arguments of a datatype that are neither types nor dictionaries, as its dictionary takes them. */
function indicesOf({ global, operands }: GlobalUse): Term[] {
  return global.parameters.flatMap(({ mode, type }, position) => {
    if (mode === "type" || constraintOf(type) !== undefined) return [];
    return mode === "proof" ? at(operands, position) : node("ghost", at(operands, position));
  });
}
