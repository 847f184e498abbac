// Assembles a module: the declarations, what stands between them and callers, the support, and the exports.

import { signatureOf } from "../evaluate/values.ts";
import { at, telescope } from "../term/build.ts";
import { collectionType, constraintOf, INTERNAL, isAbstract } from "../term/dictionaries.ts";
import { isArray, type Library } from "../term/library.ts";
import { holds } from "../term/nesting.ts";
import { isRecord } from "../term/projections.ts";
import { expose, Substituter } from "../term/substitute.ts";
import { type Global, globalUse, node, type Term, type Variable, variable } from "../term/term.ts";
import { alternatives } from "../term/typing.ts";
import { casesOf, dictionaryName } from "./boundary/forms.ts";
import { Guard } from "./boundary/guard.ts";
import { isConstant } from "./calls.ts";
import { inLanguage, literal, type Name, quoted, type Routine, typed } from "./code.ts";
import { collectionInterface } from "./collections.ts";
import { Emitter } from "./emitter.ts";
import { Linker, layoutOf } from "./linker.ts";
import { Lowering } from "./lowering.ts";
import { spelling, unique } from "./names.ts";
import { sourceOf } from "./support.ts";
import { isOpen } from "./twins.ts";

/** A TypeScript module that exports these definitions, datatypes and type abbreviations. */
export function extractModule(library: Library, exported: readonly Global[], origin: string): string {
  const writer = new ModuleWriter(library, exported);
  const exports = writer.boundary();
  const header = `// Extracted by ert-auto from ${quoted(origin)}. Edit that file, not this one.
// Data is shared, not copied. Change no constant, and no argument or result while a call or a result may use it.`;
  return `${inLanguage("TypeScript", [header, ...writer.sections(), exports].join("\n\n"))}\n`;
}

/** The body of a JavaScript function that returns the value of a definition with no parameters. */
export function extractScript(library: Library, main: Global): string {
  const writer = new ModuleWriter(library, [main]);
  const result = isConstant(main) ? writer.linker.nameOf(main) : "() => undefined";
  return inLanguage("JavaScript", ['"use strict";', ...writer.sections(), `return ${result};`].join("\n"));
}

class ModuleWriter {
  readonly linker: Linker;
  readonly #exported: readonly Global[];
  readonly #texts = new Map<Global, { readonly text: string; readonly twin: string }>();
  readonly #boundary: string[] = [];
  /** The constants of the boundary, which need all the others. */
  readonly #last: string[] = [];

  constructor(library: Library, exported: readonly Global[]) {
    this.linker = new Linker(library);
    this.#exported = exported;
    for (const global of exported) this.linker.nameOf(global);
    this.#link();
  }

  #link(): void {
    for (const [global, name] of this.linker.globals) {
      if (this.#texts.has(global)) continue;
      const written = this.linker.generic(global, (types) =>
        global.kind === "definition"
          ? this.#definition(global, name, types)
          : { text: typed(`type ${name}${types} =${this.#type(global)};`), twin: "" },
      );
      this.#texts.set(global, written);
    }
  }

