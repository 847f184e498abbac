// The layers of the source, and the lint rules that they drive: a file imports only from its own layer and those above,
// only `bridge/host` and `cli` use Node.js, and no module has variables of its own.

import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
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

const MAY_USE_NODE = ["bridge/host", "cli"];

/** The counter of variables, and the script of a thread, which nothing imports. */
const MAY_HAVE_STATE = ["bridge/term/term.ts", "cli/tasks.ts"];

const IMPORT = /(?:^(?:import|export|\}).* from |^import |\bimport\()"([^"]+)"/;
const NODE_GLOBAL = /(?<![\w#]|[^.]\.)(?:process|Buffer|NodeJS|globalThis|setImmediate)\b/;
const STATE = /^(?:export )?(?:let|var) |^\s+static (?!readonly )#?\w+\??\s*[:=;]/;

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//;
const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`/;
const PATTERN = /(?<=[=(,:[!&|?>\n] *)\/(?:\\.|\[(?:\\.|[^\]\n])*\]|[^/\n])+\//;
const TEXT = new RegExp([COMMENT, STRING, PATTERN].map(({ source }) => source).join("|"), "g");

/** Without comments, strings and patterns, but with the line ends in them and what a template interpolates. */
function codeOf(source) {
  return source.replace(
    TEXT,
    (text) => text.match(text[0] === "`" ? /\n|\$\{.*?\}/g : /\n/g)?.join("") ?? "",
  );
}

function placeOf(path) {
  const folder = LAYERS.flat().find((each) => path.startsWith(`${each}/`));
  return { folder, row: LAYERS.findIndex((row) => row.includes(folder)) };
}

function objectionTo(file, target) {
  const own = placeOf(file);
  if (target.startsWith(".")) {
    const other = placeOf(posix.join(posix.dirname(file), target));
    const isAllowed = other.folder === own.folder || (other.row >= 0 && other.row < own.row);
    return isAllowed ? undefined : `${other.folder ?? "that"} is not above ${own.folder}`;
  }
  if (own.folder === "kernel") return "the kernel imports only itself";
  return isBuiltin(target) && !MAY_USE_NODE.includes(own.folder) ? "that is for bridge/host" : undefined;
}

function refuse(place, message) {
  console.error(`${place}: ${message}; see .ci/layers.js`);
  process.exitCode = 1;
}

const files = ["kernel", "bridge", "cli"].flatMap((root) =>
  readdirSync(root, { recursive: true }).map((path) => `${root}/${path.replaceAll("\\", "/")}`),
);
for (const file of files.filter((path) => path.endsWith(".ts"))) {
  const { folder } = placeOf(file);
  if (folder === undefined) refuse(file, "it is in no layer");
  const source = readFileSync(file, "utf8");
  const code = codeOf(source).split("\n");
  for (const [position, line] of source.split("\n").entries()) {
    const place = `${file}:${position + 1}`;
    const target = IMPORT.exec(line)?.[1];
    const objection = target && objectionTo(file, target);
    if (objection) refuse(place, `it imports ${target}, but ${objection}`);
    const [global] = NODE_GLOBAL.exec(code[position]) ?? [];
    if (global && !MAY_USE_NODE.includes(folder))
      refuse(place, `it uses ${global}, but that is for bridge/host`);
    if (STATE.test(code[position]) && !MAY_HAVE_STATE.includes(file))
      refuse(place, "it has mutable state at module level, which is to be passed in or owned by an object");
  }
}
