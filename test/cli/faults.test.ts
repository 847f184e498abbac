// Whatever happens to `prove`, a good certificate is left.
import { spawn, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, watch, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkCertificate } from "../../kernel/index.ts";
import { folderWith } from "../prove.ts";
import { commandIn, ROOT } from "./command.ts";

const MAIN = join(ROOT, "dist/cli/main.js");
const source = (name) => `theorem ${name} (x: Nat) (h: x % 2 = 0) : x / 2 + x / 2 = x := smt`;
const cwd = folderWith({ "a.ert": source("first") });
const ert = commandIn(cwd);
const certified = () => [...checkCertificate(readFileSync(join(cwd, "a.ertc")))].at(-1).name;

function start() {
  const child = spawn(process.execPath, [MAIN, "prove", "a.ert"], { cwd, stdio: "ignore" });
  return { child, ended: new Promise((resolve) => child.on("exit", resolve)) };
}

test("a full disk", () => {
  assert.is(ert("prove", "a.ert").status, 0);
  writeFileSync(join(cwd, "a.ert"), source("second"));
  // A limit on the size of files makes every write fail part of the way.
  const script = 'trap "" XFSZ; ulimit -f 2; exec "$@"';
  const { status, stderr } = spawnSync("sh", ["-c", script, "sh", process.execPath, MAIN, "prove", "a.ert"], {
    cwd,
    encoding: "utf8",
  });
  assert.is(status, 2);
  assert.match(stderr, /^ert-auto: cannot write a\.ertc: /);
  assert.equal([certified(), readdirSync(cwd).sort()], ["first", [".ert-cache", "a.ert", "a.ertc"]]);
});

test("a kill, at any moment", async () => {
  for (const moment of ["write", "write", 20, 150, 300, 450]) {
    const { child, ended } = start();
    const kill = () => child.kill("SIGKILL");
    const trigger = moment === "write" ? watch(cwd, kill) : setTimeout(kill, moment);
    await ended;
    trigger.close();
    assert.ok(["first", "second"].includes(certified()));
  }
});

test("three runs at once", async () => {
  writeFileSync(join(cwd, "a.ert"), source("third").replaceAll("x", "y"));
  assert.equal(await Promise.all([start(), start(), start()].map(({ ended }) => ended)), [0, 0, 0]);
  assert.is(certified(), "third");
});

test("`audit`, `explain` and `check --source` give their statuses", () => {
  writeFileSync(join(cwd, "other.ert"), source("third").replace("= x :=", "= 0 :="));
  const statuses = (...commands) => commands.map((values) => ert(...values.split(" ")).status);
  assert.equal(
    statuses("audit", "audit a.ertc", "explain a.ert", "check a.ertc --source a.ert"),
    [0, 0, 0, 0],
  );
  assert.equal(statuses("audit a.ert", "explain other.ert", "check a.ertc --source other.ert"), [1, 1, 1]);
  assert.equal(
    statuses("audit none.ertc", "explain a.ert none", "check a.ertc --source none.ert"),
    [2, 2, 2],
  );
  assert.is(ert("audit", "a.ertc", "--json").lines[0].declarations[0].name, "third");
});

test.run();
