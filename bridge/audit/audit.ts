// What a certificate proves, told so that it cannot mislead. Nothing in it is taken for the library's unless it
// means the same as the library that is installed, and every name is shown as what it is.

import { type DeclarationRecord, decodePayload } from "../../kernel/decode.ts";
import { Contents } from "../certificate/contents.ts";
import { Correspondence } from "../certificate/correspondence.ts";
import { readBytes } from "../host/files.ts";
import { checkBytes } from "../project/checking/check.ts";
import type { InstalledLibrary } from "../project/library/installed.ts";
import type { Report } from "../project/report.ts";
import { ExplicitPrinter } from "../syntax/explicit.ts";
import { close, telescope } from "../term/build.ts";
import { Library } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { GENERATED, keyOf, LIBRARY_MODULE, ownerOf, ROOT_MODULE } from "../term/names.ts";
import { substitute } from "../term/substitute.ts";
import { type Global, globalUse, isBinding, type Term } from "../term/term.ts";
import { escaped, FORGED, Names } from "./attribution.ts";
import { NestedDatatypes } from "./nested.ts";
import { Predicates } from "./predicates.ts";

export interface Audited {
  readonly name: string;
  readonly kind: Global["kind"];
  readonly statement: string;
  /** What the statement's meaning rests on, directly or not. */
  readonly definitions: readonly string[];
  /** These two take in every lemma under the proof. */
  readonly excludedMiddle: boolean;
  readonly datatypes: readonly string[];
  /** With the lemmas that were made for it. */
  readonly nodes: number;
  readonly bytes: number;
}

export type Audit = { readonly file: string } & (
  | { readonly valid: false; readonly rejection: Report | undefined }
  | {
      readonly valid: true;
      readonly declarations: readonly Audited[];
      /** The rest of what the statements rest on, apart from the library. */
      readonly definitions: readonly { readonly name: string; readonly statement: string }[];
      readonly warnings: readonly string[];
    }
);

type Size = { nodes: number; bytes: number };

/** Throws a `FileError`. */
export function auditFile(stdlib: InstalledLibrary, file: string): Audit {
  const bytes = readBytes(file);
  let last: Report | undefined;
  if (!checkBytes(file, bytes, (report) => (last = report))) return { file, valid: false, rejection: last };
  return { file, valid: true, ...new Auditor(stdlib, bytes).run() };
}

class Auditor {
  readonly #contents: Contents;
  readonly #names: Names;
  readonly #nested: NestedDatatypes;
  readonly #predicates: Predicates;
  readonly #warnings = new Set<string>();
  readonly #direct = new Map<Global, ReadonlySet<Global>>();

