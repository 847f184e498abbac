// The commands of a script that are in force at its one question, and the dialect that they are in.

import { fail } from "../../syntax/failure.ts";
import { isWord, itemsOf, readCommands, type Sexpr, symbolOf } from "./reader.ts";
import { ARROW } from "./sorts.ts";

export interface Command {
  readonly name: string;
  readonly whole: Sexpr;
  /** For an assertion that has been popped, but whose `:named` terms are global. */
  readonly isRetracted?: boolean;
}

/** `:status` is among what these set, and is never read. */
const IGNORED = /^(?:set-(?:logic|info|option)|get-[a-z-]+|echo|eval|simplify|display|labels)$/;

export function isDeclaration({ name }: Command): boolean {
  return /^de(?:clare|fine)-/.test(name);
}

/** With no `check-sat`, the question is asked where a `prove` would be popped, or else at the end. */
export function commandsOf(text: string): Command[] {
  const stack = new AssertionStack();
  let asked: Command[] | undefined;
  for (const whole of readCommands(text)) {
    const [head = whole, first, second] = itemsOf(whole);
    const name = symbolOf(head);
    if (name === "exit") break;
    if (name === "set-option" && first?.kind === "keyword" && /^:global-decl(?:aration)?s$/.test(first.text))
      stack.isGlobal = isWord(second, "true");
    if (IGNORED.test(name)) continue;
    if (asked !== undefined) {
      if (/^(?:check-|prove$)/.test(name))
        fail("unsupported", head, `a script with another question after its \`check-sat\` is not supported`);
    } else if (name === "push") stack.push(levelsOf(first));
    else if (/^(?:pop|reset|reset-assertions)$/.test(name)) {
      const removed = name === "pop" ? stack.pop(levelsOf(first), whole) : stack.reset(name === "reset");
      if (removed.some((each) => each.name === "prove")) asked = stack.before(removed);
    } else {
      stack.commands.push({ name, whole });
      if (name.startsWith("check-sat")) asked = stack.before([]);
    }
  }
  return asked ?? stack.before([]);
}

function levelsOf(expression: Sexpr | undefined): bigint {
  if (expression === undefined) return 1n;
  return expression.kind === "numeral"
    ? BigInt(expression.text)
    : fail("syntax", expression, "expected a number of levels");
}

class AssertionStack {
  readonly commands: Command[] = [];
  isGlobal = false;
  /** For each `push`, the depth and the number of commands before it. */
  readonly #marks: { readonly depth: bigint; readonly length: number }[] = [];
  #depth = 0n;
  /** The standard has `reset-assertions` remove these declarations, and Z3 keeps them. */
  #doubtful: readonly Command[] = [];

  push(levels: bigint): void {
    if (levels > 0n) this.#marks.push({ depth: this.#depth, length: this.commands.length });
    this.#depth += levels;
  }

  /** Gives what it removes, as `reset` does. */
  pop(levels: bigint, whole: Sexpr): Command[] {
    if (levels > this.#depth) fail("scope", whole, "this pops more levels than have been pushed");
    let length = this.commands.length;
    for (const target = this.#depth - levels; this.#depth > target; ) {
      const mark = this.#marks.pop() ?? { depth: 0n, length: 0 };
      length = mark.length;
      this.#depth = mark.depth;
      if (mark.depth < target) {
        this.#marks.push(mark);
        this.#depth = target;
      }
    }
    return this.#remove(length);
  }

  reset(isWhole: boolean): Command[] {
    const outermost = this.commands.slice(0, this.#marks[0]?.length).filter(isDeclaration);
    this.isGlobal &&= !isWhole;
    this.#doubtful = isWhole || this.isGlobal ? [] : [...this.#doubtful, ...outermost];
    this.#marks.length = 0;
    this.#depth = 0n;
    return this.#remove(0);
  }

  #remove(length: number): Command[] {
    const removed = this.commands.splice(length);
    if (this.isGlobal)
      for (const each of removed) this.commands.push({ ...each, isRetracted: !isDeclaration(each) });
    return removed;
  }

  /** The commands in force before some were removed. A script that declares a name again follows the standard. */
  before(removed: readonly Command[]): Command[] {
    const again = new Set(removed.map(({ whole }) => whole));
    const own = [...this.commands.filter(({ whole }) => !again.has(whole)), ...removed];
    if (this.#doubtful.length === 0) return own;
    const all = [...this.#doubtful.filter(({ whole }) => !again.has(whole)), ...own];
    const names = all.filter(isDeclaration).flatMap((each) => namesIn(each).map(symbolOf));
    return new Set(names).size === names.length ? all : own;
  }
}

/** The sorts or the functions that a declaration is of. */
export function namesIn({ name, whole }: Command): Sexpr[] {
  const [, first = whole, second = whole] = itemsOf(whole);
  if (first.kind !== "list") return [first];
  const heads = name === "declare-datatypes" && first.items[0]?.kind !== "list" ? second : first;
  return itemsOf(heads).map((head) => {
    const inner = isWord(itemsOf(head)[0], "par") ? (itemsOf(head)[2] ?? head) : head;
    return itemsOf(inner)[0] ?? inner;
  });
}

/** A script is `recursive` if it has what first-order SMT-LIB lacks: recursion, polymorphism or function values. */
export type Dialect = "first-order" | "recursive" | "tip";

export function dialectOf(commands: readonly Command[]): Dialect {
  if (commands.some(({ name }) => name === "prove" || name === "assert-not")) return "tip";
  const declared = new Set(
    commands
      .flatMap(({ name, whole }) => (/^de.*-(?:fun|const)$/.test(name) ? itemsOf(whole).slice(1, 2) : []))
      .map((name) => name.kind !== "list" && name.text),
  );
  const has = (root: Sexpr, marks: readonly string[]): boolean => {
    const pending = [root];
    for (let next = pending.pop(); next?.kind === "list"; next = pending.pop()) {
      const [head] = next.items;
      // Any of these may also be the name of a variable, as in `(let ((par 1)) …)`, which has one item after it.
      const isMark = head?.kind === "word" && marks.includes(head.text) && !declared.has(head.text);
      if (isMark && next.items.length > 2) return true;
      for (const item of next.items) if (item.kind === "list") pending.push(item);
    }
    return false;
  };
  const isRecursive = commands.some(({ name, whole }) => {
    if (/^define-funs?-rec$/.test(name)) return true;
    if (/^declare-datatypes?$/.test(name)) return has(whole, [ARROW]);
    return has(whole, /^declare-|^define-sort$/.test(name) ? [ARROW, "par"] : ["par", "lambda", "@"]);
  });
  return isRecursive ? "recursive" : "first-order";
}
