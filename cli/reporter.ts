// Prints verdicts: a line of JSON each for programs, and for people each failure in full and a summary.

import type { Report } from "../bridge/project/report.ts";

/** A longer source line is cut to this many characters around the fault. */
const EXCERPT_WIDTH = 160;

export class Reporter {
  readonly #isJson: boolean;
  readonly #stream: NodeJS.WriteStream;
  readonly #counts = new Map<Report["status"], number>();
  #hasProgress = false;

  constructor(isJson: boolean, stream: NodeJS.WriteStream = process.stdout) {
    this.#stream = stream;
    this.#isJson = isJson;
  }

  report(report: Report): void {
    const { excerpt: _, goal: __, ...contract } = report;
    this.#counts.set(report.status, (this.#counts.get(report.status) ?? 0) + 1);
    if (this.#isJson) this.#write(this.#stream, JSON.stringify(contract));
    else if (report.status !== "proved")
      this.#write(this.#stream, `${describe(report).map(printable).join("\n")}\n`);
    else if (report.suggestion !== undefined) {
      const lines = [
        `-- ${report.file}: in the place of ${report.name}`,
        ...report.suggestion.split(/\r?\n/),
      ];
      this.#write(this.#stream, `${lines.map(printable).join("\n")}\n`);
    }
    if (process.stderr.isTTY && !this.#isJson && this.#stream !== process.stderr) {
      const count = [...this.#counts.values()].reduce((sum, each) => sum + each);
      const line = printable(`${report.file}: ${count} done, the last ${report.name}`);
      process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
      this.#hasProgress = true;
    }
  }

  /** Ends a file. `outcome` follows the counts. */
  summarise(file: string, outcome: string): void {
    const statuses = (["proved", "refuted", "unknown", "error"] as const).filter((status) =>
      this.#counts.has(status),
    );
    const counts = statuses.map((status) => {
      const count = this.#counts.get(status);
      return `${count} ${status}${status === "error" && count !== 1 ? "s" : ""}`;
    });
    this.#counts.clear();
    if (!this.#isJson)
      this.#write(
        process.stdout,
        printable(`${file}: ${counts.join(", ") || "no declarations"}; ${outcome}`),
      );
  }

  /** A problem with a whole file. */
  complain(message: string): void {
    this.#counts.clear();
    this.#write(process.stderr, `ert-auto: ${printable(message)}`);
  }

  #write(stream: NodeJS.WriteStream, text: string): void {
    if (this.#hasProgress) process.stderr.write("\r\x1b[K");
    this.#hasProgress = false;
    stream.write(`${text}\n`);
  }
}

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\t/g, " ").replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD");
}

function describe({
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
}: Report): string[] {
  const place = line === undefined ? file : `${file}:${line}:${column}`;
  const lines = [
    `${place}: ${name === "" ? "" : `${name}: `}${code === undefined ? status : `${code} error`}: ${message}`,
  ];
  if (excerpt !== undefined) {
    const characters = [...excerpt.text];
    const start = characters.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 2) : 0;
    const [before, after] = [start > 0 ? "…" : "", start + EXCERPT_WIDTH < characters.length ? "…" : ""];
    const margin = " ".repeat(before.length + column - 1 - start);
    lines.push(`  ${line} | ${before}${characters.slice(start, start + EXCERPT_WIDTH).join("")}${after}`);
    lines.push(
      `  ${" ".repeat(`${line}`.length)} | ${margin}${"^".repeat(Math.min(excerpt.width, start + EXCERPT_WIDTH - column + 2))}`,
    );
  }
  const values = Object.entries(counterexample ?? {}).map(([own, value]) => `${own} = ${value}`);
  return [
    ...lines,
    ...goal.map((each) => `    ${each}`),
    ...inferred.map((each) => `  inferred as ${each}`),
    ...(values.length > 0 ? [`  counterexample: ${values.join(", ")}`] : []),
  ];
}
