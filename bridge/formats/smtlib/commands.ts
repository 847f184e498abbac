// The commands of a script that bear on its one question, and those among them that declare sorts.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { exactly, itemsOf, readCommands, type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, type Datatype, readDatatype, type Sorts } from "./sorts.ts";

export interface Command {
  readonly name: string;
  readonly whole: Sexpr;
}

/** `:status` is among what these set, and is never read. */
const IGNORED = /^(?:set-(?:logic|info|option)|get-[a-z-]+|echo)$/;
const UNSUPPORTED = /^(?:push|pop|reset|reset-assertions|declare-codatatypes?)$/;

export function commandsOf(text: string): Command[] {
  const commands: Command[] = [];
  for (const whole of readCommands(text)) {
    const head = itemsOf(whole)[0] ?? whole;
    const name = symbolOf(head);
    if (name === "exit") break;
    if (IGNORED.test(name)) continue;
    if (UNSUPPORTED.test(name)) fail("unsupported", head, `\`${name}\` is not supported`);
    if (commands.at(-1)?.name.startsWith("check-sat"))
      fail("unsupported", head, "a script with more after its `check-sat` is not supported");
    commands.push({ name, whole });
  }
  return commands;
}

export function refuseCommand({ name, whole }: Command): never {
  return fail("unsupported", whole, `the command \`${name}\` is not supported`);
}

function arityOf(expression: Sexpr | undefined): number {
  if (expression === undefined) return 0;
  return expression.kind === "numeral" && expression.text.length < 3
    ? Number(expression.text)
    : fail("syntax", expression, "expected a number of parameters");
}

/** For `declare-sort` and `define-sort`. */
export function declareSort(sorts: Sorts, { name: keyword, whole }: Command): void {
  if (keyword === "declare-sort") sorts.declare(itemsOf(whole)[1] ?? whole, arityOf(itemsOf(whole)[2]));
  else {
    const [, name, parameters, body] = exactly(whole, 4, "(define-sort name (parameter…) sort)");
    sorts.define(name, itemsOf(parameters).map(symbolOf), body);
  }
}

/** Declares the sorts of a `declare-datatype` or a `declare-datatypes`, but not their constructors. */
export function datatypesOf(sorts: Sorts, command: Command): { name: Sexpr; datatype: Datatype }[] {
  const all = groupOf(command).map(([name, body]) => ({ name, datatype: readDatatype(name, body) }));
  for (const { name, datatype } of all) sorts.declare(name, datatype.parameters.length, datatype);
  for (const { name, datatype } of all) {
    // The laws of a datatype with no values would contradict each other, and so prove anything.
    const sample = sorts.instance(
      datatype,
      datatype.parameters.map(() => BOOL),
    );
    if (!sorts.isInhabited(sample)) fail("type", name, `the datatype \`${datatype.name}\` has no values`);
  }
  return all;
}

function groupOf({ name: keyword, whole }: Command): (readonly [name: Sexpr, body: Sexpr])[] {
  if (keyword === "declare-datatype") {
    const [, name, body] = exactly(whole, 3, "(declare-datatype name (constructor…))");
    return [[name, body]];
  }
  const [, heads, bodies] = exactly(whole, 3, "(declare-datatypes ((name arity)…) ((constructor…)…))");
  if (itemsOf(heads).length !== itemsOf(bodies).length)
    fail("syntax", whole, "expected a `(name arity)` for each datatype, as in SMT-LIB 2.6");
  return itemsOf(heads).map((head, index) => [
    exactly(head, 2, "(name arity)")[0],
    at(itemsOf(bodies), index),
  ]);
}
