// Code to text. A routine is written as a loop if loops.ts allows, and once more as its twin if twins.ts asks for one.

import { at } from "../term/build.ts";
import {
  type Code,
  call,
  type Form,
  literal,
  type Name,
  needsStatements,
  partsOf,
  present,
  quoted,
  type Routine,
  somePart,
  typed,
} from "./code.ts";
import type { Linker } from "./linker.ts";
import { asIf, callsItself, loopOf } from "./loops.ts";
import { ATOM, LOOSEST, Operators, UNARY } from "./operators.ts";
import { capturedBy, frameSize, hasTwin, yields } from "./twins.ts";

/** A routine that is written as a loop. */
interface Loop {
  readonly routine: Routine;
  /** What is assigned, for each parameter. */
  readonly targets: readonly string[];
  /** If results are built from the top down: the first and the last cell, and the property that links them. */
  readonly chain: { readonly first: string; readonly last: string; readonly link: string } | undefined;
}

export interface Emitted {
  readonly lines: readonly string[];
  /** The generator, if the routine has one. */
  readonly twin: readonly string[];
}

export class Emitter {
  readonly #linker: Linker;
  /** The calls of inner twins, up to their own arguments. */
  readonly #innerTwins = new Map<Code | Routine, (values: readonly string[]) => string>();
  /** A twin calls only the twin of a local routine or a closure that has one, so there the rest is left out. */
  #isInTwin = false;
  readonly #operators = new Operators((code, lowest) => this.expression(code, lowest));

  constructor(linker: Linker) {
    this.#linker = linker;
  }

