// Damages real and generated certificates, mostly under a right checksum. Any exception but a Rejection escapes.

import { encodeCertificate } from "../../bridge/certificate/bytes.ts";
import { Checker } from "../../kernel/index.ts";
import { loosen, MUTATIONS, mutate } from "./naive/mutate.ts";
import { libraryRecords, Panel, Tally } from "./naive/panel.ts";
import { Random } from "./naive/random.ts";
import { readRecord, seal, type Table, writeContents, writePayload, writeRecord } from "./naive/tables.ts";
import { outcome, verdictOnBytes } from "./verdict.ts";

/** Cases for one checker, which keeps every mutant that it accepts. */
const BATCH = 20_000;
/** Numbers at the edges: 127, 128, 2³¹ − 1, 2³² − 1, 2³², 2³⁵ − 1, 20 million, and one that is too long. */
// biome-ignore format: a table
const EDGES = [
  [127], [128, 1], [255, 255, 255, 255, 7], [255, 255, 255, 255, 15], [128, 128, 128, 128, 16],
  [255, 255, 255, 255, 127], [128, 218, 196, 9], [128, 128, 128, 128, 128, 0],
];

function damage(random: Random, bytes: readonly number[]): number[] {
  const [position, source] = [random.below(bytes.length), random.below(bytes.length)];
  const byte = bytes[position] ?? 0;
  const damaged = random.pick([
    () => bytes.toSpliced(position, 1, byte ^ (1 << random.below(8))),
    () => bytes.toSpliced(position, 1, (byte + random.pick([1, 255])) % 256),
    () => bytes.toSpliced(position, 1, random.below(41)),
    () => bytes.toSpliced(position, 1, ...random.pick(EDGES)),
    () => bytes.toSpliced(position, random.below(8), ...bytes.slice(source, source + random.below(8))),
    () => bytes.slice(0, position),
  ])();
  return random.oneIn(4) ? damage(random, damaged) : damaged;
}

function damagedRecord(random: Random, table: Table): Uint8Array {
  if (random.oneIn(8)) return seal(damage(random, writeContents(table)));
  if (random.oneIn(3)) return seal(writeContents(table, damage(random, writePayload(table))));
  let mutant = random.oneIn(2) ? table : loosen(table);
  do mutant = mutate(random, mutant, random.pick(Object.values(MUTATIONS))) ?? mutant;
  while (random.oneIn(3));
  return writeRecord(mutant);
}

/** The number of cases by the rule that rejects them, and the time of the slowest, in milliseconds. */
export function fuzz(cases: number, seed: number): { verdicts: Tally; slowest: number } {
  const [random, verdicts] = [new Random(seed), new Tally()];
  const library = libraryRecords();
  const real = library.filter(({ length }) => length < 2000).map(readRecord);
  let slowest = 0;
  for (let start = 0; start < cases; start += BATCH) {
    const generated = new Panel(new Tally()).develop(random, 200);
    const records = generated.map(writeRecord);
    const certificate = [...encodeCertificate(records.slice(0, 3))];
    const checker = new Checker();
    for (const bytes of [...library, ...records]) checker.check(bytes);
    for (let number = start; number < Math.min(cases, start + BATCH); number++) {
      const table = {
        ...random.pick(random.oneIn(2) ? real : generated),
        name: ["fuzz", `${number}`] as const,
      };
      const isWhole = random.oneIn(16);
      const bytes = isWhole ? Uint8Array.from(damage(random, certificate)) : damagedRecord(random, table);
      const before = performance.now();
      const verdict = isWhole ? verdictOnBytes(bytes) : outcome(() => checker.check(bytes));
      slowest = Math.max(slowest, performance.now() - before);
      verdicts.add(verdict.replace(/:.*/s, ""));
    }
  }
  return { verdicts, slowest };
}
