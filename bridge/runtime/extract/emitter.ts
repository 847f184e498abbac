// Code to text. No recursion may overflow the stack, so a routine is written in one of two ways.
//
// If every call of itself is its last act, or fills the last hole of a value that it returns, it is a loop.
// Otherwise it calls itself as the user wrote, and past a certain depth goes on in a twin that is a generator.

import { at } from "../../term/build.ts";
import {
  type Code,
  type Form,
  type Name,
  needsStatements,
  partsOf,
  quoted,
  type Routine,
  somePart,
  typed,
} from "./code.ts";
import type { Linker } from "./linker.ts";
import { asIf, callsItself, isLoop } from "./loops.ts";

// biome-ignore format: a table
const PRECEDENCE: Readonly<Record<string, number>> = {
  "||": 2, "&&": 3, "===": 4, "!==": 4, "<": 5, "<=": 5, ">=": 5, "+": 6, "-": 6, "*": 7, "/": 7, "%": 7, "**": 8,
};
const [LOOSEST, UNARY, ATOM] = [0, 9, 10];

/** How the calls of a routine are written where the emitter is. */
type Style =
  | { readonly kind: "direct"; readonly depth: string }
  | { readonly kind: "deep"; readonly twin: string }
  | { readonly kind: "fresh" };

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
  /** The generator, if the routine has one. Then the routine takes a depth too, which callers must not give. */
  readonly twin: readonly string[];
}

export class Emitter {
  readonly #linker: Linker;
  #styles = new Map<Routine, Style>();
  /** Variables that TypeScript may have narrowed to one number. */
  #compared = new Set<Name>();

  constructor(linker: Linker) {
    this.#linker = linker;
  }

  routine(routine: Routine): Emitted {
    const { name, types, parameters, result, body } = routine;
    const header = (start: string, list: readonly string[], type: string): string =>
      `${start}${typed(types)}(${list.join(", ")})${typed(`: ${type}`)} {`;
    const list = parameters.map((each) => declaration(each));
    if (!callsItself(body, routine))
      return {
        lines: [header(`function ${name}`, list, result), ...indented(this.#statements(body)), "}"],
        twin: [],
      };
    const links = new Set<string>();
    if (isLoop(body, routine, links) && links.size <= 1)
      return this.#loop(routine, [...links][0], (own) => header(`function ${name}`, own, result));
    this.#linker.use("onHeap");
    const [twin, depth] = [this.#linker.names.global(`${name}Deep`), this.#fresh("depth", routine)];
    const descent = `if (${depth} > DEEPEST) return onHeap(${twin}${typed(types)}(${parameters.map(({ text }) => text).join(", ")}));`;
    const compared = this.#compared;
    const written = (style: Style): string[] => {
      this.#compared = new Set(compared);
      return this.#styled(new Map(this.#styles).set(routine, style), () => indented(this.#statements(body)));
    };
    return {
      lines: [
        header(`function ${name}`, [...list, `${depth} = 0`], result),
        `  ${descent}`,
        ...written({ kind: "direct", depth }),
        "}",
      ],
      twin: [header(`function* ${twin}`, list, `Deep<${result}>`), ...written({ kind: "deep", twin }), "}"],
    };
  }

  /** A name that nothing in a routine has. */
  #fresh(base: string, routine: Routine): string {
    const taken = new Set([
      ...this.#linker.globals.values(),
      ...[...this.#styles.values()].flatMap((style) => (style.kind === "direct" ? [style.depth] : [])),
    ]);
    const note = (code: Code): boolean => {
      if (code.kind === "name" || code.kind === "literal") taken.add(code.text);
      if (code.kind === "count")
        for (const each of [code.total, code.counter, code.previous]) taken.add(each.text);
      for (const each of code.kind === "arrow"
        ? [code.parameter]
        : code.kind === "local"
          ? code.routine.parameters
          : [])
        taken.add(each?.text ?? "");
      if (code.kind === "let") taken.add(code.name.text);
      return false;
    };
    for (const part of [routine.body, ...routine.parameters]) somePart(part, note);
    let name = base;
    while (taken.has(name) || name === routine.name) name += "_";
    return name;
  }

  #styled<Result>(styles: Map<Routine, Style>, write: () => Result): Result {
    const outer = this.#styles;
    this.#styles = styles;
    const result = write();
    this.#styles = outer;
    return result;
  }

  /** An inner function cannot yield for the generator around it. */
  #inFunction<Result>(write: () => Result): Result {
    const styles = [...this.#styles].map(([routine, style]): [Routine, Style] => [
      routine,
      style.kind === "deep" ? { kind: "fresh" } : style,
    ]);
    return this.#styled(new Map(styles), write);
  }