  routine(routine: Routine): Emitted {
    if (!hasTwin(routine)) return { lines: this.#function(routine), twin: [] };
    const { name, types, parameters } = routine;
    const twin = this.#linker.twinOf(name);
    // Callers yield a definition for its type alone, so it may have nothing to yield itself.
    if (yields(routine.body))
      return { lines: this.#counted(routine), twin: this.#generator(routine, twin, types, []) };
    const forwarder = { ...routine, body: call(literal(name), parameters, types) };
    return { lines: this.#function(routine), twin: this.#generator(forwarder, twin, types, []) };
  }

  #function(routine: Routine, around = (lines: string[], _: readonly string[]): string[] => lines): string[] {
    const { name, types, parameters, result } = routine;
    const { targets, lines } = this.#routineBody(routine);
    const list = parameters.map((each, position) => declaration(each, targets[position]));
    const header = `function ${name}${typed(types)}(${list.join(", ")})${typed(`: ${result}`)} {`;
    return [header, ...indented(around(lines, targets)), "}"];
  }

  /** A function that gives way to its twin when the stack has no more room. */
  #counted(routine: Routine): string[] {
    const size = frameSize(routine.body);
    return this.#function(routine, (lines, values) => [
      `if (stackRoom <= 0) return onHeap(${this.#twinCall(routine, values)});`,
      `stackRoom -= ${size};`,
      ...["try {", ...indented(lines), "} finally {", `  stackRoom += ${size};`, "}"],
    ]);
  }

  #generator(routine: Routine, name: string, types: string, captured: readonly Name[]): string[] {
    this.#linker.use("onHeap");
    const { targets, lines } = this.#inTwin(() => this.#routineBody(routine));
    const own = routine.parameters.map((each, position) => declaration(each, targets[position]));
    const list = [...captured.map((each) => declaration(each)), ...own].join(", ");
    return [
      `function* ${name}${typed(types)}(${list})${typed(`: Deep<${routine.result}>`)} {`,
      ...indented(lines),
      "}",
    ];
  }

  #twinCall(routine: Routine, values: readonly string[]): string {
    const inner = this.#innerTwins.get(routine);
    return (
      inner?.(values) ?? `${this.#linker.twinOf(routine.name)}${typed(routine.types)}(${values.join(", ")})`
    );
  }

  /** Writes the twin of a closure, a block or a local routine, once. The result writes a call of it. */
  #innerTwin(owner: Code | Routine, routine: Routine): (values: readonly string[]) => string {
    const known = this.#innerTwins.get(owner);
    if (known !== undefined) return known;
    const { names, current, innerTwins } = this.#linker;
    const [name, captured] = [
      names.global(`${current.name}_${routine.name}Deep`),
      capturedBy(routine.body, routine),
    ];
    const calling = (values: readonly string[]): string =>
      `${name}${typed(current.types)}(${[...captured.map(({ text }) => text), ...values].join(", ")})`;
    this.#innerTwins.set(owner, calling);
    innerTwins.push(this.#generator(routine, name, current.types, captured).join("\n"));
    return calling;
  }

  #inTwin<Result>(write: () => Result): Result {
    const wasInTwin = this.#isInTwin;
    this.#isInTwin = true;
    const result = write();
    this.#isInTwin = wasInTwin;
    return result;
  }

  #fresh(base: string): string {
    return this.#linker.names.within([base], (names) => at(names, 0));
  }

  /** `targets` are the names under which it takes its parameters. */
  #routineBody(routine: Routine): { targets: readonly string[]; lines: string[] } {
    const { parameters, result, body } = routine;
    const shape = loopOf(routine);
    if (shape === undefined)
      return { targets: parameters.map(({ text }) => text), lines: this.#statements(body) };
    const { link } = shape;
    // A closure must keep the values of its own turn.
    const isCaptured = somePart(body, ({ kind }) => kind === "arrow" || kind === "local");
    const targets = parameters.map(({ text }) => (isCaptured ? this.#fresh(`${text}Next`) : text));
    const copies = isCaptured
      ? parameters.map((each, position) => `const ${declaration(each)} = ${targets[position]};`)
      : [];
    const chain =
      link === undefined ? undefined : { first: this.#fresh("first"), last: this.#fresh("last"), link };
    const start = chain && [
      `const ${chain.first}${typed(`: { ${link}: ${result} }`)} = { ${link}: ${HOLE} };`,
      `let ${chain.last} = ${chain.first};`,
    ];
    const turn = [...copies, ...this.#statements(body, { routine, targets, chain })];
    return { targets, lines: [...(start ?? []), "for (;;) {", ...indented(turn), "}"] };
  }

  /** Statements that return the value of some code. */
  #statements(code: Code, loop?: Loop): string[] {
    const rest = (inner: Code): string[] => this.#statements(inner, loop);
    const isLooping = loop !== undefined && callsItself(code, loop.routine);
    switch (code.kind) {
      case "block":
        return rest(code.body);
      case "let":
        return [this.#define("const", code.name, code.value), ...rest(code.body)];
      case "local":
        if (!hasTwin(code.routine)) return [...this.#function(code.routine), ...rest(code.body)];
        this.#innerTwin(code.routine, code.routine);
        return [...(this.#isInTwin ? [] : this.#counted(code.routine)), ...rest(code.body)];
      case "require":
        return [
          `if (!${this.expression(code.condition, UNARY)}) throw new RangeError(${quoted(code.message)});`,
          ...rest(code.body),
        ];
      case "if":
        return [
          ...guarded(`if (${this.#operators.condition(code.condition, LOOSEST)})`, rest(code.yes)),
          ...rest(code.no),
        ];
      case "switch": {
        // The last case needs no test, and those with the very same text need none either.
        const subject = this.expression(code.subject, ATOM);
        const cases = code.cases.map(({ tag, body }) => ({
          test: `${subject}.tag === ${quoted(tag)}`,
          lines: rest(body),
        }));
        const { lines: otherwise } = at(cases, cases.length - 1);
        const isAlike = (lines: readonly string[]): boolean => lines.join("\n") === otherwise.join("\n");
        return [
          ...cases.flatMap(({ test, lines }) => (isAlike(lines) ? [] : guarded(`if (${test})`, lines))),
          ...otherwise,
        ];
      }
      case "count": {
        const { total, counter, previous } = code;
        const turn = [
          `const ${declaration(previous)} = ${total.text};`,
          `${total.text} = ${this.expression(code.step)};`,
        ];
        // JavaScript gives each turn its own `counter`, so a closure keeps the right one.
        const range = `let ${counter.text} = 0n; ${counter.text} < ${this.expression(code.limit, ATOM)}; ${counter.text}++`;
        return [
          this.#define("let", total, code.initial),
          `for (${range}) {`,
          ...indented(turn),
          "}",
          ...rest(total),
        ];
      }
      default:
        if (isLooping) return this.#turn(code, loop);
        if (loop?.chain === undefined) return [`return ${this.expression(code)};`];
        return [
          `${loop.chain.last}.${loop.chain.link} = ${this.expression(code)};`,
          `return ${loop.chain.first}.${loop.chain.link};`,
        ];
    }
  }

  /** For code that leads to the next turn of a loop. */
  #turn(code: Code, loop: Loop): string[] {
    if (code.kind === "operator") return this.#statements(asIf(code), loop);
    if (code.kind === "record" && loop.chain !== undefined) {
      const { first, last, link } = loop.chain;
      const fields = code.fields.map((field) =>
        field.name === link ? { ...field, value: { kind: "literal", text: HOLE } as const } : field,
      );
      const next = code.fields
        .filter(({ name }) => name === link)
        .flatMap(({ value }) => this.#statements(value, loop));
      const cell = `${last}.${link} = ${this.expression({ ...code, fields })}`;
      return [`${last} = ${typed("(")}${cell}${typed(`) as typeof ${first}`)};`, ...next];
    }
    const { parameters } = loop.routine;
    const changes = partsOf(code).flatMap((value, position) =>
      value === parameters[position] ? [] : [{ value, position }],
    );
    // Parameters are assigned one by one only if no later value reads an earlier one.
    const isTangled = changes.some(({ value }, index) =>
      changes
        .slice(0, index)
        .some(({ position }) => somePart(value, (part) => part === parameters[position])),
    );
    const [targets, values] = [
      changes.map(({ position }) => at(loop.targets, position)),
      changes.map(({ value }) => this.expression(value)),
    ];
    return [
      ...(isTangled
        ? [`[${targets.join(", ")}] = [${values.join(", ")}];`]
        : targets.map((target, index) => `${target} = ${values[index]};`)),
      "continue;",
    ];
  }

  /** An annotation would let TypeScript narrow the variable to the cases that it sees in the value. */
  #define(keyword: string, name: Name, value: Code): string {
    const isNarrowing = name.type !== "bigint" && ["record", "if", "name"].includes(value.kind);
    const text = this.expression(value, isNarrowing ? ATOM : LOOSEST);
    return `${keyword} ${declaration(name)} = ${text}${typed(isNarrowing ? ` as ${name.type}` : "")};`;
  }

  expression(code: Code, lowest: number = LOOSEST): string {
    const [text, level] = this.#text(code);
    return level < lowest ? `(${text})` : text;
  }

  #text(code: Code): readonly [text: string, level: number] {
    const list = (values: readonly Code[]): string =>
      values.map((value) => this.expression(value)).join(", ");
    switch (code.kind) {
      case "name":
      case "literal":
        return [code.text, ATOM];
      case "operator":
        return this.#operators.text(code);
      case "call": {
        const rest = `${typed(code.types)}(${list(code.values)})`;
        return this.#isInTwin && code.twin !== undefined
          ? [yielded(code.twin.name() + rest, code.twin.type), ATOM]
          : [this.expression(code.callee, ATOM) + rest, ATOM];
      }
      case "apply":
        if (!this.#isInTwin)
          return [`${this.expression(code.callee, ATOM)}(${list(present([code.value]))})`, ATOM];
        this.#linker.use("invoked");
        return [yielded(`invoked(${list(partsOf(code))})`, code.type), ATOM];
      case "recur": {
        const { name, types, result } = code.routine;
        if (!this.#isInTwin || !hasTwin(code.routine))
          return [`${name}${typed(types)}(${list(code.values)})`, ATOM];
        return [yielded(this.#twinCall(code.routine, [list(code.values)].filter(Boolean)), result), ATOM];
      }
      case "field":
        return [this.expression(code.subject, ATOM) + code.access, ATOM];
      case "record": {
        const fields = code.fields.map(({ name, value }) =>
          value.kind === "name" && value.text === name ? name : `${name}: ${this.expression(value)}`,
        );
        return [
          `{ ${[...(code.tag === "" ? [] : [`tag: ${quoted(code.tag)}`]), ...fields].join(", ")} }`,
          ATOM,
        ];
      }
      case "array":
        return [`[${list(code.items)}]`, ATOM];
      case "arrow":
        return yields(code.body) ? [this.#closure(code), ATOM] : [this.#arrow(code), LOOSEST];
      case "if":
        return [
          `${this.#operators.condition(code.condition, 2)} ? ${this.expression(code.yes, 1)} : ${this.expression(code.no, 1)}`,
          1,
        ];
      case "block":
        return [this.#block(code), ATOM];
      default:
        throw new Error(`a ${code.kind} stands where an expression must`);
    }
  }

  #braced(code: Code): string {
    return ["{", ...indented(this.#statements(code)), "}"].join("\n");
  }

  #arrow({ parameter, result, body }: Omit<Form<"arrow">, "kind">): string {
    const head = `(${parameter ? declaration(parameter) : ""})${typed(`: ${result.includes("=>") ? `(${result})` : result}`)} =>`;
    if (needsStatements(body)) return `${head} ${this.#braced(body)}`;
    const text = this.expression(body);
    return `${head} ${text.startsWith("{") ? `(${text})` : text}`;
  }

  #closure(code: Form<"arrow">): string {
    this.#linker.use("closure");
    const { parameter, result, body } = code;
    const parameters = parameter === undefined ? [] : [parameter];
    const calling = this.#innerTwin(code, { name: "lambda", types: "", parameters, result, body });
    const twin = `(${parameter ? declaration(parameter) : ""}) => ${calling(parameters.map(({ text }) => text))}`;
    const type = `<(${parameter ? `x: ${parameter.type}` : ""}) => ${result}>`;
    if (this.#isInTwin) return `closure${typed(type)}(undefined, ${twin})`;
    const size = frameSize(body);
    return `closure(${[this.#arrow(code), twin, ...(size > 1 ? [size] : [])].join(", ")})`;
  }

  #block(code: Form<"block">): string {
    const { type: result, body } = code;
    if (!this.#isInTwin || !yields(body)) return `(${this.#arrow({ parameter: undefined, result, body })})()`;
    return yielded(
      this.#innerTwin(code, { name: "block", types: "", parameters: [], result, body })([]),
      result,
    );
  }
}

/** Stands in a new cell until the next turn of the loop. */
const HOLE = `undefined${typed(" as never")}`;

function yielded(twinCall: string, type: string): string {
  return `${typed("(")}(yield ${twinCall}).value${typed(` as ${type})`)}`;
}

export function declaration({ text, type }: Name, name: string = text): string {
  return name + typed(`: ${type}`);
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line.replace(/^/gm, "  "));
}

function guarded(head: string, lines: readonly string[]): string[] {
  return lines.length === 1 && !at(lines, 0).includes("\n")
    ? [`${head} ${lines[0]}`]
    : [`${head} {`, ...indented(lines), "}"];
}
