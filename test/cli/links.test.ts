// A verdict follows a symbolic link that is pointed elsewhere, in the language server and under `--watch`.
import { spawn } from "node:child_process";
import { renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { ROOT } from "./command.ts";
import { startEditor } from "./lsp/client.ts";

const [GOOD, BAD] = ["def two : Nat := 2", "def two : Nat := 3"];
const using = (path) => `import "${path}"\ntheorem a : two = 2 := β`;
const FILES = {
  "good/lib.ert": GOOD,
  "good/main.ert": using("./lib.ert"),
  "bad/lib.ert": BAD,
  "bad/main.ert": using("./lib.ert"),
  "file.ert": using("./lib.ert"),
  "folder.ert": using("./current/lib.ert"),
};

function point(folder, link, target) {
  symlinkSync(target, join(folder, ".new"));
  renameSync(join(folder, ".new"), join(folder, link));
}

/** Each gives the first status of `a`, and the next at each later call. */
const OBSERVERS = {
  async lsp(folder, file) {
    const [editor, uri] = [await startEditor(), pathToFileURL(join(folder, file)).href];
    editor.type(uri, FILES[file] ?? using("./lib.ert"));
    return { next: async () => (await editor.nextCheck(uri)).statuses.a, end: () => editor.quit() };
  },
  async watch(cwd, file) {
    const child = spawn(process.execPath, [`${ROOT}/dist/cli/main.js`, "prove", "--watch", "--json", file], {
      cwd,
    });
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const next = async () => {
      const { name, status } = JSON.parse((await lines.next()).value);
      return name === "a" ? status : next();
    };
    return { next, end: () => child.kill() };
  },
};

// biome-ignore format: a table
for (const [what, file, links, good, bad] of [
  ["a linked file", "file.ert", ["lib.ert"], "good/lib.ert", "bad/lib.ert"],
  ["a link to a link", "file.ert", ["lib.ert", "middle"], "good/lib.ert", "bad/lib.ert"],
  ["a linked folder", "folder.ert", ["current"], "good", "bad"],
  ["the file's own folder", "current/main.ert", ["current"], "good", "bad"],
]) {
  for (const [name, observe] of Object.entries(OBSERVERS)) {
    test(`${name}: ${what}`, async () => {
      const folder = folderWith(FILES);
      for (const [position, link] of links.entries()) point(folder, link, links[position + 1] ?? good);
      const { next, end } = await observe(folder, file);
      // One change may be told of twice. A verdict that never comes fails by the time limit of the file.
      const becomes = async (status) => (await next()) === status || becomes(status);
      try {
        assert.is(await next(), "proved");
        point(folder, links.at(-1), bad);
        assert.is(await next(), "error");
        writeFileSync(join(folder, "bad/lib.ert"), GOOD);
        await becomes("proved");
        point(folder, links.at(-1), ".");
        if (file !== "current/main.ert") await becomes("error");
        point(folder, links.at(-1), good);
        await becomes("proved");
      } finally {
        await end();
      }
    });
  }
}

for (const [name, observe] of Object.entries(OBSERVERS)) {
  test(`${name}: a linked file imports from beside the link`, async () => {
    const folder = folderWith({ "lib.ert": BAD, "good/lib.ert": GOOD, "good/main.ert": using("./lib.ert") });
    point(folder, "main.ert", "good/main.ert");
    const { next, end } = await observe(folder, "main.ert");
    const status = await next();
    await end();
    assert.is(status, "error");
  });
}

test.run();
