// From an edit to its verdict, over the protocol: one theorem in a file of 200, against that theorem in a file alone.
import { startEditor } from "../cli/lsp/client.ts";
import { median } from "./measure.ts";

const [SIZE, ROUNDS] = [200, 31];

/** Each number gives another goal, so no proof is found in a cache. */
const theorem = (index, number) =>
  `theorem t${index} (x y: Nat) (h: x + ${number} ≤ y) : x / 2 + x / 2 + ${number} ≤ y := smt`;

const editor = await startEditor();
async function timed(work) {
  const started = performance.now();
  const { diagnostics } = await work();
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  return performance.now() - started;
}

const lines = Array.from({ length: SIZE }, (_, index) => theorem(index, index + 1));
const whole = await timed(() => editor.check("untitled:many", lines.join("\n")));
await editor.check("untitled:one", theorem(0, 1));
const times = { alone: [], first: [], middle: [], last: [] };
let [number, alone] = [1024, theorem(0, 1)];
for (let round = 0; round < ROUNDS; round++) {
  const next = theorem(0, number++);
  times.alone.push(await timed(() => editor.edit("untitled:one", alone, next)));
  alone = next;
  for (const [where, index] of Object.entries({ first: 0, middle: SIZE / 2, last: SIZE - 1 })) {
    const line = theorem(index, number++);
    times[where].push(await timed(() => editor.edit("untitled:many", lines[index], line)));
    lines[index] = line;
  }
}
await editor.quit();

const row = (title, ms) =>
  console.log(`${title}\t${ms.toFixed(0)} ms\t×${(ms / median(times.alone)).toFixed(2)}`);
for (const [where, each] of Object.entries(times)) row(where, median(each));
row("opening", whole);