  sections(): string[] {
    const { linker } = this;
    this.#link();
    // Support may name a type, and the type may need more support.
    const support: string[] = [];
    for (const each of linker.support) {
      support.push(sourceOf(each, (type) => linker.nameOf(linker.library.global(type))));
      this.#link();
    }
    const textsOf = (globals: readonly Global[]): string[] =>
      globals.map((global) => this.#texts.get(global)?.text ?? "");
    const all = [...this.#texts.keys()];
    const [types, functions] = [
      all.filter(({ kind }) => kind !== "definition"),
      all.filter((each) => each.kind === "definition" && !isConstant(each)),
    ];
    const twins = [...this.#texts.values()].map(({ twin }) => twin).filter((twin) => twin !== "");
    return [
      ...textsOf(types),
      ...textsOf(functions),
      ...this.#boundary,
      ...twins,
      ...linker.innerTwins,
      ...support,
      ...textsOf(this.#constants()),
      ...this.#last,
    ];
  }

  /** In an order in which each comes after those that it needs, even through functions. */
  #constants(): Global[] {
    const seen = new Set<Global | Term>();
    const ordered: Global[] = [];
    const visit = (term: Term | undefined): void => {
      if (term?.sort !== "term" || seen.has(term)) return;
      seen.add(term);
      if (term.kind !== "global") for (const operand of term.operands) visit(operand);
      else if (!seen.has(term.global) && this.#texts.has(term.global)) {
        seen.add(term.global);
        visit(this.linker.library.asWritten(term.global));
        if (isConstant(term.global)) ordered.push(term.global);
      }
    };
    for (const global of this.#texts.keys()) visit(globalUse(global));
    return ordered;
  }

  #type(global: Global): string {
    const { linker } = this;
    if (global.kind === "abbreviation") return ` ${linker.typeOf(global.statement)}`;
    const type = globalUse(global, global.parameters);
    const [collection, subject] = [collectionType(type), constraintOf(type)?.subject];
    if (subject !== undefined)
      return ` (value: ${linker.typeOf(subject)}) => ${linker.typeOf(linker.library.call(`${INTERNAL}Key`))}`;
    if (collection !== undefined)
      return ` ${collectionInterface(linker.typeOf(collection.key), collection.value && linker.typeOf(collection.value))}`;
    if (isArray(type)) {
      linker.use("Version");
      return ` readonly ${linker.typeOf(at(type.operands, 0))}[] | Version${linker.typeArguments(type)}`;
    }
    const cases = (alternatives(type) ?? []).map(({ fields }, index) => {
      const { tag, properties } = layoutOf(type, index);
      const members = properties.flatMap((name, position) =>
        name === undefined ? [] : [`readonly ${name}: ${linker.typeOf(at(fields, position).type)}`],
      );
      if (tag === "") return ` {${members.map((member) => `\n  ${member};`).join("")}\n}`;
      return `\n  | { ${[`readonly tag: ${quoted(tag)}`, ...members].join("; ")} }`;
    });
    return cases.join("") || " never";
  }

  #definition(global: Global, name: string, types: string): { text: string; twin: string } {
    const { linker } = this;
    const [lowering, emitter] = [new Lowering(linker), new Emitter(linker)];
    const body = linker.library.asWritten(global) ?? node("unit");
    const signature = signatureOf(global.statement);
    const result = linker.typeOf(signature.result);
    if (isConstant(global))
      return {
        text: `const ${name}${typed(`: ${result}`)} = ${emitter.expression(lowering.expression(body))};`,
        twin: "",
      };
    const written = telescope("lambda", body).variables;
    const models = signature.parameters.map((each, position) =>
      variable(written[position]?.name || each.name || dictionaryName(each), each.mode, each.type),
    );
    return lowering.parameters(models, (values, parameters) => {
      const routine: Routine = {
        name,
        types,
        parameters,
        result,
        body: literal(""),
        isOpen: isOpen(global),
      };
      lowering.self = { global, routine };
      routine.body = lowering.applied(body, values);
      const { lines, twin } = emitter.routine(routine);
      return { text: lines.join("\n"), twin: twin.join("\n") };
    });
  }

  /** Writes what stands between callers and the verified code, and gives the lists of exports. */
  boundary(): string {
    const { linker } = this;
    const guard = new Guard(linker);
    const entries = this.#exported
      .filter(({ kind }) => kind === "definition")
      .map((global) => [this.#entry(guard, global), global.name] as const);
    this.#link();
    const formers = [...this.#exported, ...linker.globals.keys()].filter(
      ({ kind }, index, all) => kind !== "definition" && all.indexOf(at(all, index)) === index,
    );
    const [lists, arrays] = [linker.library.global("List"), linker.library.global("Array")];
    const conversions = [
      ...(linker.globals.has(lists) ? (["fromArray", "toArray"] as const) : []),
      ...(linker.globals.has(arrays) ? (["elementAt"] as const) : []),
    ];
    const builders = formers
      .filter((global) => !isAbstract(globalUse(global, global.parameters)))
      .filter((global) => global !== arrays)
      .flatMap((global) =>
        global.constructors.map(({ name }, index) => [this.#builder(guard, global, index), name] as const),
      );
    for (const each of conversions) linker.use(`${each}Checked`);
    this.#last.unshift(...guard.declarations);
    const taken = new Set(["default"]);
    const list = (keyword: string, pairs: readonly (readonly [own: string, wanted: string])[]): string => {
      const items = pairs.map(([own, wanted]) => {
        const name = unique(spelling(wanted), (each) => taken.has(each));
        taken.add(name);
        return `  ${own === name ? own : `${own} as ${name}`},\n`;
      });
      return `${keyword} {${items.length > 0 ? "\n" : ""}${items.join("")}};`;
    };
    const values = list("export", [
      ...entries,
      ...builders,
      ...conversions.map((each) => [`${each}Checked`, each] as const),
    ]);
    const types = [
      ...formers
        .filter((global) => global.kind !== "datatype" || !isRecord(globalUse(global)))
        .map((global) => [linker.nameOf(global), global.name] as const),
      ...(linker.support.has("Sum") ? [["Sum", "Sum"] as const] : []),
    ];
    return types.length === 0 ? values : `${list("export type", types)}\n${values}`;
  }

  /** A constructor for callers. */
  #builder(guard: Guard, datatype: Global, index: number): string {
    const { linker } = this;
    // A constructor is not given the values that its datatype takes, so to it they are ghosts.
    const renamer = new Substituter();
    const indices = datatype.parameters
      .filter(({ mode }) => mode !== "type")
      .map((each) => renamer.rename(each, each.name, each.mode === "proof" ? "proof" : "ghost"));
    const result = renamer.apply(globalUse(datatype, datatype.parameters));
    const { tag, properties } = layoutOf(result, index);
    const { fields, recursive } = at(casesOf(result), index);
    const isLink = ({ type }: Variable, position: number): boolean =>
      recursive.includes(position) ||
      (holds(type, datatype.nesting?.group ?? []) && expose(type).kind !== "sigma" && !isArray(type));
    const [parameters, links] = [[...indices, ...fields], fields.filter(isLink)];
    const keys = properties.filter((key) => key !== undefined);
    // A record's constructor shares its identifier with the type, so that one export gives both.
    const name = tag === "" ? linker.nameOf(datatype) : linker.names.global(tag);
    const build = (values: readonly Name[]): string => {
      const members = values.map((value, position) => ({
        name: at(keys, position),
        value,
        isRecursive: false,
      }));
      return new Emitter(linker).expression({ kind: "record", tag, fields: members });
    };
    this.#boundary.push(
      keys.length === 0
        ? `const ${name} = ${build([])}${typed(" as const")};`
        : linker.generic(datatype, (types) =>
            guard.builder({ owner: tag || datatype.name, name, types, parameters, result }, links, build),
          ),
    );
    return name;
  }

  /** What callers get: the definition itself only if there is nothing to test or to say. */
  #entry(guard: Guard, global: Global): string {
    const { linker } = this;
    const own = linker.nameOf(global);
    const name = linker.names.global(`${own}Checked`);
    const text = linker.generic(global, (types) => {
      const entry = { owner: global.name, name, types, ...signatureOf(global.statement) };
      return isConstant(global) ? guard.constant(entry, own) : guard.definition(entry, own);
    });
    if (text === undefined) return own;
    (isConstant(global) ? this.#last : this.#boundary).push(text);
    return name;
  }
}
