// Measures the theorems of a file: explicit proofs beside what `smt` and `auto` make of the same statements,
// and holes beside Z3 alone. Nothing is reused, and nothing is written.

import { decodePayload } from "../../kernel/decode.ts";
import { explicitForm } from "../explain/explanation.ts";
import { formatOf } from "../host/files.ts";
import { basename } from "../host/paths.ts";
import type { InstalledLibrary } from "../project/library/installed.ts";
import type { Verdict } from "../project/proving/attempt.ts";
import { Modules } from "../project/proving/modules.ts";
import type { ProvedSource } from "../project/proving/prove.ts";
import type { Times } from "../project/proving/search.ts";
import { Workspace } from "../project/proving/workspace.ts";
import { type Report, reportOf } from "../project/report.ts";
import { openSource } from "../project/source/opening.ts";
import { tokenize } from "../syntax/lexer.ts";
import type { Definition } from "../syntax/tree.ts";
import type { Question, Reply } from "../tactics/smt/query.ts";
import { GENERATED, LIBRARY_PREFIX } from "../term/names.ts";
import { type Burden, burdenOf } from "./burden.ts";

export interface Measured {
  readonly status: Report["status"];
  /** Of the proof as it is written. */
  readonly tokens: number;
  /** In the certificate, without the library. */
  readonly nodes: number;
  readonly ms: Times;
}

export interface Burdens {
  readonly written: Burden;
  /** Of the text that `explain` gives, if all of the file is proved. */
  readonly explicit?: Burden;
}

export interface Row {
  readonly file: string;
  readonly name: string;
  /** If the file proves it with no hole. */
  readonly explicit?: Measured;
  /** The file's own proof if that has holes, and otherwise `smt` alone. */
  readonly automatic: Measured;
  /** Beside an explicit proof: `auto` alone, which may use the theorems before this one. */
  readonly auto?: Measured;
  /** Those that the file's own proof calls, if it has holes. */
  readonly tactics?: readonly string[];
  /** With proofs on: Z3 on the script of an imported problem, or its search on the clauses of the holes. */
  readonly z3: { readonly ms: number; readonly answer?: string };
  /** Of the whole file, if it is source with a program in it. */
  readonly burden?: Burdens;
}

export interface ScriptSolver {
  solve(query: Question | string, limit: number): Promise<Reply>;
}

/** The result is the errors in the file. A hole that is refuted or unknown is a measurement, and no error. */
export async function measureFile(
  stdlib: InstalledLibrary,
  solver: ScriptSolver,
  timeout: number,
  file: string,
  listener: (row: Row) => void,
): Promise<Report[]> {
  const errors: Report[] = [];
  const opened = await openSource(file, (report) => report.status === "error" && errors.push(report));
  if (opened === undefined) return errors;
  const { source } = opened;
  let searchMs = 0;
  const searches: number[] = [];
  const solve = async (query: Question, limit: number): Promise<Reply> => {
    const reply = await solver.solve(query, limit);
    searchMs += reply.searchMs ?? reply.ms;
    return reply;
  };
  const lap = (): number => {
    const ms = searchMs;
    searchMs = 0;
    return ms;
  };
  const workspace = new Workspace(
    stdlib,
    { timeout, fresh: true, solver: { solve }, isSerial: true, isGround: opened.script?.isGround === true },
    basename(file),
  );
  const module = await new Modules(workspace, file, "measurement").prove(source, (report) => {
    searches.push(lap());
    opened.listener(report);
  });
  const measured = (item: Definition, verdict: Verdict, tokens: number): Measured => {
    const parts = verdict.failure === undefined ? (verdict.parts ?? []) : [];
    const records = parts.flatMap((part) => workspace.ledger.recordOf(part) ?? []);
    const { elaborate = 0, solve: solving = 0, replay = 0, check = 0 } = verdict.times ?? {};
    return {
      status: reportOf(file, source, "", item, verdict).status,
      tokens,
      nodes: records.reduce((sum, { payload }) => sum + [...decodePayload(payload).nodes].length, 0),
      ms: {
        elaborate: tenths(elaborate),
        solve: tenths(solving),
        replay: tenths(replay),
        check: tenths(check),
      },
    };
  };
  const burden = formatOf(file) === "source" ? burdensOf(file, { ...module, workspace, source }) : undefined;
  for (const [position, { item, verdict, filled }] of module.entries.entries()) {
    const isProvedTheorem = item.kind === "theorem" && verdict.failure === undefined;
    if (!("measure" in item) || (filled.length === 0 && !isProvedTheorem)) continue;
    const own = measured(item, verdict, tokenize(source.text.slice(item.body.start, item.end)).length);
    const tactics = [...new Set(filled.map(({ hole }) => hole.tactic))];
    const heading = {
      file,
      name: item.name.name,
      ...(tactics.length > 0 && { tactics }),
      ...(burden && { burden }),
    };
    if (opened.script !== undefined) {
      const { answer, ms } = await solver.solve(opened.script.text, timeout * 1000);
      listener({ ...heading, automatic: own, z3: { ms: tenths(ms), answer: answer.kind } });
    } else if (filled.length > 0) {
      listener({ ...heading, automatic: own, z3: { ms: tenths(searches[position] ?? 0) } });
    } else {
      const earlier = module.theorems.slice(0, verdict.global ? module.theorems.indexOf(verdict.global) : 0);
      const by = async (tactic: string): Promise<Measured> => {
        const name = { ...item.name, name: `${item.name.name}${GENERATED}${tactic}` };
        const body = { ...item.name, name: LIBRARY_PREFIX + tactic };
        const tried = await module.attempt({ ...item, name, measure: undefined, steps: [], body }, earlier);
        return measured(item, tried, 1);
      };
      const [automatic, ms] = [await by("smt"), tenths(lap())];
      listener({ ...heading, explicit: own, automatic, auto: await by("auto"), z3: { ms } });
      lap();
    }
  }
  return errors;
}

function burdensOf(file: string, module: ProvedSource): Burdens | undefined {
  const written = burdenOf(module.source.text, module.namespace);
  if (written.program === 0) return undefined;
  const form = module.failure === undefined ? explicitForm(file, module) : undefined;
  return form?.text === undefined || form.failures.length > 0
    ? { written }
    : { written, explicit: burdenOf(form.text, module.namespace) };
}

function tenths(ms: number): number {
  return Math.round(ms * 10) / 10;
}
