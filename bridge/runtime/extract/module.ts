import { at, telescope } from "../../term/build.ts";
import { isArray, type Library } from "../../term/library.ts";
import { type Global, globalUse, node, type Term, variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { signatureOf } from "../values.ts";
import { call, inLanguage, literal, quoted, type Routine, typed } from "./code.ts";
import { Emitter } from "./emitter.ts";
import { Guard } from "./guard.ts";
import { Linker, layoutOf } from "./linker.ts";
import { isConstant, Lowering } from "./lowering.ts";
import { spelling, unique } from "./names.ts";
import { sourceOf } from "./support.ts";
import { takesFunctions } from "./twins.ts";

/** A TypeScript module that exports these definitions, datatypes and type abbreviations. */
export function extractModule(library: Library, exported: readonly Global[], origin: string): string {
  const writer = new ModuleWriter(library, exported);
  const exports = writer.boundary();
  const header = `// Extracted by ert-auto from ${quoted(origin)}. Edit that file, not this one.`;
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
      ...support,
      ...textsOf(this.#constants()),
    ];
  }

  /** Each after those that it needs, even through functions. */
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
    if (isArray(type)) {
      linker.use("Version");
      return ` readonly ${linker.typeOf(at(type.operands, 0))}[] | Version${linker.typeArguments(type)}`;
    }
    const cases = (alternatives(type) ?? []).map(({ fields }, index) => {
      const { tag, properties } = layoutOf(type, index);
      const members = properties.flatMap((name, position) =>
        name === undefined ? [] : [`readonly ${name}: ${linker.typeOf(at(fields, position).type)}`],
      );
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
      variable(written[position]?.name || each.name, each.mode, each.type),
    );
    return lowering.parameters(models, (values, parameters) => {
      const routine: Routine = {
        name,
        types,
        parameters,
        result,
        body: literal(""),
        isOpen: takesFunctions(global),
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
    const entries = this.#exported
      .filter(({ kind }) => kind === "definition")
      .map((global) => [this.#entry(global), global.name] as const);
    this.#link();
    const formers = [...this.#exported, ...linker.globals.keys()].filter(
      ({ kind }, index, all) => kind !== "definition" && all.indexOf(at(all, index)) === index,
    );
    const [lists, arrays] = [linker.library.global("List"), linker.library.global("Array")];
    const builders = formers
      .filter((global) => global !== arrays)
      .flatMap((global) =>
        global.constructors.map(({ name }, index) => [this.#builder(global, index), name] as const),
      );
    const conversions = [
      ...(linker.globals.has(lists) ? (["fromArray", "toArray"] as const) : []),
      ...(linker.globals.has(arrays) ? (["elementAt"] as const) : []),
    ];
    for (const each of conversions) linker.use(each);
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
      ...conversions.map((each) => [each, each] as const),
    ]);
    const types = [
      ...formers.map((global) => [linker.nameOf(global), global.name] as const),
      ...(linker.support.has("Sum") ? [["Sum", "Sum"] as const] : []),
    ];
    return types.length === 0 ? values : `${list("export type", types)}\n${values}`;
  }

  /** A constructor for callers. Its result is checked when they pass it in. */
  #builder(datatype: Global, index: number): string {
    const { linker } = this;
    const type = globalUse(datatype, datatype.parameters);
    const { tag, properties } = layoutOf(type, index);
    const { fields } = at(alternatives(type, (_, position) => properties[position] ?? "") ?? [], index);
    const name = linker.names.global(tag);
    const text = linker.generic(datatype, (types) =>
      new Lowering(linker).parameters(fields, (values, parameters) => {
        const members = properties.flatMap((property, position) =>
          property && values[position]
            ? [{ name: property, value: values[position], isRecursive: false }]
            : [],
        );
        const [emitter, body] = [new Emitter(linker), { kind: "record", tag, fields: members } as const];
        if (parameters.length === 0)
          return `const ${name} = ${emitter.expression(body)}${typed(" as const")};`;
        return emitter
          .routine({ name, types, parameters, result: linker.typeOf(type), body })
          .lines.join("\n");
      }),
    );
    this.#boundary.push(text);
    return name;
  }

  /** The function that callers get: the definition itself, unless its arguments need checking. */
  #entry(global: Global): string {
    const { linker } = this;
    const own = linker.nameOf(global);
    if (isConstant(global)) return own;
    const name = linker.names.global(`${own}Checked`);
    const guard = new Guard(linker, global.name);
    const text = linker.generic(global, (types) =>
      guard.around(
        global.statement,
        (values) => call(literal(own), values, types),
        (parameters, result, body) =>
          new Emitter(linker).routine({ name, types, parameters, result, body }).lines.join("\n"),
      ),
    );
    const notes = [...new Set(guard.contracts.unchecked)].map(
      (each) => `/** The caller must see to: ${quoted(each).slice(1, -1)} */\n`,
    );
    if (!guard.isNeeded && notes.length === 0 && this.#texts.get(global)?.twin === "") return own;
    this.#boundary.push(notes.join("") + text);
    return name;
  }
}
