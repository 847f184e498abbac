// Fuzzes the decoder and the kernel. The cap on the heap turns a large allocation into a failure.
//
//   node --max-old-space-size=256 --import tsx test/kernel/run-fuzz.ts [cases] [seed]

import { fuzz } from "./fuzz.ts";

const [cases = 1_000_000, seed = 0] = process.argv.slice(2).map(Number);
const { verdicts, slowest } = fuzz(cases, seed);
const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(Object.fromEntries([...verdicts].sort(([, left], [, right]) => right - left)));
console.log(`${cases} cases, ${verdicts.size} verdicts, ${Math.round(process.uptime())} s`);
console.log(`The slowest took ${Math.round(slowest)} ms, and memory peaked at ${megabytes} MB.`);
