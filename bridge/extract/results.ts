// Runs extracted code, and reads its result back as a value.

import { sequenced } from "../evaluate/collections.ts";
import { textValue } from "../evaluate/text.ts";
import { boolean, type KeyValue, type Value } from "../evaluate/values.ts";
import { at } from "../term/build.ts";
import { collectionType } from "../term/dictionaries.ts";
import { isArray, type Library } from "../term/library.ts";
import { expose } from "../term/substitute.ts";
import type { Global, Term } from "../term/term.ts";
import { textType } from "../term/text.ts";
import { alternatives } from "../term/typing.ts";
import { layoutOf } from "./linker.ts";
import { extractScript } from "./module.ts";

/** The value of a definition with no parameters. Its ghosts are `null`, like its proofs. */
export function runDefinition(library: Library, main: Global): Value {
  return readerOf(main.statement)(new Function(extractScript(library, main))());
}

type Reader = (result: unknown) => Value;

function arrayReader(element: Reader): Reader {
  return (result) => {
    const list = Array.from(Object(result), element).reduceRight<Value>(
      (tail, head) => ({ index: 1, fields: [head, tail] }),
      { index: 0, fields: [] },
    );
    return { index: 0, fields: [list] };
  };
}

/** From what extracted code has for a value of a type. */
export function readerOf(type: Term): Reader {
  const shape = expose(type);
  if (isArray(shape)) return arrayReader(readerOf(at(shape.operands, 0)));
  const collection = collectionType(shape);
  if (collection !== undefined) {
    const [key, value] = [readerOf(collection.key), collection.value && readerOf(collection.value)];
    const entryOf = (entry: unknown): KeyValue =>
      value ? [key(Reflect.get(Object(entry), 0)), value(Reflect.get(Object(entry), 1))] : [key(entry), null];
    return (result) => sequenced(Array.from(Object(result), entryOf));
  }
  const text = textType(shape);
  if (text !== undefined) return (result) => textValue({ type: text, value: String(result) });
  let constructors: readonly { tag: string; fields: readonly Reader[] }[] | undefined;
  const fieldsOf = (): NonNullable<typeof constructors> =>
    (alternatives(shape) ?? []).map(({ fields, recursive }, index) => {
      const isWrapper = shape.kind === "sigma" && fields.some(({ mode }) => mode !== "value");
      const { tag, properties } =
        shape.kind === "sigma" ? { tag: "", properties: ["0", "1"] } : layoutOf(shape, index);
      const readers = fields.map(({ mode, type: own }, position): Reader => {
        if (mode !== "value") return () => null;
        const inner = recursive.includes(position) ? read : readerOf(own);
        return (result) =>
          inner(isWrapper ? result : Reflect.get(Object(result), properties[position] ?? ""));
      });
      return { tag, fields: readers };
    });
  const read: Reader = (result) => {
    if (shape.kind === "pi") return { call: () => null };
    if (shape.kind !== "sigma" && typeof result !== "object")
      return typeof result === "bigint" ? result : boolean(result === true);
    if (shape.kind === "unitType") return null;
    constructors ??= fieldsOf();
    const index =
      shape.kind === "sigma"
        ? 0
        : constructors.findIndex(({ tag }) => tag === "" || tag === Reflect.get(Object(result), "tag"));
    return { index, fields: at(constructors, index).fields.map((field) => field(result)) };
  };
  return read;
}
