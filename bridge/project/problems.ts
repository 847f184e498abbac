// Problems in other formats. One is proved as the source that `import` prints for it, and reported on in its own terms.

import { readScript } from "../formats/smtlib/script.ts";
import { GOAL, theoremOf } from "../formats/smtlib/theorem.ts";
import { Source } from "../syntax/source.ts";
import { asFailure } from "./batch.ts";
import { readSource, reportOf } from "./modules.ts";
import type { Outcome, Report } from "./report.ts";

export interface Imported extends Outcome {
  /** Moves a report from the imported text to the problem's `check-sat`. */
  readonly relocate: (report: Report) => Report;
}

/** Throws a `FileError`. */
export function importProblem(file: string): Imported {
  // Symbols that differ only in how their accents are composed are different symbols.
  const source = readSource(file, "as written");
  try {
    const script = readScript(source.text);
    const { line, column, text, width } = source.place(script.span);
    const relocate = ({ goal: _, ...report }: Report): Report => {
      if (report.status === "proved") return report;
      const isSatisfiable =
        report.status === "refuted" || report.message?.includes("neither a proof nor a counterexample");
      const message =
        report.status === "refuted"
          ? "the assertions are satisfiable"
          : "Z3 finds a model, but evaluation does not confirm it";
      return { ...report, line, column, excerpt: { text, width }, ...(isSatisfiable && { message }) };
    };
    return { text: theoremOf(script), failures: [], relocate };
  } catch (error) {
    const failure = reportOf(file, source, GOAL, { start: 0, end: 0 }, { ms: 0, failure: asFailure(error) });
    return { text: undefined, failures: [failure], relocate: (report) => report };
  }
}

/** Nothing if the problem cannot be read; `listener` has then been told why. */
export function problemSource(
  file: string,
  listener: (report: Report) => void,
): { source: Source; listener: (report: Report) => void } | undefined {
  const { text, failures, relocate } = importProblem(file);
  failures.forEach(listener);
  return text === undefined
    ? undefined
    : { source: new Source(text), listener: (report) => listener(relocate(report)) };
}
