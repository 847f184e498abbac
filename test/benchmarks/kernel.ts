// How encoding and checking scale: each shape at a tenth of its size and at its size, as a Markdown table.
//
//   npx tsx test/benchmarks/kernel.ts [part of a shape's name]

import { encodeCertificate, encodeRecord } from "../../bridge/certificate/bytes.ts";
import { encodeDeclaration } from "../../bridge/certificate/encode.ts";
import { decodePayload, decodeRecord, splitCertificate } from "../../kernel/decode.ts";
import { checkCertificate } from "../../kernel/index.ts";
import { SHAPES, type Shape } from "./kernel-shapes.ts";

const RUNS = 3;

/** The median, in milliseconds. */
function time(work: () => unknown): number {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return times.sort((left, right) => left - right)[RUNS >> 1] ?? Number.NaN;
}

/** The terms are garbage once this returns, as they are when a certificate is checked on its own. */
function encode({ build }: Shape, size: number): { bytes: Uint8Array; encoding: number } {
  const globals = build(size);
  let bytes: Uint8Array = new Uint8Array();
  const encoding = time(() => {
    bytes = encodeCertificate(globals.map((global) => encodeRecord(encodeDeclaration(global))));
  });
  return { bytes, encoding };
}

function measure(shape: Shape, size: number): { bytes: Uint8Array; encoding: number; checking: number } {
  const { bytes, encoding } = encode(shape, size);
  return { bytes, encoding, checking: time(() => [...checkCertificate(bytes)]) };
}

function countNodes(bytes: Uint8Array): number {
  let count = 0;
  for (const record of splitCertificate(bytes)) {
    for (const _ of decodePayload(decodeRecord(record).payload).nodes) count++;
  }
  return count;
}

function growth(small: number, large: number): string {
  return `${small.toFixed(1)} → ${large.toFixed(0)} (×${(large / small).toFixed(0)})`;
}

console.log("| Shape | n | Nodes | kB | Encoding, ms | Checking, ms |\n|---|--:|--:|--:|--:|--:|");
for (const shape of SHAPES.filter(({ name }) => name.includes(process.argv[2] ?? ""))) {
  // The first round only warms the compiler up, which would otherwise flatter the ratio.
  measure(shape, shape.size / 10);
  const small = measure(shape, shape.size / 10);
  const large = measure(shape, shape.size);
  const sizes = [shape.size, countNodes(large.bytes), Math.round(large.bytes.length / 1000)];
  const times = [growth(small.encoding, large.encoding), growth(small.checking, large.checking)];
  console.log(`| ${[shape.name, ...sizes.map((size) => size.toLocaleString("en")), ...times].join(" | ")} |`);
}
