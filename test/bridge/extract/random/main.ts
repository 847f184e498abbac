// npx tsx test/bridge/extract/random/main.ts SEED COUNT
// Compares COUNT programs, from the seed SEED upwards, and stops at the first disagreement.
import { disagreement, Elaboration, meaningOf } from "./compare.ts";
import { programOf } from "./programs.ts";

const [first = 0, count = 1000] = process.argv.slice(2).map(Number);
const elaboration = new Elaboration();
const tally = { agreed: 0, "too long for the reference": 0, "not elaborated": 0 };
const report = (seed) =>
  console.log(
    `seeds ${first} to ${seed}: ${Object.entries(tally)
      .map(([what, times]) => `${times} ${what}`)
      .join(", ")}; ${Math.round(process.cpuUsage().user / 1e6)} s`,
  );

for (let seed = first; tally.agreed < count; seed++) {
  const text = programOf(seed);
  const { globals, failure } = await elaboration.of(text);
  const meaning = globals && meaningOf(globals.at(-1));
  if (failure !== undefined) console.error(`seed ${seed} is not elaborated: ${failure.message}`);
  if (meaning === undefined) {
    tally[failure === undefined ? "too long for the reference" : "not elaborated"]++;
    continue;
  }
  const problem = disagreement(elaboration.workspace.library, globals.at(-1), meaning, seed);
  if (problem !== undefined) {
    console.log(`${text}\n\nseed ${seed}, after ${tally.agreed} that agreed: ${problem}`);
    process.exit(1);
  }
  if (++tally.agreed % Math.ceil(count / 10) === 0 || tally.agreed === count) report(seed);
}
