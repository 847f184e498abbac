// Writes node tables by hand, including those that the encoder would never write.

import { encodeRecord, Writer } from "../../bridge/certificate/bytes.ts";
import { type DeclarationKind, INDEXED_TAGS, TAGS } from "../../kernel/decode.ts";

/**
 * A payload from nodes written `name = tag operand…` or `name = tag#index operand…`, between semicolons.
 * An operand is an earlier name, or a tag that takes no operand. `roots` are operands too.
 */
export function assemble(source: string, roots: string): Uint8Array {
  const nodes = new Writer();
  const positions = new Map<string, number>();
  let count = 0;
  const add = (word: string, operands: readonly number[]): number => {
    const [tag, index = "0"] = word.split("#");
    const code = (TAGS as readonly (string | undefined)[]).indexOf(tag);
    if (code < 0) throw new Error(`${word} is neither a tag nor an earlier name`);
    nodes.number(code);
    if (code < INDEXED_TAGS) nodes.number(Number(index));
    nodes.list(operands, (operand) => nodes.number(count - 1 - operand));
    return count++;
  };
  const positionOf = (word: string): number => positions.get(word) ?? add(word, []);
  for (const line of source.split(";")) {
    const [name, , tag, ...operands] = words(line);
    if (name !== undefined && tag !== undefined) positions.set(name, add(tag, operands.map(positionOf)));
  }
  const rootPositions = words(roots).map(positionOf);
  const payload = new Writer().number(1).text("x");
  payload.list(rootPositions, (root) => payload.number(root));
  return payload.number(count).raw(nodes.finish()).finish();
}

function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

export function record(
  kind: DeclarationKind,
  payload: Uint8Array,
  references: readonly string[] = [],
  name = "test",
): Uint8Array {
  const names = references.map((reference) => ({ module: "", name: reference }));
  return encodeRecord({ kind, name: { module: "", name }, references: names, payload });
}
