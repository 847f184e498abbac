// `ert-auto check`

import { FileError, readBytes } from "../bridge/host/files.ts";
import { filesAt } from "../bridge/host/folders.ts";
import { checkBytes } from "../bridge/project/checking/check.ts";
import { tuneForChecking } from "./engine.ts";
import { Reporter } from "./reporter.ts";
import { FAILURE_STATUS, SUCCESS_STATUS, USAGE_STATUS, UsageError } from "./status.ts";

/** With a source file, the work needs the parser, and so a thread. */
export async function checkWithSource(
  paths: readonly string[],
  source: string,
  isJson: boolean,
): Promise<number> {
  const [certificate, another] = paths;
  if (certificate === undefined || another !== undefined)
    throw new UsageError("--source goes with one certificate");
  const { runTask } = await import("./thread.ts");
  return runTask({ command: "check", certificate, source }, new Reporter(isJson));
}

export function check(paths: readonly string[], isJson: boolean): number {
  if (paths.length === 0) throw new UsageError("name a certificate to check");
  const reporter = new Reporter(isJson);
  tuneForChecking();
  const guarded = (work: () => number): number => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      reporter.complain(error.message);
      return USAGE_STATUS;
    }
  };
  const checkOne = (file: string): number => {
    const isValid = checkBytes(file, readBytes(file), (report) => reporter.report(report));
    reporter.summarise(file, isValid ? "the certificate is valid" : "the certificate is not valid");
    return isValid ? SUCCESS_STATUS : FAILURE_STATUS;
  };
  return Math.max(
    ...paths.map((path) =>
      guarded(() => Math.max(...filesAt(path, ".ertc").map((file) => guarded(() => checkOne(file))))),
    ),
  );
}
