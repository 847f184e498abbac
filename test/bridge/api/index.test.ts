// The entry point `ert-auto`, as a dependent project has it.
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, extract, prove, run } from "../../../dist/bridge/api/index.js";
import { consumerWith } from "../../docs/consumer.ts";
import { succeeds } from "../../docs/page.ts";
import { needing } from "../../programs.ts";
import { folderWith, verdictOf } from "../../prove.ts";

const ONE = "def one : Nat := 1";
const TRUE = "theorem t (x: Nat) : x < x + 1 := smt";
const verdicts = ({ ok, reports }) => [ok, ...reports.map(verdictOf)];
const rejection = (promise) =>
  promise.then(
    () => assert.unreachable("it was fulfilled"),
    (error) => error,
  );

test("text stands for a file, imports from its folder, and writes nothing", async () => {
  const folder = folderWith({ "a.ert": "not this", "b.ert": TRUE });
  const source = { text: `import "./b.ert" ${ONE}`, file: join(folder, "a.ert") };
  const heard = [];
  const result = await prove(source, { onReport: (report) => heard.push(report) });
  assert.equal([verdicts(result), heard], [[true, "proved"], result.reports]);
  assert.equal(JSON.parse(JSON.stringify(heard)), heard);
  assert.equal(readdirSync(folder).sort(), ["a.ert", "b.ert"]);
  const { certificate } = result;
  const checks = [
    check(certificate, { source }),
    check(certificate, { source: { text: "def one : Nat := 2" } }),
    check(certificate.subarray(1)),
  ];
  assert.equal((await Promise.all(checks)).map(verdicts), [
    [true, "proved"],
    [false, "certificate"],
    [false, "certificate"],
  ]);
});

test("a problem as text, and the cache when it is asked for", async () => {
  const folder = folderWith();
  const text = "(declare-const p Bool) (assert (and p (not p))) (check-sat)";
  assert.ok((await prove({ text, file: join(folder, "a.smt2") }, { cache: true })).ok);
  assert.equal(readdirSync(folder), [".ert-cache"]);
});

test("more calls at once than there are threads each get their own result", async () => {
  const file = join(folderWith({ "a.ert": Buffer.from([0x64, 0xe9, 0x66]) }), "a.ert");
  const stopped = new AbortController();
  const calls = [
    run({ text: ONE }, "one + 1"),
    run({ text: ONE }, "two"),
    extract({ text: `${ONE} theorem t : ⊥ := ?later` }),
    prove({ text: `def broken := ( ${ONE}` }),
    prove({ file }),
    prove({ text: `def deep : Nat := ${"(".repeat(20_000)}1${")".repeat(20_000)}` }),
  ];
  const queued = rejection(prove({ text: ONE }, { signal: stopped.signal }));
  stopped.abort("enough");
  const results = await Promise.all(calls);
  // biome-ignore format: a table
  assert.equal(results.map(verdicts), [[true], [false, "scope"], [true, "hole"], [false, "syntax", "proved"], [false, "syntax"], [true, "proved"]]);
  assert.equal([results[0].value, await queued], ["2", "enough"]);
  assert.match(results[2].typescript, "one");
});

// biome-ignore format: a table
for (const [call, message] of [
  [() => prove("a.ert"), "TypeError: an input is"],
  [() => prove({ text: 1 }), "TypeError: an input is"],
  [() => prove({ text: "" }, { timeout: Number.NaN }), "TypeError: `timeout`"],
  [() => prove({ text: "" }, { prover: "sh" }), "TypeError: `prover`"],
  [() => check(null), "TypeError: a certificate is"],
  [() => run({ text: "" }), "TypeError: an expression is"],
  [() => prove({ file: "missing.ert" }), "Error: cannot read missing.ert"],
  [() => prove({ text: ONE }, { signal: AbortSignal.abort() }), "AbortError"],
  [() => prove({ text: ONE }, { onReport: () => { throw new Error("mine"); } }), "Error: mine"],
]) {
  test(`rejected: ${message}`, async () => assert.match(String(await rejection(call())), message));
}

needing("bash", "timeout")("a signal ends a prover and Z3, and the host is left as it was", () => {
  const holes = [...Array(14).keys()];
  const pigeons = [...holes, holes.length].map((each) => `p${each}`);
  const script = `(set-logic QF_LIA) ${pigeons.map((p) => `(declare-const ${p} Int) (assert (<= 1 ${p} ${holes.length}))`).join(" ")}
    (assert (distinct ${pigeons.join(" ")})) (check-sat)`;
  const cwd = consumerWith({
    "bin/eprover": '#!/bin/sh\necho $$ >> "$0.pids"\nexec sleep 600\n',
    "a.ert": "theorem t [A] (p q: A → Bool) (a: A) (h: ∀ x: A, p x ⇒ q x) (k: p a) : q a := atp",
    "a.smt2": script,
    "host.js": `
      import { existsSync, readFileSync } from "node:fs";
      import { setTimeout } from "node:timers/promises";
      import { cachedDataVersionTag } from "node:v8";
      const state = () => JSON.stringify([cachedDataVersionTag(), process.eventNames().filter((name) => /^SIG/.test(String(name)))]);
      const before = state();
      const { prove } = await import("ert-auto");
      const controller = new AbortController();
      const options = { signal: controller.signal, timeout: 1e6, prover: "e" };
      const calls = ["a.ert", ...Array(12).fill("a.smt2")].map((file) => prove({ file }, options).catch(({ name }) => name));
      while (!existsSync("bin/eprover.pids")) await setTimeout(50);
      await setTimeout(1500);
      const during = state();
      controller.abort();
      const names = new Set(await Promise.all(calls));
      const left = readFileSync("bin/eprover.pids", "utf8").trim().split("\\n").filter((pid) => existsSync("/proc/" + pid));
      console.log(...names, left, during === before, process.report.getReport().workers.length);`,
  });
  chmodSync(join(cwd, "bin/eprover"), 0o755);
  assert.is(succeeds('PATH="$PWD/bin:$PATH" timeout 100 node host.js', cwd), "AbortError [] true 0\n");
});

needing("bash")("the types serve a strict project, with neither Node's types nor the bridge's", () => {
  const cwd = consumerWith({
    "main.ts": `
      import { check, type CheckOptions, extract, type Input, prove, type ProveOptions, type Report, type Result, run } from "ert-auto";
      import { check as checkBytes, type Declaration, type Verdict } from "ert-auto/kernel";
      const input: Input = { text: "" };
      const options: ProveOptions & CheckOptions = { timeout: 1, source: input, onReport: (report: Report) => report.line };
      const proved = await prove(input, options);
      // @ts-expect-error: there may be no certificate
      checkBytes(proved.certificate);
      if (proved.ok) {
        const verdict: Verdict = checkBytes(proved.certificate);
        const all: readonly Declaration[] | string = verdict.ok ? verdict.declarations : verdict.rule;
        const checked: Result = await check(proved.certificate, options);
      }
      const texts: (string | undefined)[] = [(await run(input, "1")).value, (await extract(input)).typescript];
      // @ts-expect-error: a string could be a path or text
      await prove("a.ert");
      // @ts-expect-error: the rest is private
      await import("ert-auto/dist/kernel/index.js");`,
  });
  const files = succeeds(
    "tsc --strict --exactOptionalPropertyTypes --module nodenext --noEmit --listFiles main.ts",
    cwd,
  );
  assert.equal(
    files.match(/(?<=\/dist\/).*\.d\.ts/g).sort(),
    ["index", "kernel", "types"].map((name) => `bridge/api/${name}.d.ts`),
  );
});

test.run();