  #loop(routine: Routine, link: string | undefined, header: (list: readonly string[]) => string): Emitted {
    const { parameters, result, body } = routine;
    // A closure must keep the values of its own turn.
    const isCaptured = somePart(body, ({ kind }) => kind === "arrow" || kind === "local");
    const targets = parameters.map(({ text }) => (isCaptured ? this.#fresh(`${text}Next`, routine) : text));
    const copies = isCaptured
      ? parameters.map((each, position) => `const ${declaration(each)} = ${targets[position]};`)
      : [];
    const chain =
      link === undefined
        ? undefined
        : { first: this.#fresh("first", routine), last: this.#fresh("last", routine), link };
    const start = chain && [
      `const ${chain.first}${typed(`: { ${link}: ${result} }`)} = { ${link}: ${HOLE} };`,
      `let ${chain.last} = ${chain.first};`,
    ];
    const turn = [...copies, ...this.#statements(body, { routine, targets, chain })];
    const list = parameters.map((each, position) => declaration(each, targets[position]));
    return {
      lines: [header(list), ...indented([...(start ?? []), "for (;;) {", ...indented(turn), "}"]), "}"],
      twin: [],
    };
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
      case "local": {
        const { lines, twin } = this.#inFunction(() => this.routine(code.routine));
        return [...lines, ...twin, ...rest(code.body)];
      }
      case "require":
        return [
          `if (!${this.expression(code.condition, UNARY)}) throw new RangeError(${quoted(code.message)});`,
          ...rest(code.body),
        ];
      case "if":
        return [...guarded(`if (${this.expression(code.condition)})`, rest(code.yes)), ...rest(code.no)];
      case "switch": {
        // The last case needs no test, and those that do the same as it need none either.
        const subject = this.expression(code.subject, ATOM);
        const cases = code.cases.map(({ tag, body }) => ({
          test: `${subject}.tag === ${quoted(tag)}`,
          lines: rest(body),
        }));
        const { lines: otherwise } = at(cases, cases.length - 1);
        const isAlike = (lines: readonly string[]): boolean => lines.join() === otherwise.join();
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
    const isNarrowing = name.type !== "bigint" && (value.kind === "record" || value.kind === "if");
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
        return this.#operator(code);
      case "call":
        return [`${this.expression(code.callee, ATOM)}${typed(code.types)}(${list(code.values)})`, ATOM];
      case "recur": {
        const { name, types } = code.routine;
        const style = this.#styles.get(code.routine);
        if (style?.kind === "deep")
          return [`(yield ${style.twin}${typed(types)}(${list(code.values)})).value`, ATOM];
        const values = [
          ...code.values.map((value) => this.expression(value)),
          ...(style?.kind === "direct" ? [`${style.depth} + 1`] : []),
        ];
        return [`${name}${typed(types)}(${values.join(", ")})`, ATOM];
      }
      case "field":
        return [this.expression(code.subject, ATOM) + code.access, ATOM];
      case "record": {
        const fields = code.fields.map(({ name, value }) =>
          value.kind === "name" && value.text === name ? name : `${name}: ${this.expression(value)}`,
        );
        return [`{ ${[`tag: ${quoted(code.tag)}`, ...fields].join(", ")} }`, ATOM];
      }
      case "array":
        return [`[${list(code.items)}]`, ATOM];
      case "arrow": {
        const head = `(${code.parameter ? declaration(code.parameter) : ""})${typed(`: ${code.result.includes("=>") ? `(${code.result})` : code.result}`)} =>`;
        return [`${head} ${this.#inFunction(() => this.#body(code.body))}`, LOOSEST];
      }
      case "if":
        return [
          `${this.expression(code.condition, 2)} ? ${this.expression(code.yes, 1)} : ${this.expression(code.no, 1)}`,
          1,
        ];
      case "block":
        return [this.#block(code), ATOM];
      default:
        throw new Error(`a ${code.kind} stands where an expression must`);
    }
  }

  #body(code: Code): string {
    if (needsStatements(code)) return ["{", ...indented(this.#statements(code)), "}"].join("\n");
    const text = this.expression(code);
    return text.startsWith("{") ? `(${text})` : text;
  }

  #block({ type, body }: Form<"block">): string {
    const yielding = [...this.#styles].find(
      ([routine, { kind }]) => kind === "deep" && callsItself(body, routine),
    );
    if (yielding === undefined)
      return `(${this.expression({ kind: "arrow", parameter: undefined, result: type, body })})()`;
    const { result } = yielding[0];
    return `(yield* (function* ()${typed(`: Generator<Deep<${result}>, ${type}, { value: ${result} }>`)} ${this.#body(body)})())`;
  }

  #operator({ operator, operands }: Form<"operator">): readonly [text: string, level: number] {
    const [left, right] = [at(operands, 0), operands[1]];
    if (right === undefined) {
      if (operator === "!" && left.kind === "operator" && left.operator === "===")
        return this.#operator({ ...left, operator: "!==" });
      return [operator + this.expression(left, ATOM), UNARY];
    }
    const level = PRECEDENCE[operator] ?? LOOSEST;
    const isEquality = operator === "===" || operator === "!==";
    const isLogical = operator === "&&" || operator === "||";
    const side = (part: Code, lowest: number): string => {
      if (isEquality) return this.#widened(part, part === left);
      return this.expression(
        part,
        !isLogical ? lowest : part.kind === "operator" && part.operator === operator ? level : 4,
      );
    };
    const [first, second] = [side(left, operator === "**" ? ATOM : level), side(right, level + 1)];
    return [`${first} ${operator} ${second}`, level];
  }

  /** TypeScript rejects a comparison of two numbers that it knows to differ. */
  #widened(code: Code, isLeft: boolean): string {
    const isConstant = code.kind === "literal" || (code.kind === "operator" && code.operands.length === 1);
    const isNarrow =
      code.kind === "name" ? this.#compared.has(code) : code.kind === "if" || (isConstant && isLeft);
    if (code.kind === "name") this.#compared.add(code);
    const text = this.expression(code, PRECEDENCE["+"]);
    return isNarrow ? typed("(") + text + typed(" as bigint)") : text;
  }
}

/** Stands in a new cell until the next turn of the loop. */
const HOLE = `undefined${typed(" as never")}`;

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
