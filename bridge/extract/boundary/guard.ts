// Contracts to text: the functions and constants that callers get in place of the verified ones.

import { show } from "../../syntax/printer.ts";
import { at } from "../../term/build.ts";
import { collectionType } from "../../term/dictionaries.ts";
import { isArray } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { nestedType } from "../../term/nesting.ts";
import { Substituter } from "../../term/substitute.ts";
import { node, type Term, type Variable, variable } from "../../term/term.ts";
import { type Code, call, literal, type Name, operate, quoted, typed } from "../code.ts";
import { declaration, Emitter } from "../emitter.ts";
import { type Linker, layoutOf } from "../linker.ts";
import { Lowering } from "../lowering.ts";
import type { Support } from "../support.ts";
import type { Condition } from "./conditions.ts";
import {
  type Binder,
  type Call,
  type Case,
  type Clause,
  type Contract,
  Contracts,
  isIdle,
  outlineOf,
  valuesOf,
} from "./contracts.ts";
import {
  carrierOf,
  casesOf,
  dictionaryName,
  holdsFunction,
  holdsObject,
  isReplaced,
  isScalar,
} from "./forms.ts";

/** An export, as callers see it. */
export interface Entry {
  /** What messages call it. */
  readonly owner: string;
  readonly name: string;
  /** Such as `<A, B>`, or nothing. */
  readonly types: string;
  readonly parameters: readonly Variable[];
  readonly result: Term;
}

/** The statements that test some binders, and the names of those that are values. */
interface Tests {
  readonly names: readonly Name[];
  readonly lines: readonly string[];
}

const UNCHANGED = "no array or object is changed once it has been passed in or out, not by a callback either";

export class Guard {
  /** Constants, each after those that it needs. */
  readonly declarations: string[] = [];
  readonly #linker: Linker;
  readonly #contracts: Contracts;
  readonly #lowering: Lowering;
  readonly #check: string;
  readonly #built: string;
  readonly #shared = new Map<Contract, string>();
  readonly #layouts = new TermMap<string>();
  /** The names of values, and of the cells of ghosts. */
  readonly #names = new Map<Variable, string>();
  #functions = 0;

  constructor(linker: Linker) {
    this.#linker = linker;
    this.#contracts = new Contracts(linker.library);
    this.#lowering = new Lowering(linker);
    this.#check = linker.names.global("check");
    this.#built = linker.names.global("built");
  }

