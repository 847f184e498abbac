// `auto` on a folder of TIP problems, counted by the first word of their names: `tsx FILE FOLDER [SECONDS]`.
import { readFileSync } from "node:fs";
import { basename, relative } from "node:path";
import { filesAt } from "../../bridge/host/folders.ts";
import { folderWith } from "../prove.ts";
import { median, timeCommand } from "./measure.ts";

const [, , source, timeout = "60"] = process.argv;
const files = filesAt(source, ".smt2");
const folder = folderWith(
  Object.fromEntries(files.map((file) => [relative(source, file), readFileSync(file)])),
);
const familyOf = (file: string): string => basename(file).split(/[_.]/)[0];

const { seconds, megabytes, reports } = timeCommand(
  "prove",
  "--fresh",
  "--jobs",
  "1",
  "--timeout",
  timeout,
  folder,
);
const proved = reports.filter(({ name, status }) => name === "goal" && status === "proved");
for (const family of new Set(files.map(familyOf))) {
  const times = proved.filter(({ file }) => familyOf(file) === family).map(({ ms }) => ms);
  const count = files.filter((file) => familyOf(file) === family).length;
  console.log(
    `${family}: ${times.length} of ${count} proved, median ${median(times)} ms, slowest ${Math.max(...times)} ms`,
  );
}
for (const { file, status, message } of reports)
  if (status !== "proved") console.log(`  ${relative(folder, file)}: ${status}: ${message}`);
console.log(`prove --fresh: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
console.log(`check: ${timeCommand("check", folder).seconds.toFixed(1)} s`);
