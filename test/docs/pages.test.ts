// Every block of the manual does what it shows, and every link leads somewhere.
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { filesAt } from "../../bridge/host/folders.ts";
import { ROOT } from "../cli/command.ts";
import { needing } from "../programs.ts";
import { consumerWith } from "./consumer.ts";
import { programsFor, runPage } from "./page.ts";

const read = (path) => readFileSync(path, "utf8");
const README = join(ROOT, "README.md");
const pages = [README, ...filesAt(join(ROOT, "docs"), ".md")];

// The tests of the package run the tutorial, where it is really installed.
for (const page of pages.filter((each) => !each.endsWith("tutorial.md")))
  needing(...programsFor(read(page)))(relative(ROOT, page), () => {
    // For npm, the project's own packages stand for the global ones.
    const cwd = consumerWith();
    symlinkSync(".", join(cwd, "lib"));
    return runPage(read(page), cwd, { npm_config_prefix: cwd });
  });

test("links lead to a page and a heading, and the README has one to each page", () => {
  const anchors = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, "")
        .replaceAll(" ", "-"),
    );
  for (const page of pages) {
    const prose = read(page).replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path === "" ? page : join(dirname(page), path);
      assert.ok(
        existsSync(target) && (anchor === undefined || anchors(target).includes(anchor)),
        `${page}: ${link}`,
      );
    }
    if (page !== README) assert.match(read(README), `(${relative(ROOT, page)})`);
  }
});

// biome-ignore format: a table
for (const [markdown, complaint] of [
  ["```\nanything\n```", 'the tag ""'],
  ["```text\nanything\n```", 'the tag "text"'],
  ["```sh\ntrue", "no partner"],
  ["```ert\ntheorem t : ⊥ := ⟨⟩\n```", '"status":"error"'],
  ["```sh\nfalse && true\ntrue\n```", "false"],
  ["```console\n$ echo one\ntwo\n```", "line 1"],
  ["```ts\nconst n: number = '';\n```", "TS2322"],
  ["```ts\nconsole.log(1);\n```\n```output\n2\n```", "line 4"],
]) {
  needing(...programsFor(markdown))(`a page fails with ${JSON.stringify(markdown)}`, async () => {
    const outcome = await runPage(markdown, consumerWith()).then(() => "it passed", ({ message }) => message);
    assert.match(outcome, complaint);
  });
}

test.run();
