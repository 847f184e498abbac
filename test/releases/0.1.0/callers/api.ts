// Calls both entry points of the package, with each kind of input and each option.
import { readFileSync } from "node:fs";
import type { CheckOptions, Input, ProveOptions, Report, Result } from "ert-auto";
import { check, extract, prove, run } from "ert-auto";
import { check as checkByKernel, type Declaration, type Verdict } from "ert-auto/kernel";

const show = (label: string, ...values: unknown[]): void => console.log(label, JSON.stringify(values));
const verdicts = ({ ok, reports }: Result) => [
  ok,
  reports.map(({ name, status, code }) => code ?? `${name} ${status}`),
];
const rejection = (call: Promise<unknown>) => call.then(String, (error: Error) => error.name);

const half: Input = { text: "def half (n: Nat) : {h: Nat | 2 * h ≤ n} := n / 2" };
const seen: Report[] = [];
const options: ProveOptions = {
  timeout: 120,
  prover: "z3",
  cache: false,
  signal: new AbortController().signal,
  onReport: (report) => seen.push(report),
};
const proved = await prove(half, options);
if (!proved.ok) throw new Error("`half` is not proved");
const certificate: Uint8Array = proved.certificate;
show("prove", verdicts(proved), seen.length);
const same: CheckOptions = { source: half };
show("check", verdicts(await check(certificate, same)));
show("another source", (await check(certificate, { source: { text: "def half : Nat := 0" } })).ok);
show("files", verdicts(await check({ file: "clauses.ertc" }, { source: { file: "clauses.tptp" } })));

const text = `import "./base.ert"
theorem positive (n: Nat) : 0 < n := smt
theorem spare (n: Nat) (h: n = origin) : n ≤ n := smt
def lost : Nat := nowhere`;
const failed = await prove({ text, file: "imported/unsaved.ert" }, { timeout: 120 });
show("failure", verdicts(failed), failed.certificate === undefined);
for (const { file, line, column, ms, message, counterexample, goal, notes } of failed.reports) {
  const remarks = notes?.map((note) => [note.kind, note.line, note.column, typeof note.message]);
  show("report", file, line, column, typeof ms, typeof message, counterexample, goal, remarks);
}

const value: string | undefined = (await run({ file: "imported/middle.ert" }, "(step origin, [true])")).value;
show("run", value);
const extracted = await extract({ text: "def one : Nat := 1" });
show("extract", extracted.ok && extracted.typescript.includes("1n"));
show("stopped", await rejection(prove(half, { signal: AbortSignal.abort() })));
show("wrong argument", await rejection(prove(JSON.parse("1"))));

const bytes = readFileSync("imported/middle.ertc");
for (const each of [bytes, bytes.subarray(0, -1)]) {
  const verdict: Verdict = checkByKernel(each);
  if (verdict.ok) {
    const own = verdict.declarations.filter(({ module }) => module !== "std");
    show("kernel", ...own.map(({ module, name, kind }: Declaration) => [module, name, kind]));
  } else show("kernel", verdict.rule, typeof verdict.message);
}
