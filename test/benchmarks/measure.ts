// What the benchmarks share: the command in a process of its own, and Z3 alone.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { loadZ3 } from "../../bridge/host/z3/loading.ts";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

const PEAK = `data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))`;

/** The wall time in seconds, and what was printed. */
export function timeNode(...values) {
  const started = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, values, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return { seconds: (performance.now() - started) / 1000, stdout, stderr, status };
}

/** Also the peak memory in MB, and the verdicts. */
export function timeCommand(...values) {
  const { seconds, stdout, stderr } = timeNode("--import", PEAK, MAIN, ...values, "--json");
  const megabytes =
    Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map(([, size]) => Number(size))) / 1024;
  return {
    seconds,
    megabytes,
    reports: stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

export function median(values) {
  return values.toSorted((one, other) => one - other)[values.length >> 1];
}

/** Solves SMT-LIB scripts with Z3's default solver, proofs on, each in a fresh context. Start-up is counted. */
export async function timeZ3(scripts) {
  const started = performance.now();
  const api = await loadZ3();
  const z3 = api.module;
  const outcomes = scripts.map((script) => {
    const configuration = z3._Z3_mk_config();
    const setting = api.text("proof\0true");
    z3._Z3_set_param_value(configuration, setting, setting + "proof\0".length);
    const context = z3._Z3_mk_context(configuration);
    z3._Z3_del_config(configuration);
    const solver = z3._Z3_mk_solver(context);
    z3._Z3_solver_inc_ref(context, solver);
    z3._Z3_solver_from_string(context, solver, api.text(script));
    const outcome = z3._Z3_solver_check(context, solver);
    z3._Z3_solver_dec_ref(context, solver);
    z3._Z3_del_context(context);
    return outcome;
  });
  return {
    seconds: (performance.now() - started) / 1000,
    unsatisfiable: outcomes.filter((outcome) => outcome < 0).length,
  };
}
