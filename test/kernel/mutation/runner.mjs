// A test runner for Stryker. Each test file is bundled once, and evaluated afresh in this process for each mutant.

import { basename, resolve } from "node:path";
import { declareFactoryPlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { TestStatus } from "@stryker-mutator/api/test-runner";
import { build } from "esbuild";

/** The quickest first, since the first failure ends a run. */
const QUICK = "traps faults terms proofs formation axioms declarations elimination steps form".split(" ");
/** Slower test files, each with the files of the kernel whose mutants it is tried on. */
const SLOW = {
  decode: ["decode.ts", "rejection.ts", "index.ts"],
  limits: ["rejection.ts", "index.ts"],
};
/** Sweeps that take seconds. */
const SKIPPED = /any one bit flipped|a byte changed/;

/** Tests are collected, not run. The encoder gets an intact kernel, so that its failures kill no mutant. */
const redirection = {
  name: "redirection",
  setup(bundler) {
    bundler.onResolve({ filter: /^uvu$/ }, () => ({ path: "uvu", external: true }));
    bundler.onResolve({ filter: /\/kernel\// }, ({ path, importer }) =>
      importer.startsWith(resolve("bridge")) ? { path: resolve("intact/kernel", basename(path)) } : undefined,
    );
  },
};

async function bundle(file) {
  const entryPoints = [`test/kernel/${file}.test.ts`];
  const options = { entryPoints, bundle: true, write: false, format: "cjs", platform: "node" };
  const { outputFiles } = await build({ ...options, absWorkingDir: process.cwd(), plugins: [redirection] });
  return outputFiles[0].text;
}

/** Stryker counts coverage in every run. Only the first needs it, and it takes most of the time. */
function withoutCoverage(code) {
  return code.replace(/function stryCov_\w+\(\) \{/g, "$& return;");
}

/** A function that loads a test file, and with it the kernel, and gives its tests. */
function loader(file, code) {
  const evaluate = new Function("require", `"use strict";${code}`);
  return () => {
    const tests = [];
    const test = (name, body) => tests.push({ id: `${file} ${tests.length}`, name, body });
    evaluate(() => ({ test: Object.assign(test, { run() {} }) }));
    return tests.filter(({ name }) => !SKIPPED.test(name));
  };
}

globalThis.__stryker__ ??= {};
const state = globalThis.__stryker__;
const bundles = new Map();
const loaders = new Map();

const runner = {
  capabilities: () => ({ reloadEnvironment: true }),

  async init() {
    for (const file of [...QUICK, ...Object.keys(SLOW)]) bundles.set(file, await bundle(file));
    for (const [file, code] of bundles) loaders.set(file, loader(file, withoutCoverage(code)));
  },

  async dryRun() {
    const tests = [];
    for (const [file, code] of bundles) {
      for (const { id, name, body } of loader(file, code)()) {
        const start = performance.now();
        state.currentTestId = id;
        body();
        state.currentTestId = undefined;
        tests.push({ id, name, status: TestStatus.Success, timeSpentMs: performance.now() - start });
      }
    }
    return { status: "complete", tests, mutantCoverage: state.mutantCoverage };
  },

  async mutantRun({ activeMutant, sandboxFileName, testFilter, hitLimit }) {
    Object.assign(state, { activeMutant: activeMutant.id, hitCount: 0, hitLimit });
    const covering = testFilter && new Set(testFilter);
    let current;
    try {
      for (const [file, load] of loaders) {
        if (SLOW[file]?.includes(basename(sandboxFileName)) === false) continue;
        if (testFilter?.some((id) => id.startsWith(`${file} `)) === false) continue;
        for (current of load()) if (covering?.has(current.id) ?? true) current.body();
      }
      return { status: "survived", nrOfTests: 1 };
    } catch (error) {
      if (state.hitCount > hitLimit) return { status: "timeout", reason: "a loop does not end" };
      const killedBy = current === undefined ? [] : [current.id];
      return { status: "killed", killedBy, failureMessage: String(error), nrOfTests: 1 };
    }
  },
};

export const strykerPlugins = [declareFactoryPlugin(PluginKind.TestRunner, "bundled", () => runner)];