  /** The wrapper around the function called `own`. Nothing if there is nothing to test or to say. */
  definition(entry: Entry, own: string): string | undefined {
    const renamer = new Substituter();
    const parameters = entry.parameters.map((each) =>
      renamer.rename(each, each.name || dictionaryName(each)),
    );
    const resultType = renamer.apply(entry.result);
    const { binders, result, obligations } = this.#contracts.signature(parameters, resultType);
    const types = [...valuesOf(binders).map(({ type }) => type), resultType];
    const notes = notesOn(obligations, types);
    if (notes === "" && valuesOf(binders).length === 0 && isIdle(binders) && !result) return undefined;
    return (
      notes +
      this.#routine(entry, binders, ({ names, lines }) => {
        const value = `${own}${typed(entry.types)}(${names.map(({ text }) => text).join(", ")})`;
        return [...lines, `return ${result ? this.#result(this.#check, resultType, value, result) : value};`];
      })
    );
  }

  /** In place of the constant called `own`, if it needs a wrapper. */
  constant({ owner, name, result: type }: Entry, own: string): string | undefined {
    if (!holdsFunction(type)) return undefined;
    const { result, obligations } = this.#contracts.signature([], type);
    const value = result === undefined ? own : this.#result(this.#start(owner), type, own, result);
    return `${notesOn(obligations, [type])}const ${name}${typed(`: ${this.#linker.typeOf(type)}`)} = ${value};`;
  }

  /** A constructor. Of its recursive fields it tests only the root, or building a list would take quadratic time. */
  builder(entry: Entry, links: readonly Variable[], build: (names: readonly Name[]) => string): string {
    const own = entry.parameters.filter((each) => !links.includes(each));
    const { binders, obligations } = this.#contracts.signature(own, undefined);
    const outlines = new TermMap<Contract>();
    const outline = (type: Term): Contract =>
      outlines.obtain(type, () => ({ kind: "shared", name: `${entry.name}Link`, contract: outlineOf(type) }));
    const all = entry.parameters.map(
      (variable) =>
        binders[own.indexOf(variable)] ?? { variable, contract: outline(variable.type), clauses: [] },
    );
    // The value is built before the tests wrap its functions: those wrappers are not for the caller's hands.
    const body = ({ names, lines }: Tests): string[] => [
      `const ${this.#built}${typed(`: ${this.#linker.typeOf(entry.result)}`)} = ${build(names)};`,
      ...lines,
      `return ${this.#built};`,
    ];
    return notesOn(obligations, []) + this.#routine(entry, all, body);
  }

  #routine(entry: Entry, binders: readonly Binder[], body: (tests: Tests) => string[]): string {
    return this.#bind(binders, "parameters", ({ names, lines }) => {
      // `undefined` may be a value of a type parameter, so only their number shows that arguments are missing.
      const last = valuesOf(binders).at(-1);
      const count =
        last !== undefined && carrierOf(last.type).kind === "variable"
          ? [
              `if (arguments.length < ${names.length}) ${this.#about(last, "parameters")}.reject("an argument", "none");`,
            ]
          : [];
      const start = `const ${this.#check} = ${this.#start(entry.owner)};`;
      const list = names.map((each) => declaration(each)).join(", ");
      const head = `function ${entry.name}${typed(entry.types)}(${list})${typed(`: ${this.#linker.typeOf(entry.result)}`)}`;
      return `${head} ${block([start, ...count, ...body({ names, lines })])}`;
    });
  }

  #start(owner: string): string {
    return `new ${this.#use("Check")}(${quoted(owner)})`;
  }

  #result(check: string, type: Term, value: string, contract: Contract): string {
    return `${check}.about("the result", ${quoted(show(type))}).test(${value}, ${this.#contract(contract)})`;
  }

  #use(support: Support): string {
    this.#linker.use(support);
    return support;
  }

  /** The check, with what a failure is to be blamed on. A part is blamed as the whole is. */
  #about({ name, mode, type }: Variable, role: Role): string {
    if (role === "parts") return this.#check;
    if (mode === "proof") return `${this.#check}.claim(${quoted(show(type))})`;
    const prefix = mode === "ghost" ? "the ghost " : role === "argument" ? "the argument " : "";
    return `${this.#check}.about(${quoted(name ? prefix + name : "an argument")}, ${quoted(show(type))})`;
  }

  #bind(binders: readonly Binder[], role: Role, finish: (tests: Tests) => string): string {
    const values = valuesOf(binders);
    const ghosts = binders.flatMap(({ variable }) => (this.#contracts.solved.has(variable) ? variable : []));
    return this.#lowering.named([...values, ...ghosts], (names) => {
      for (const [position, each] of [...values, ...ghosts].entries()) {
        const name = at(names, position);
        this.#names.set(each, name.text);
        this.#lowering.assign(each, each.mode === "value" ? name : this.#contentOf(name));
      }
      const lines = binders.flatMap((binder) => this.#statements(binder, role));
      return finish({ names: names.slice(0, values.length), lines });
    });
  }

  /** A twin captures the cell, not its content, which may be found later. */
  #contentOf(ghost: Name): Code {
    const cell: Name = { ...ghost, type: `${this.#use("Ghost")}<${ghost.type}>` };
    return { kind: "field", subject: cell, access: ".value" };
  }

  #statements({ variable, contract, clauses }: Binder, role: Role): string[] {
    const [check, about, name] = [this.#check, this.#about(variable, role), this.#names.get(variable)];
    if (variable.mode === "proof") {
      const texts = clauses.flatMap((clause) => this.#clause(clause) ?? []);
      return texts.map((text, position) => `${text(position === 0 ? about : check)};`);
    }
    if (name === undefined) return [];
    if (variable.mode === "ghost") {
      const cell = `const ${name} = new ${this.#use("Ghost")}${typed(`<${this.#linker.typeOf(variable.type)}>`)}();`;
      if (contract === undefined) return [cell];
      const test = `${check}.test(${name}.value, ${this.#contract(contract)})`;
      return [cell, `${name}.whenKnown(${about}, (${check}) => ${test});`];
    }
    if (contract === undefined) return [];
    const target = isReplaced(variable.type) ? `${name} = ` : "";
    return [`${target}${about}.test(${name}, ${this.#contract(contract)});`];
  }

  /** The code of a test. Nothing for one that waits for a ghost which is never found: that is an obligation. */
  #clause(clause: Clause): ((check: string) => string) | undefined {
    const emitter = new Emitter(this.#linker);
    if (clause.kind === "guess") {
      const value = emitter.expression(this.#lowering.expression(clause.value));
      return (check) => `${this.#names.get(clause.ghost)}.guess(${check}, ${value})`;
    }
    if (!clause.awaited.every((each) => this.#contracts.solved.has(each))) return undefined;
    const condition = emitter.expression(this.#condition(clause.condition));
    const waiting = ([first, ...others]: readonly Variable[], check: string): string =>
      first === undefined
        ? `${check}.require(${condition})`
        : `${this.#names.get(first)}.whenKnown(${check}, (${this.#check}) => ${waiting(others, this.#check)})`;
    return (check) => waiting(clause.awaited, check);
  }

  #condition(condition: Condition): Code {
    if (condition.kind === "term") return this.#lowering.expression(condition.term);
    if (condition.kind !== "same")
      return operate(condition.kind, ...condition.operands.map((each) => this.#condition(each)));
    const sides = [condition.left, condition.right].map((each) => this.#lowering.expression(each));
    return call(this.#linker.use("areSame"), [...sides, literal(this.#layout(condition.type))]);
  }

  /** Equality looks only at what a type declares, since a caller's objects may have more properties. */
  #layout(type: Term): string {
    const carrier = carrierOf(type);
    if (carrier.kind === "variable" || isScalar(carrier)) return "null";
    if (isArray(carrier)) return `{ each: ${this.#layout(at(carrier.operands, 0))} }`;
    const collection = collectionType(carrier);
    if (collection !== undefined) {
      const { key, value } = collection;
      return `{ each: ${this.#layout(value ? node("sigma", variable("", "value", key), value) : key)} }`;
    }
    const known = this.#layouts.get(carrier);
    if (known !== undefined) return known;
    // A nested datatype's layout is declared empty, since those of its parts lead back to it.
    const open =
      nestedType(carrier) && this.#layouts.add(carrier, this.#declare("layout", ": Layout", "{ tags: {} }"));
    const cases = casesOf(carrier).map(({ fields, recursive }, index) => {
      const { tag, properties } =
        carrier.kind === "sigma" ? { tag: "", properties: ["0", "1"] } : layoutOf(carrier, index);
      const parts = properties.flatMap((key, position) => {
        if (key === undefined) return [];
        return `${key}: ${recursive.includes(position) ? '"self"' : this.#layout(at(fields, position).type)}`;
      });
      return `[${quoted(tag)}]: { ${parts.join(", ")} }`;
    });
    const layout = `{ tags: { ${cases.join(", ")} } }`;
    if (open !== undefined) this.declarations.push(`Object.assign(${open}, ${layout});`);
    return open ?? this.#layouts.obtain(carrier, () => this.#declare("layout", ": Layout", layout));
  }

  #declare(wanted: string, annotation: string, value: string): string {
    const name = this.#linker.names.global(wanted);
    this.declarations.push(`const ${name}${typed(annotation)} = ${value};`);
    return name;
  }

  #contract(contract: Contract): string {
    switch (contract.kind) {
      case "scalar":
        return this.#use(`expect${contract.type}`);
      case "array": {
        const { element } = contract;
        // Lists and their conversions are part of the interface of a module whose arrays may hold refined elements.
        if (element !== undefined && (element.kind !== "scalar" || element.type === "Nat"))
          this.#linker.nameOf(this.#linker.library.global("List"));
        return `${this.#use("arrayContract")}(${element ? this.#contract(element) : ""})`;
      }
      case "collection": {
        const { isMap, dictionary, parts } = contract;
        const order =
          dictionary && new Emitter(this.#linker).expression(this.#lowering.expression(dictionary));
        const values = [`${isMap}`, order, ...parts.map((each) => each && this.#contract(each))];
        return `${this.#use("collectionContract")}(${values.map((each) => each ?? "undefined").join(", ")})`;
      }
      case "remembered":
        return `${this.#use("remembering")}(${this.#contract(contract.contract)})`;
      case "vouched":
        return `${this.#contract(contract.contract)}.vouch`;
      case "shared": {
        const annotation = contract.contract.kind === "refined" ? ": Contract" : "";
        const name =
          this.#shared.get(contract) ??
          this.#declare(contract.name, annotation, this.#contract(contract.contract));
        this.#shared.set(contract, name);
        return name;
      }
      case "refined":
        return this.#bind(contract.binders, "parts", (tests) => this.#arrow(tests, at(tests.names, 0).text));
      case "pair":
        return `${this.#use("pairContract")}(${isIdle(contract.binders) ? "" : this.#parts(contract.binders)})`;
      case "data":
        return `${this.#use("dataContract")}(\n  ${contract.isCopied},\n${contract.cases.map((each) => indented(`${this.#case(each)},\n`)).join("")})`;
      case "nested": {
        const sorts = contract.sorts.map((cases) =>
          typeof cases === "number"
            ? `{ items: ${this.#use("arrayContract")}(), sort: ${cases} }`
            : `[\n${cases.map((each) => indented(`${this.#case(each)},\n`)).join("")}]`,
        );
        return `${this.#use("nestedContract")}(\n  ${contract.isCopied},\n${sorts.map((each) => indented(`${each},\n`)).join("")})`;
      }
      case "function":
        return contract.call === undefined ? this.#use("expectFunction") : this.#call(contract.call);
    }
  }

  #case({ tag, fields, links, sorts = [], binders }: Case): string {
    const list = (key: string, names: readonly string[]): string[] =>
      names.length === 0 ? [] : [`${key}: [${names.map(quoted).join(", ")}]`];
    const targets = sorts.length === 0 ? [] : [`sorts: [${sorts.join(", ")}]`];
    const test = isIdle(binders) ? [] : [`test: ${this.#parts(binders)}`];
    return `{ ${[`tag: ${quoted(tag)}`, ...list("fields", fields), ...list("links", links), ...targets, ...test].join(", ")} }`;
  }

  /** It gives the parts back if it may have wrapped one. */
  #parts(binders: readonly Binder[]): string {
    const isWrapping = valuesOf(binders).some(({ type }) => isReplaced(type));
    return this.#bind(binders, "parts", (tests) =>
      this.#arrow(tests, isWrapping ? listOf(tests.names) : undefined),
    );
  }

  #call({ binders, result, resultType, captured }: Call): string {
    const key = captured && [++this.#functions, ...captured.flatMap((each) => this.#names.get(each) ?? [])];
    const enter = this.#bind(binders, "argument", (tests) => {
      const rest = result === undefined ? [] : [quoted(show(resultType)), this.#contract(result)];
      return this.#arrow(tests, `[${[listOf(tests.names), ...rest].join(", ")}]`);
    });
    return `${this.#use("functionContract")}(${key ? `[${key.join(", ")}]` : "undefined"}, ${enter})`;
  }

  #arrow({ names, lines }: Tests, value: string | undefined): string {
    const head = `(${[this.#check, ...names.map((each) => declaration(each))].join(", ")}) =>`;
    if (lines.length === 0 && value !== undefined) return `${head} ${value}`;
    return `${head} ${block(value === undefined ? lines : [...lines, `return ${value};`])}`;
  }
}

/** What some binders are: an export's parameters, the argument of a function value, or parts of a value. */
type Role = "parameters" | "argument" | "parts";

/** Where there are function values, the caller's code runs between the tests and what relies on them. */
function notesOn(obligations: readonly string[], types: readonly Term[]): string {
  const isExposed = types.some(holdsFunction) && types.some(holdsObject);
  return [...obligations, ...(isExposed ? [UNCHANGED] : [])]
    .map((each) => `/** The caller must see to: ${quoted(each).slice(1, -1)} */\n`)
    .join("");
}

function listOf(names: readonly Name[]): string {
  return `[${names.map(({ text }) => text).join(", ")}]`;
}

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

function block(lines: readonly string[]): string {
  return ["{", ...lines.map(indented), "}"].join("\n");
}
