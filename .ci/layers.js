// The layers of the source, and the lint rule that they drive: a file imports only from its own layer and those above.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** The folders in one row do not import each other. */
const LAYERS = [
  ["kernel"],
  ["bridge/term"],
  ["bridge/certificate", "bridge/syntax"],
  ["bridge/proof"],
  ["bridge/evaluate"],
  ["bridge/stlc"],
  ["bridge/extract"],
  ["bridge/elaborate"],
  ["bridge/formats"],
  ["bridge/tactics"],
  ["bridge/liquid"],
  ["bridge/host"],
  ["bridge/project"],
  ["bridge/audit", "bridge/explain", "bridge/editor"],
  ["bridge/bench", "bridge/api"],
  ["cli"],
];

function placeOf(path) {
  const folder = LAYERS.flat().find((each) => path.startsWith(`${each}/`));
  return { folder, row: LAYERS.findIndex((row) => row.includes(folder)) };
}

function complaint(file, target) {
  const own = placeOf(file);
  if (!target.startsWith(".")) return own.folder === "kernel" ? "the kernel imports only itself" : undefined;
  const other = placeOf(posix.join(posix.dirname(file), target));
  const isAllowed = other.folder === own.folder || (other.row >= 0 && other.row < own.row);
  return isAllowed ? undefined : `${other.folder ?? "that"} is not above ${own.folder}`;
}

function refuse(place, message) {
  console.error(`${place}: ${message}; see .ci/layers.js`);
  process.exitCode = 1;
}

const files = ["kernel", "bridge", "cli"].flatMap((root) =>
  readdirSync(root, { recursive: true }).map((path) => `${root}/${path.replaceAll("\\", "/")}`),
);
for (const file of files.filter((path) => path.endsWith(".ts"))) {
  if (placeOf(file).folder === undefined) refuse(file, "it is in no layer");
  for (const [position, line] of readFileSync(file, "utf8").split("\n").entries()) {
    const [, target] =
      /(?:^(?:import|export|\}).* from |^import |\bimport\(|getBuiltinModule\()"([^"]+)"/.exec(line) ?? [];
    const message = target && complaint(file, target);
    if (message) refuse(`${file}:${position + 1}`, `it imports ${target}, but ${message}`);
  }
}
