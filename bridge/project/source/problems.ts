// Problems in other formats. One is proved as the source that `import` prints for it, and reported on in its own terms.

import { GOAL, Names } from "../../formats/names.ts";
import { commandsOf, dialectOf } from "../../formats/smtlib/commands.ts";
import { readProblem } from "../../formats/smtlib/problem.ts";
import { scriptOf } from "../../formats/smtlib/script.ts";
import { theoremOf } from "../../formats/smtlib/theorem.ts";
import { translate } from "../../formats/tip/declarations.ts";
import { isConjecture, stageOf, Theorem } from "../../formats/tptp/theorem.ts";
import { COUNTERSATISFIABLE, SATISFIABLE, type Translation } from "../../formats/translation.ts";
import { type FileReader, formatOf } from "../../host/files.ts";
import { Source, type Span } from "../../syntax/source.ts";
import { PREDEFINED_NAMES } from "../../tactics/registry.ts";
import { asFailure, type Listener, type Outcome, type Report, reportOf } from "../report.ts";
import { formulasOf, type Origin, readOrigin } from "./includes.ts";

export interface Imported extends Outcome {
  /** Moves a report from the imported text to the problem's `check-sat` or conjecture. */
  readonly relocate: (report: Report) => Report;
  readonly script?: Translation["script"];
}

export interface Opened {
  readonly source: Source;
  readonly listener: Listener;
  readonly script?: Translation["script"];
}

const START: Span = { start: 0, end: 0 };

/** `onInclude` is told of the files that it includes, perhaps more than once. Throws a `FileError`. */
export function importProblem(file: string, read?: FileReader, onInclude?: (file: string) => void): Imported {
  const root = readOrigin(file, read);
  let current = root;
  try {
    const names = new Names(PREDEFINED_NAMES);
    const translation = isTptp(root)
      ? fromTptp(root, names, (origin) => {
          if (origin !== current && origin !== root) onInclude?.(origin.file);
          current = origin;
        })
      : fromSmtlib(root.source.text, names);
    return {
      text: translation.text,
      failures: [],
      relocate: relocator(root.source, translation),
      script: translation.script,
    };
  } catch (error) {
    const failure = reportOf(current.file, current.source, GOAL, START, { ms: 0, failure: asFailure(error) });
    return { text: undefined, failures: [failure], relocate: (report) => report };
  }
}

/** `import` takes a file of any name, such as one of axioms. */
function isTptp({ file, source }: Origin): boolean {
  const format = formatOf(file);
  return format === undefined ? /^\s*(?:%|\/\*|[a-z]+\s*\()/.test(source.text) : format === "tptp";
}

function fromSmtlib(text: string, names: Names): Translation {
  const commands = commandsOf(text);
  const dialect = dialectOf(commands);
  const { problem, builder } = readProblem(commands, dialect);
  if (dialect !== "first-order") return translate(problem, builder, names);
  return {
    text: theoremOf(scriptOf(problem, builder), names),
    span: problem.span,
    refutation: SATISFIABLE,
    script: { text, isGround: problem.isGround },
  };
}

function fromTptp(root: Origin, names: Names, enter: (origin: Origin) => void): Translation {
  const formulas = formulasOf(root, enter);
  const theorem = new Theorem(names);
  // The type of a symbol holds throughout, wherever it is declared.
  for (const [formula, origin] of [...formulas].sort(([one], [other]) => stageOf(one) - stageOf(other))) {
    enter(origin);
    theorem.add(formula);
  }
  const own = [...formulas.keys()].filter((formula) => formulas.get(formula) === root);
  return {
    text: theorem.text(),
    span: own.find(isConjecture) ?? own.at(-1) ?? START,
    refutation: [...formulas.keys()].some(isConjecture) ? COUNTERSATISFIABLE : "the formulas are satisfiable",
  };
}

function relocator(
  source: Source,
  { span, origins, refutation, omitted, unproved, script }: Translation,
): (report: Report) => Report {
  let failed: string | undefined;
  return ({ goal: _, ...report }) => {
    const { file, name, ms, status, message = "" } = report;
    const { line, column, text, width } = source.place(origins?.get(name) ?? span);
    const place = { line, column, excerpt: { text, width } };
    // A definition that may not terminate is an assumption too, and could be what makes the problem unsatisfiable.
    if (name === GOAL && failed !== undefined)
      return {
        file,
        name,
        status: "error",
        code: "dependency",
        ms,
        ...place,
        message: `the problem's \`${failed}\` fails`,
      };
    if (status === "proved") return report;
    failed ??= name;
    if (name !== GOAL) return { ...report, ...place };
    if (status === "refuted" && (omitted ?? unproved) !== undefined) {
      const doubt =
        omitted === undefined
          ? `there is a counterexample, but \`${unproved}\` is not known to terminate, so it may not be one of the problem`
          : `there is a model, but only of the problem without the unsupported \`${omitted}\``;
      return { file, name, status: "unknown", ms, ...place, message: doubt };
    }
    return {
      ...report,
      ...place,
      message: status === "refuted" ? refutation : withoutAdvice(message, script?.isGround === true),
    };
  };
}

/** A problem has no place for the facts and the steps that a tactic asks for. */
function withoutAdvice(message: string, isGround: boolean): string {
  return isGround && message.includes("neither a proof nor a counterexample")
    ? "Z3 finds a model, but evaluation does not confirm it"
    : message.replace(/(?:, so|, or|;) (?:give|split|remember) [^;]*/g, "");
}

/** Nothing if the problem cannot be read; `listener` has then been told why. */
export function problemSource(
  file: string,
  listener: Listener,
  read?: FileReader,
  onInclude?: (file: string) => void,
): Opened | undefined {
  const { text, failures, relocate, script } = importProblem(file, read, onInclude);
  failures.forEach(listener);
  return text === undefined
    ? undefined
    : { source: new Source(text), listener: (report) => listener(relocate(report)), script };
}