  constructor(stdlib: InstalledLibrary, bytes: Uint8Array) {
    const correspondence = new Correspondence();
    const isInstalled = (global: Global): boolean => {
      const installed = stdlib.global(global.name);
      try {
        return installed !== undefined && correspondence.difference(installed, global) === undefined;
      } catch (error) {
        if (error instanceof RangeError) return false;
        throw error;
      }
    };
    this.#contents = new Contents(bytes, (global) => {
      if (global.module !== LIBRARY_MODULE || global.kind === "theorem" || isInstalled(global)) return global;
      this.#warnings.add(
        `${escaped(global.name)} claims to be the library's, but the installed library has no such definition`,
      );
      return { ...global, module: FORGED };
    });
    const all = [...this.#contents.records.values()].flatMap(({ name, kind }) =>
      kind === "theorem" && name.module !== ROOT_MODULE ? [] : (this.#contents.find(name) ?? []),
    );
    this.#nested = new NestedDatatypes(new Library((name) => stdlib.global(name)), this.#contents);
    this.#predicates = new Predicates(this.#contents);
    this.#names = new Names(stdlib, all, this.#warnings, this.#nested.declared);
  }

  run(): { declarations: Audited[]; definitions: { name: string; statement: string }[]; warnings: string[] } {
    const contents = this.#contents;
    const uses = new Map<string, { excludedMiddle: boolean; datatypes: ReadonlySet<string> }>();
    const sizes = new Map<string, Size>();
    const sizeOf = (name: string): Size => obtain(sizes, name, () => ({ nodes: 0, bytes: 0 }));
    const own: Global[] = [];
    for (const [key, record] of contents.records) {
      const { nodes, hasExcludedMiddle } = contentsOf(record);
      const below = record.references.flatMap((each) => uses.get(keyOf(each)) ?? []);
      const isWanted = record.kind === "datatype" || record.name.module === ROOT_MODULE;
      const global = isWanted ? contents.find(record.name) : undefined;
      const datatypes = new Set(below.flatMap((each) => [...each.datatypes]));
      if (global?.kind === "datatype") datatypes.add(this.#names.global(global));
      const excludedMiddle = hasExcludedMiddle || below.some((each) => each.excludedMiddle);
      uses.set(key, { excludedMiddle, datatypes });
      if (global?.module !== ROOT_MODULE) continue;
      const size = sizeOf(ownerOf(global.name));
      size.nodes += nodes;
      size.bytes += record.payload.length;
      if (!global.name.includes(GENERATED)) own.push(global);
    }
    const others = new Set<Global>();
    const declarations = own.map((global): Audited => {
      const under = this.#under(global);
      const equation = contents.find({ module: ROOT_MODULE, name: `${global.name}${GENERATED}equation` });
      for (const each of equation === undefined ? under : [...under, ...this.#under(equation), equation])
        if (!isShown(each)) others.add(each);
      const { excludedMiddle = false, datatypes = [] } = uses.get(keyOf(global)) ?? {};
      const definitions = under
        .filter(({ module, name }) => module !== LIBRARY_MODULE || !name.includes(GENERATED))
        .map((each) => this.#names.global(each));
      const header = { name: this.#names.global(global), kind: global.kind, statement: this.#text(global) };
      return { ...header, definitions, excludedMiddle, datatypes: [...datatypes], ...sizeOf(global.name) };
    });
    const definitions = [...others].map((each) => ({
      name: this.#names.global(each),
      statement: this.#text(each),
    }));
    return { declarations, definitions, warnings: [...this.#warnings] };
  }

  /** The declarations that one mentions outside proofs, and those that they do, the innermost first. */
  #under(root: Global): Global[] {
    const [seen, ordered] = [new Set<Global>([root]), [] as Global[]];
    const visit = (global: Global): void => {
      for (const mentioned of obtain(this.#direct, global, () =>
        mentionedBy(this.#predicates.stated(this.#nested.shown(global))),
      )) {
        const each = this.#predicates.certified(mentioned);
        if (seen.has(each)) continue;
        seen.add(each);
        visit(each);
        if (!this.#nested.isImplied(each)) ordered.push(each);
      }
    };
    visit(root);
    return ordered;
  }

  #text(given: Global): string {
    const global = this.#nested.shown(given);
    const { kind, parameters, statement, body, constructors } = global;
    const printer = new ExplicitPrinter(this.#names);
    const fields = this.#names.fields(global);
    const keyword = {
      theorem: "theorem",
      definition: "def",
      datatype: fields ? "record" : "data",
      abbreviation: statement.sort === "type" ? "type" : "prop",
    }[kind];
    const groups = (variables: readonly Term[], rest: () => string, names?: readonly string[]): string => {
      const [first, ...others] = variables;
      if (first?.kind !== "variable") return rest();
      const type = first.mode === "type" ? "Type" : printer.print(first.type);
      const [open, shut] = first.mode === "ghost" ? "‖‖" : "()";
      const group = (name = ""): string =>
        ` ${open}${name}: ${type}${shut}${groups(others, rest, names?.slice(1))}`;
      const [field] = names ?? [];
      return field === undefined
        ? printer.given([first], ([name]) => group(name))
        : printer.givenField(first, field, () => group(field));
    };
    const predicate = this.#predicates.declared(global);
    const text = groups(predicate?.parameters ?? parameters, () => {
      const rules = predicate?.rules.map(
        ({ name, variables, conclusion }) =>
          ` | ${escaped(name)}${groups(variables, () => ` : ${printer.print(conclusion)}`)}`,
      );
      if (rules !== undefined) return ` :=${rules.join("")}`;
      if (kind === "theorem") return ` : ${printer.print(statement)}`;
      if (kind !== "datatype")
        return body === undefined
          ? ` := ${printer.print(statement)}`
          : ` : ${printer.print(statement)} := ${printer.print(body)}`;
      const cases = constructors.map(({ self, type }, index) => {
        const { variables } = telescope("pi", substitute(type, [self], [globalUse(global, parameters)]));
        return `${fields ? "" : ` ${this.#names.global(global, index)}`}${groups(variables, () => "", fields)}`;
      });
      return ` :=${cases.join(" |")}`;
    });
    return `${predicate ? "inductive" : keyword} ${this.#names.global(given)}${text}`.replace(/ +\n/g, "\n");
  }
}

/** Whether a declaration is the library's, or has an entry of its own. */
function isShown({ module, name }: Global): boolean {
  return module === LIBRARY_MODULE || (module === ROOT_MODULE && !name.includes(GENERATED));
}

function contentsOf({ payload }: DeclarationRecord): { nodes: number; hasExcludedMiddle: boolean } {
  const found = { nodes: 0, hasExcludedMiddle: false };
  for (const { tag } of decodePayload(payload).nodes) {
    found.nodes++;
    found.hasExcludedMiddle ||= tag === "lem";
  }
  return found;
}

function mentionedBy({ parameters, statement, body, constructors }: Global): Set<Global> {
  const [seen, found] = [new Set<Term>(), new Set<Global>()];
  const visit = (term: Term): void => {
    if (term.sort === "proof" || seen.has(term)) return;
    seen.add(term);
    if (term.kind === "global") found.add(term.global);
    for (const part of isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands)
      visit(part);
  };
  for (const part of [statement, body ?? statement, ...constructors.map(({ type }) => type)])
    visit(close("bind", parameters, part));
  return found;
}
