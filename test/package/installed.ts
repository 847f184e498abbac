// What must hold of the package, however it came to be installed.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import * as assert from "uvu/assert";
import { ROOT } from "../cli/command.ts";
import { runPage, succeeds } from "../docs/page.ts";
import { needing } from "../programs.ts";
import { folderWith } from "../prove.ts";

/** Building empties `dist`, which other tests are using, so npm gets a copy of the checkout. */
export function checkoutWithout(...names) {
  const folder = folderWith();
  const left = ["node_modules", ".git", "test", ...names];
  cpSync(ROOT, folder, { recursive: true, filter: (path) => !left.includes(relative(ROOT, path)) });
  return folder;
}

/** The build makes it of other files. */
const BUNDLE = "dist/cli/prover.js";

/** `specifier` makes what `npm install` is given, with the help of `programs`. */
export function testInstalled(specifier, ...programs) {
  const test = needing("bash", ...programs);
  const cwd = folderWith();
  const home = join(cwd, "node_modules/ert-auto");
  const contents = () => readdirSync(home, { recursive: true }).sort();
  const times = () => [".", ...contents()].map((path) => [path, statSync(join(home, path)).mtimeMs]);
  const [, installation, rest] = /([\s\S]*?\n```\n)([\s\S]*)/.exec(
    readFileSync(join(ROOT, "docs/tutorial.md"), "utf8"),
  );
  let installed: unknown;

  test("the tutorial installs it, with no compiler and nothing stale", async () => {
    await runPage(installation, cwd, { ERT_AUTO: specifier() });
    installed = times();
    for (const name of ["tsx", "typescript"]) assert.not(existsSync(join(cwd, "node_modules", name)), name);
    for (const path of contents().filter((each) => /^dist.*\.js$/.test(each) && each !== BUNDLE))
      assert.ok(
        existsSync(join(ROOT, path.slice("dist/".length).replace(/js$/, "ts"))),
        `${path} has no source`,
      );
    assert.equal(
      contents().filter((path) => /\.ertc$|\.ert-cache|^test/.test(path)),
      ["dist/library.ertc"],
    );
    assert.ok(contents().includes("cli/lsp/vscode/extension.cjs"));
    assert.match(readFileSync(join(home, "LICENSE"), "utf8"), "MIT License");
  });

  test("it audits itself, benches, and has both entry points", () => {
    assert.match(succeeds("ert-auto audit", cwd), "dist/kernel/index.js");
    assert.match(
      succeeds("ert-auto bench node_modules/ert-auto/examples/paper/vectors.ert --json", cwd),
      '"status":"proved"',
    );
    const script = `import { prove } from "ert-auto"; import { check } from "ert-auto/kernel";
      console.log(check((await prove({ text: "def one : Nat := 1" })).certificate).ok)`;
    assert.is(succeeds(`node --input-type=module -e '${script}'`, cwd), "true\n");
  });

  test("the rest of the tutorial", () => runPage(rest, cwd));

  test("its last step needs no solver", () => {
    rmSync(join(cwd, "node_modules/z3-solver"), { recursive: true });
    assert.match(
      succeeds("ert-auto check search.ertc --source search.ert", cwd),
      "it proves what search.ert states",
    );
  });

  test("nothing was written into the package", () => assert.equal(times(), installed));
}
