// The code for a definition or a constructor that has all its arguments.

import { fail } from "../syntax/failure.ts";
import { show } from "../syntax/printer.ts";
import { at } from "../term/build.ts";
import { isAbstract, isKey } from "../term/dictionaries.ts";
import { isArray, isBool, isInt, libraryName } from "../term/library.ts";
import { booleanValue } from "../term/recognise.ts";
import { expose } from "../term/substitute.ts";
import type { Construct, Global, GlobalUse, Term } from "../term/term.ts";
import { textType } from "../term/text.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { type Argument, type Code, call, literal, negative, present } from "./code.ts";
import { type Linker, layoutOf } from "./linker.ts";
import { NATIVE_TWINS, NATIVES } from "./natives.ts";
import { isOpen } from "./twins.ts";

/** A definition with no parameter of any kind is computed once. */
export function isConstant({ statement, parameters }: Global): boolean {
  return parameters.length === 0 && expose(statement).kind !== "pi";
}

/** A call of a definition, or of the native that stands for it. */
export function called(linker: Linker, head: GlobalUse, all: readonly Argument[]): Code {
  const values = present(all);
  const [name, types] = [libraryName(head) ?? "", linker.typeArguments(head)];
  const native = NATIVES.get(name)?.(values, linker.use, types);
  if (native === undefined && isConstant(head.global)) return literal(linker.nameOf(head.global));
  const code = native ?? call(literal(linker.nameOf(head.global)), values, types);
  if (code.kind !== "call" || !isOpen(head.global)) return code;
  const twin = (): string => {
    const support = NATIVE_TWINS.get(name);
    if (support !== undefined) linker.use(support);
    return support ?? linker.twinOf(linker.nameOf(head.global));
  };
  const result = all.reduce((type: Term) => at(expose(type).operands, 1), typeOf(head));
  return { ...code, twin: { name: twin, type: linker.typeOf(result) } };
}

export function constructed(linker: Linker, head: Construct, all: readonly Argument[]): Code {
  const [type] = head.operands;
  if (isBool(type)) return literal(`${booleanValue(head)}`);
  if (isInt(type)) return head.index === 0 ? at(present(all), 0) : negative(at(present(all), 0));
  if (isArray(type)) return converted(linker, "arrayOfList", type, present(all));
  // A dictionary is its function, and a key is a number or an array of two keys.
  if (isKey(type) || libraryName(expose(type)) === "Ord")
    return head.index === 0 ? at(present(all), 0) : { kind: "array", items: present(all) };
  refuseAbstract(type);
  const text = textType(type);
  if (text) return call(linker.use(text === "Char" ? "characterOf" : "textOfList"), present(all));
  const { tag, properties } = layoutOf(type, head.index);
  const { recursive } = at(alternatives(type) ?? [], head.index);
  const fields = properties.flatMap((name, position) => {
    const value = all[position];
    return name === undefined || value === undefined
      ? []
      : [{ name, value, isRecursive: recursive.includes(position) }];
  });
  return { kind: "record", tag, fields };
}

/** The library looks inside these only in functions that have natives. */
export function refuseAbstract(type: Term): void {
  if (isAbstract(type) || isKey(type))
    fail(
      "unsupported",
      undefined,
      `a program cannot look inside a value of type \`${show(type)}\`; use the library's functions`,
    );
}

export function converted(
  linker: Linker,
  conversion: "arrayOfList" | "listOfArray",
  array: Term,
  values: readonly Code[],
): Code {
  return call(linker.use(conversion), values, linker.typeArguments(expose(array)));
}
