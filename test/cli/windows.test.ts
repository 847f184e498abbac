// What is decided differently on Windows, with its paths and its errors given by hand.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, posix, win32 } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { stepsBelow } from "../../bridge/host/folders.ts";
import { placesOf } from "../../bridge/host/provers.ts";
import { whenFree } from "../../bridge/host/writing.ts";
import { endBy } from "../../cli/signals.ts";
import { needing } from "../programs.ts";
import { folderWith } from "../prove.ts";
import { ROOT } from "./command.ts";

const { launchOf } = createRequire(import.meta.url)("../../cli/lsp/vscode/launch.cjs");

// biome-ignore format: a table
for (const [system, folder, path, steps] of [
  [win32, "C:\\ert\\stdlib", "c:\\ert\\stdlib\\list.ert", ["list.ert"]],
  [win32, "C:\\ert\\stdlib", "c:/ERT/stdlib/a/b.ert", ["a", "b.ert"]],
  [win32, "C:\\ert\\stdlib", "D:\\ert\\stdlib\\list.ert", undefined],
  [win32, "C:\\ert\\stdlib", "C:\\ert\\stdlib2\\list.ert", undefined],
  [win32, "C:\\", "c:\\..a.ert", ["..a.ert"]],
  [posix, "/ert/stdlib", "/ert/STDLIB/list.ert", undefined],
  [posix, "/ert/stdlib", "/ert/stdlib", undefined],
]) {
  test(`${path} from ${folder}`, () => assert.equal(stepsBelow(folder, path, system), steps));
}

const ODD = "C:\\a & b %TEMP% ^(x)";
const SCRIPT = "node_modules\\ert-auto\\dist\\cli\\main.js";
const env = { Path: `.;"${ODD}";C:\\node` };
const byShell = (path) => ({
  command: '"%ERT_AUTO_COMMAND%"',
  args: ["lsp"],
  options: { shell: true, env: { ...env, ERT_AUTO_COMMAND: path } },
});

// biome-ignore format: a table
for (const [what, command, files, launch] of [
  ["npm's global shim", "ert-auto", [`${ODD}\\ert-auto`, `${ODD}\\ert-auto.cmd`, `${ODD}\\${SCRIPT}`, "C:\\node\\node.exe"],
    { command: "C:\\node\\node.exe", args: [`${ODD}\\${SCRIPT}`, "lsp"] }],
  ["a project's shim", "D:/p/node_modules/.bin/ert-auto", ["D:\\p\\node_modules\\.bin\\ert-auto.cmd", `D:\\p\\${SCRIPT}`, "C:\\node\\node.exe"],
    { command: "C:\\node\\node.exe", args: [`D:\\p\\${SCRIPT}`, "lsp"] }],
  ["another batch file", `${ODD}\\run.BAT`, [`${ODD}\\run.BAT`], byShell(`${ODD}\\run.BAT`)],
  ["a program", "ert-auto", ["C:\\node\\ert-auto.exe"], { command: "C:\\node\\ert-auto.exe", args: ["lsp"] }],
  ["no batch file of the current folder", "ert-auto", ["ert-auto.cmd"], { command: "ert-auto", args: ["lsp"] }],
  ["no shell for what is no file", 'a" & b.cmd', [], { command: 'a" & b.cmd', args: ["lsp"] }],
]) {
  test(`the extension starts ${what}`, () => {
    assert.equal(launchOf(command, { platform: "win32", env }, (path) => files.includes(path)), launch);
  });
}

test("elsewhere the extension starts the command as it is", () => {
  assert.equal(
    launchOf("a.cmd", { platform: "linux", env }, () => true),
    { command: "a.cmd", args: ["lsp"] },
  );
});

test("a prover is looked for in a quoted folder too", () => {
  assert.equal(placesOf("e", '"C:\\a b";;D:/c', true), [
    "C:\\a b\\e.com",
    "C:\\a b\\e.exe",
    "D:\\c\\e.com",
    "D:\\c\\e.exe",
  ]);
});

test("a signal is raised again only where that can be done", () => {
  const calls = [];
  for (const platform of ["win32", "linux"])
    endBy("SIGHUP", {
      platform,
      pid: 7,
      exit: (status) => calls.push(status),
      kill: (...values) => calls.push(values),
    });
  assert.equal(calls, [129, [7, "SIGHUP"]]);
});

// biome-ignore format: a table
for (const [platform, code, failures, outcome] of [
  ["win32", "EPERM", 2, "done after 3"], ["win32", "EBUSY", 99, "EBUSY after 7"],
  ["win32", "ENOSPC", 1, "ENOSPC after 1"], ["linux", "EPERM", 1, "EPERM after 1"],
]) {
  test(`replacing a file on ${platform}: ${outcome}`, () => {
    let [tries, end] = [0, "done"];
    try {
      whenFree(() => {
        if (++tries <= failures) throw Object.assign(new Error(), { code });
      }, platform);
    } catch (error) {
      end = error.code;
    }
    assert.is(`${end} after ${tries}`, outcome);
  });
}

needing("git")("a checkout that asks for CRLF has the bytes that were committed", () => {
  const files = {
    ".gitattributes": readFileSync(join(ROOT, ".gitattributes"), "utf8"),
    "kernel/a.ts": "a\nb\n",
    "stdlib/a.ert": "a\nb\n",
    "test/a.ts": "a\nb\n",
    "test/sample.smt2": "a\r\nb\n",
    "test/releases/caller.ts": "a\r\nb\n",
    "examples/a.ertc": "a\r\nb\n",
  };
  const cwd = folderWith(files);
  for (const words of [["init"], ["add", "."], ["checkout-index", "--all", "--prefix=out/"]])
    execFileSync("git", ["-c", "core.autocrlf=true", "-c", "core.safecrlf=false", ...words], {
      cwd,
      stdio: "pipe",
    });
  for (const [name, text] of Object.entries(files))
    assert.is(readFileSync(join(cwd, "out", name), "utf8"), text, name);
});

test.run();
