// `--watch`, the closing summary, colour, and what a second run leaves alone.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needing } from "../programs.ts";
import { folderWith } from "../prove.ts";
import { commandIn, ROOT } from "./command.ts";

const MAIN = `${ROOT}/dist/cli/main.js`;
const FILES = {
  "lib.ert": "def two : Nat := 2",
  "src/a.ert": 'import "../lib.ert"\ntheorem a : two = 2 := β',
  "src/b.ert": "theorem b (x: Nat) (h: x < 9) : x ≤ x := smt",
};

test("--watch proves just what a change affects", async () => {
  const cwd = folderWith(FILES);
  const child = spawn(process.execPath, [MAIN, "prove", "--watch", "--json", "src"], { cwd });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const next = async () => {
    const { name, status } = JSON.parse((await lines.next()).value);
    return `${name} ${status}`;
  };
  const save = async (name, text) => {
    writeFileSync(join(cwd, `${name}~`), text);
    renameSync(join(cwd, `${name}~`), join(cwd, name));
    return next();
  };
  try {
    assert.equal([await next(), await next()], ["a proved", "b proved"]);
    assert.is(await save("lib.ert", "def two : Nat := 3"), "a error");
    assert.is(await save("src/c.ert", "theorem c : ⊤ := ⟨⟩"), "c proved");
    assert.is(await save("lib.ert", "def two : Nat := 1 + 1"), "a proved");
    assert.is(await save("src/b.ert", "theorem b : ⊤ := ⟨⟩"), "b proved");
  } finally {
    child.kill("SIGINT");
  }
  assert.is((await once(child, "exit"))[1], "SIGINT");
});

test("--watch follows what a problem includes", async () => {
  const cwd = folderWith({
    "src/a.p": "include('b.ax'). fof(c, conjecture, p).",
    "src/b.ax": "fof(b, axiom, p).",
  });
  const child = spawn(process.execPath, [MAIN, "prove", "--watch", "--json", "src"], { cwd });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value).status;
  try {
    assert.is(await next(), "proved");
    writeFileSync(join(cwd, "src/b.ax"), "fof(b, axiom, p");
    assert.is(await next(), "error");
  } finally {
    child.kill("SIGINT");
  }
});

needing("mkfifo")("an import of a pipe is refused, and not waited for", () => {
  const cwd = folderWith({ "a.ert": 'import "./pipe.ert"' });
  spawnSync("mkfifo", ["pipe.ert"], { cwd });
  const { status, lines } = commandIn(cwd)("prove", "a.ert", "--json");
  assert.equal([status, lines[0].message], [1, "cannot read pipe.ert: it is not a file"]);
});

test("--watch on nothing ends at once", () => {
  const { status, stderr } = commandIn(folderWith())("prove", "--watch", "missing.ert");
  assert.equal([status, /no such file/.test(stderr)], [2, true]);
});

test("a run ends with a summary, and a second one says the same and rewrites nothing", () => {
  const cwd = folderWith(FILES);
  const outputs = [0, 1].map(() => {
    const { stdout } = commandIn(cwd)("prove", "src");
    assert.match(stdout, /^src\/b.ert:1:21: b: note: the proof does not use `h`$/m);
    assert.match(stdout, /\n2 files: 2 proved; [\d.]+ s\n$/);
    return statSync(join(cwd, "src/b.ertc")).mtimeMs;
  });
  assert.is(outputs[0], outputs[1]);
});

needing("script")("colour is for terminals, unless the environment says otherwise", () => {
  const cwd = folderWith({ "a.ert": "def a : Nat := true" });
  const isColoured = (env, isTerminal) => {
    const words = [process.execPath, MAIN, "prove", "a.ert"];
    const [command, ...values] = isTerminal
      ? ["script", "-qc", words.map((word) => `'${word}'`).join(" "), "/dev/null"]
      : words;
    const { stdout } = spawnSync(command, values, {
      cwd,
      encoding: "utf8",
      env: { PATH: process.env.PATH, TERM: "xterm", ...env },
    });
    assert.match(stdout, "type error");
    return stdout.includes("\x1b[31m");
  };
  assert.equal(
    [
      isColoured({}, true),
      isColoured({ NO_COLOR: "1" }, true),
      isColoured({}, false),
      isColoured({ FORCE_COLOR: "1" }, false),
    ],
    [true, false, false, true],
  );
});

test.run();
