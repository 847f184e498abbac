// What a module is made of: the declarations and support that its code has named, and the erased types.

import { at, telescope } from "../term/build.ts";
import { isKey } from "../term/dictionaries.ts";
import { isBool, isInt, type Library } from "../term/library.ts";
import { GENERATED } from "../term/names.ts";
import { isRecord } from "../term/projections.ts";
import { expose } from "../term/substitute.ts";
import type { Global, Term, Variable } from "../term/term.ts";
import { textType } from "../term/text.ts";
import { type Code, literal } from "./code.ts";
import { Names, spelling, unique } from "./names.ts";
import { needsOf, SUPPORT_NAMES, type Support } from "./support.ts";

export class Linker {
  readonly library: Library;
  readonly names = new Names(SUPPORT_NAMES);
  /** In the order in which they were first named. It grows while it is walked. */
  readonly globals = new Map<Global, string>();
  readonly support = new Set<Support>();
  /** The twins of closures, blocks and local routines. */
  readonly innerTwins: string[] = [];
  /** Of the declaration that is being written: its name, and its type parameters as `<A, B>`. */
  current = { name: "", types: "" };
  readonly #twins = new Map<string, string>();
  readonly #typeVariables = new Map<Variable, string>();

  constructor(library: Library) {
    this.library = library;
  }

  nameOf(global: Global): string {
    const name =
      this.globals.get(global) ??
      this.names.global(global.name.replace(new RegExp(`${GENERATED}(?:\\d+\\.)?`, "g"), "_"));
    this.globals.set(global, name);
    return name;
  }

  /** The name of the twin of the definition that has this name in the module. */
  twinOf(routine: string): string {
    const name = this.#twins.get(routine) ?? this.names.global(`${routine}Deep`);
    this.#twins.set(routine, name);
    return name;
  }

  readonly use = (support: Support): Code => {
    if (!this.support.has(support)) {
      this.support.add(support);
      for (const each of needsOf(support)) this.use(each);
    }
    return literal(support);
  };

  /** Brings a declaration's type parameters into scope. `body` gets them as `<A, B>`. */
  generic<Result>({ name, parameters }: Global, body: (types: string) => Result): Result {
    const variables = parameters.filter(({ mode }) => mode === "type");
    return this.names.within(
      variables.map((each) => each.name || "T"),
      (names) => {
        for (const [position, each] of variables.entries())
          this.#typeVariables.set(each, at(names, position));
        const outer = this.current;
        this.current = { name, types: angled(names) };
        const result = body(this.current.types);
        this.current = outer;
        return result;
      },
    );
  }

  /** The type arguments of a use of a declaration. */
  typeArguments({ operands }: Term): string {
    return angled(operands.filter(({ sort }) => sort === "type").map((type) => this.typeOf(type)));
  }

  /** A function that takes a ghost or a proof waits for it, as it may have no value otherwise. */
  typeOf(type: Term): string {
    const shape = expose(type);
    if (shape.kind === "natType" || isInt(shape)) return "bigint";
    if (isBool(shape)) return "boolean";
    if (textType(shape)) return "string";
    if (isKey(shape)) {
      this.use("compareKeys");
      return "OrderKey";
    }
    switch (shape.kind) {
      case "variable":
        return this.#typeVariables.get(shape) ?? "unknown";
      case "global":
        return this.nameOf(shape.global.nesting?.datatype ?? shape.global) + this.typeArguments(shape);
      case "sum":
        this.use("Sum");
        return `Sum${this.typeArguments(shape)}`;
      case "pi": {
        const [{ mode, type: domain }, result] = shape.operands;
        return `(${mode === "value" ? `x: ${this.typeOf(domain)}` : ""}) => ${this.typeOf(result)}`;
      }
      case "sigma": {
        const [{ mode, type: first }, second] = shape.operands;
        if (mode === "ghost" || second.sort === "proposition")
          return this.typeOf(mode === "ghost" ? second : first);
        return `readonly [${this.typeOf(first)}, ${this.typeOf(second)}]`;
      }
      default:
        return "null";
    }
  }
}

function angled(types: readonly string[]): string {
  return types.length === 0 ? "" : `<${types.join(", ")}>`;
}

/** A constructor of a datatype or a sum: its tag, and a property for each field that is not erased. A record's tag is empty, and is not stored. */
export function layoutOf(
  type: Term,
  index: number,
): { tag: string; properties: readonly (string | undefined)[] } {
  const shape = expose(type);
  if (shape.kind !== "global") return { tag: index === 0 ? "inl" : "inr", properties: ["value"] };
  const { name, type: declared } = at(shape.global.constructors, index);
  const taken = new Set(isRecord(shape) ? ["__proto__"] : ["tag", "__proto__"]);
  const properties = telescope("pi", declared).variables.map((field) => {
    const property =
      field.mode === "value" ? unique(spelling(field.name || "field"), (each) => taken.has(each)) : undefined;
    if (property !== undefined) taken.add(property);
    return property;
  });
  return { tag: isRecord(shape) ? "" : name, properties };
}
