// Runs the fenced blocks of a page of the manual, in order and in one folder. docs/design.md lists the tags.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import * as assert from "uvu/assert";
import { Modules } from "../../bridge/project/proving/modules.ts";
import { Workspace } from "../../bridge/project/proving/workspace.ts";
import { Source } from "../../bridge/syntax/source.ts";
import { checkCertificate } from "../../kernel/index.ts";
import { ROOT } from "../cli/command.ts";
import { stdlib, z3 } from "../prove.ts";

export function blocksOf(markdown) {
  const fences = markdown.matchAll(/^( *)(`{3,}|~{3,})(.*)\n([\s\S]*?)^\1\2 *$/gm);
  const blocks = [...fences].map(({ 1: indent, 3: info, 4: body, index }) => {
    const [tag, word] = info.trim().split(/\s+/);
    const line = markdown.slice(0, index).split("\n").length;
    return { tag, word, line, text: body.replace(new RegExp(`^${indent}`, "gm"), "") };
  });
  assert.is(markdown.match(/^[ >]*(?:```|~~~)/gm)?.length ?? 0, 2 * blocks.length, "a fence has no partner");
  return blocks;
}

/** The programs that it takes to run a page. */
export function programsFor(markdown) {
  const programs = { ts: ["bash"], sh: ["bash"], console: ["bash"], lua: ["bash", "nvim"] };
  return [...new Set([...markdown.matchAll(/^ *[`~]{3,}(\w+)/gm)].flatMap(([, tag]) => programs[tag] ?? []))];
}

/** A shell as a user has it: with nothing of the `npm test` that may be around this one. */
export function shell(script, cwd, variables = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(?:npm_(?:package|lifecycle|command|config_local_prefix)|FORCE_COLOR)/.test(name),
  );
  const outside = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: [join(cwd, "node_modules/.bin"), ...outside].join(delimiter),
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_update_notifier: "false",
    npm_config_yes: "false",
    ...variables,
  };
  const options = { cwd, env, encoding: "utf8", maxBuffer: 1 << 28 };
  const { status, stdout } = spawnSync(
    "bash",
    ["-e", "-o", "pipefail", "-c", `exec 2>&1\n${script}`],
    options,
  );
  return { status, output: stdout };
}

export function succeeds(script, cwd, variables) {
  const { status, output } = shell(script, cwd, variables);
  assert.is(status, 0, `${script}\n${output}`);
  return output;
}

/** `…` stands for any text, and one time for another. */
function compare(actual, shown) {
  const [real, wanted] = [actual, shown].map((text) =>
    text
      .replace(/"ms":\d+/g, '"ms":0')
      .replace(/ +$/gm, "")
      .trim(),
  );
  const parts = wanted.split("…").map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  if (!new RegExp(`^${parts.join("[^]*")}$`).test(real)) assert.fixture(real, wanted);
}

/** These cannot run inside the tests. They are how CI gets here. */
function withoutSetUp(script) {
  const ci = readFileSync(join(ROOT, ".ci/run"), "utf8");
  return script.replace(/\bnpm (?:ci|test)\b/g, (command) => {
    assert.match(ci, `\n${command}`);
    return "true";
  });
}

async function proveAll(file, text) {
  const workspace = new Workspace(
    stdlib,
    { timeout: 60, fresh: true, isCacheless: true, solver: z3 },
    "block.ert",
  );
  const { failure, entries } = await new Modules(workspace, file).prove(new Source(text), () => undefined);
  assert.is(failure, undefined, JSON.stringify(failure));
  assert.ok(entries.length > 0, "it declares nothing");
}

function compileAndRun(file, cwd) {
  const flags = "--strict --module nodenext --target es2023 --types node --rewriteRelativeImportExtensions";
  return succeeds(`tsc ${flags} ${file} && node ${file.replace(/\.ts$/, ".js")}`, cwd);
}

/** What the block prints, if it is one that an `output` block may follow. */
async function runBlock({ tag, word, line, text }, next, cwd, variables) {
  const file = word?.includes(".") ? word : undefined;
  const save = (name) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
    return name;
  };
  if (file !== undefined) save(file);
  if (file !== undefined && ["sh", "console"].includes(next?.tag) && next.text.includes(file))
    return undefined;
  switch (file === undefined && word !== undefined ? `${tag} ${word}` : tag) {
    case "ert":
      return proveAll(join(cwd, file ?? "block.ert"), text);
    case "ts":
      return compileAndRun(file ?? save(`block-${line}.ts`), cwd);
    case "sh":
      return succeeds(withoutSetUp(text).replaceAll(" && ", " || exit; "), cwd, variables);
    case "console": {
      const [before, ...commands] = text.split(/^\$ /m);
      assert.is(before, "", "a console block starts with `$ `");
      for (const [command, ...shown] of commands.map((each) => each.split("\n")))
        compare(shell(command, cwd, variables).output, shown.join("\n"));
      return undefined;
    }
    case "lua": {
      const opened = "+lua assert(vim.wait(60000, function() return #vim.lsp.buf_get_clients() > 0 end))";
      const script = `nvim --headless -n -i NONE -u ${save(`block-${line}.lua`)} examples/tour.ert '${opened}' +qa`;
      return assert.is(succeeds(script, cwd, { XDG_CACHE_HOME: cwd, XDG_STATE_HOME: cwd }), "");
    }
    case "json":
      // A value starts at the margin, so lines of JSON are taken one by one.
      for (const value of text.split(/^(?=\{)/m)) JSON.parse(value);
      return undefined;
    case "hex": {
      const digits = text.replace(/ {3}.*|\s/g, "");
      assert.ok([...checkCertificate(Buffer.from(digits, "hex"))].length > 0);
      return undefined;
    }
    case "ert signatures":
      for (const [, name] of text.matchAll(/^(?:def|theorem|data|type|prop) (\S+)/gm))
        assert.ok(stdlib.index.names.includes(name), `the library has no ${name}`);
      return undefined;
    case "text grammar":
    case "text rules":
    case "text excerpt":
      return undefined;
    default:
      throw new Error(
        `no test runs a block with the tag "${tag}${word ? ` ${word}` : ""}": see docs/design.md`,
      );
  }
}

export async function runPage(markdown, cwd, variables = {}) {
  const blocks = blocksOf(markdown);
  let printed: string | undefined;
  for (const [position, block] of blocks.entries()) {
    try {
      if (block.tag === "output") compare(printed ?? assert.unreachable("nothing was run"), block.text);
      printed =
        block.tag === "output" ? undefined : await runBlock(block, blocks[position + 1], cwd, variables);
    } catch (error) {
      error.message = `the block at line ${block.line}: ${error.message}`;
      throw error;
    }
  }
}
