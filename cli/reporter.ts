// Prints verdicts: a line of JSON each for programs, and for people each failure in full and a summary.

import type { Report } from "../bridge/project/report.ts";

/** A longer source line is cut to this many characters around the fault. */
const EXCERPT_WIDTH = 160;

type Counts = Map<Report["status"], number>;
type Paint = (style: "red" | "yellow" | "green" | "cyan" | "bold", text: string) => string;

const STATUSES = ["proved", "refuted", "unknown", "error"] as const;
const STYLES = {
  proved: "green",
  refuted: "red",
  unknown: "yellow",
  error: "red",
  note: "cyan",
  warning: "yellow",
} as const;
const CODES = { bold: 1, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
const PROGRESS_MS = 250;

/** On a terminal, unless `NO_COLOR` is set; anywhere, if `FORCE_COLOR` is. */
function painterFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isOn = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY && TERM !== "dumb");
  return (style, text) => (isOn ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

export class Reporter {
  readonly #isJson: boolean;
  readonly #stream: NodeJS.WriteStream;
  readonly #paint: Paint;
  readonly #counts: Counts = new Map();
  /** Of all the files since the last conclusion. */
  #run = { counts: new Map() as Counts, files: 0, started: performance.now() };
  #progress: NodeJS.Timeout | undefined;
  #hasProgress = false;

  constructor(isJson: boolean, stream: NodeJS.WriteStream = process.stdout) {
    this.#stream = stream;
    this.#isJson = isJson;
    this.#paint = painterFor(stream);
  }

  /** Shows on a terminal that a file is being worked on. */
  begin(file: string): void {
    const started = performance.now();
    if (this.#run.files++ === 0) this.#run.started = started;
    this.#endProgress();
    if (!process.stderr.isTTY || this.#isJson || process.env.TERM === "dumb") return;
    this.#progress = setInterval(() => {
      const count = [...this.#counts.values()].reduce((sum, each) => sum + each, 0);
      const line = printable(`${file}: ${count} done, ${Math.floor((performance.now() - started) / 1000)} s`);
      process.stderr.write(`\r\x1b[K${line.slice(1 - (process.stderr.columns || 80))}`);
      this.#hasProgress = true;
    }, PROGRESS_MS).unref();
  }

  report(report: Report): void {
    const { excerpt: _, goal: __, ...contract } = report;
    const { file, name, status, notes = [], suggestion } = report;
    for (const counts of [this.#counts, this.#run.counts]) counts.set(status, (counts.get(status) ?? 0) + 1);
    if (this.#isJson) this.#write(this.#stream, JSON.stringify(contract));
    else if (status !== "proved") this.#write(this.#stream, `${describe(report, this.#paint).join("\n")}\n`);
    for (const { kind, message, line, column } of this.#isJson ? [] : notes)
      this.#write(
        this.#stream,
        heading(`${file}:${line}:${column}`, name, this.#paint(STYLES[kind], kind), message, this.#paint),
      );
    if (suggestion !== undefined && !this.#isJson) {
      const lines = [`-- ${file}: in the place of ${name}`, ...suggestion.split(/\r?\n/)];
      this.#write(this.#stream, `${lines.map(printable).join("\n")}\n`);
    }
  }

  /** Ends a file. `outcome` follows the counts. */
  summarise(file: string, outcome: string): void {
    this.#endProgress();
    if (!this.#isJson)
      this.#write(process.stdout, `${printable(file)}: ${this.#tally(this.#counts)}; ${printable(outcome)}`);
    this.#counts.clear();
  }

  /** Ends a run, with a line for all its files if there were several. */
  conclude(): void {
    const { counts, files, started } = this.#run;
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    this.#endProgress();
    if (files > 1 && !this.#isJson)
      this.#write(process.stdout, `${files} files: ${this.#tally(counts)}; ${seconds} s`);
    this.#run = { counts: new Map(), files: 0, started };
  }

  /** A problem with a whole file. */
  complain(message: string): void {
    this.#counts.clear();
    this.#write(process.stderr, `ert-auto: ${printable(message)}`);
  }

  #tally(counts: Counts): string {
    const parts = STATUSES.flatMap((status) => {
      const count = counts.get(status);
      return count === undefined
        ? []
        : this.#paint(STYLES[status], `${count} ${status}${status === "error" && count !== 1 ? "s" : ""}`);
    });
    return parts.join(", ") || "no declarations";
  }

  #endProgress(): void {
    clearInterval(this.#progress);
    this.#clear();
  }

  #clear(): void {
    if (this.#hasProgress) process.stderr.write("\r\x1b[K");
    this.#hasProgress = false;
  }

  #write(stream: NodeJS.WriteStream, text: string): void {
    this.#clear();
    stream.write(`${text}\n`);
  }
}

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\t/g, " ").replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD");
}

function heading(place: string, name: string, verdict: string, message: string, paint: Paint): string {
  return `${paint("bold", printable(place))}: ${name === "" ? "" : `${printable(name)}: `}${verdict}: ${printable(message)}`;
}

function describe(
  {
    file,
    name,
    status,
    code,
    line,
    column = 1,
    message,
    excerpt,
    goal = [],
    counterexample,
    inferred = [],
    part,
  }: Report,
  paint: Paint,
): string[] {
  const place = line === undefined ? file : `${file}:${line}:${column}`;
  const verdict = paint(STYLES[status], code === undefined ? status : `${code} error`);
  const lines = [heading(place, name, verdict, message ?? "", paint)];
  if (excerpt !== undefined) {
    const characters = [...excerpt.text];
    const start = characters.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 2) : 0;
    const [before, after] = [start > 0 ? "…" : "", start + EXCERPT_WIDTH < characters.length ? "…" : ""];
    const margin = " ".repeat(before.length + column - 1 - start);
    lines.push(
      printable(`  ${line} | ${before}${characters.slice(start, start + EXCERPT_WIDTH).join("")}${after}`),
    );
    const carets = "^".repeat(Math.min(excerpt.width, start + EXCERPT_WIDTH - column + 2));
    lines.push(`  ${" ".repeat(`${line}`.length)} | ${margin}${paint(STYLES[status], carets)}`);
  }
  const values = Object.entries(counterexample ?? {}).map(([own, value]) => `${own} = ${value}`);
  const details = [
    ...(part ? [`  the part is written at ${part.file}:${part.line}:${part.column}: ${part.text}`] : []),
    ...goal.map((each) => `    ${each}`),
    ...inferred.map((each) => `  inferred as ${each}`),
    ...(values.length > 0 ? [`  counterexample: ${values.join(", ")}`] : []),
  ];
  return [...lines, ...details.map(printable)];
}
