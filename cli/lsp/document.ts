// An open buffer: what has been found of its declarations, and the diagnostics that this makes.

import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import { type Finding, type Placed, type Problem, shifted } from "../../bridge/editor/finding.ts";
import type { Snapshot } from "../../bridge/host/snapshots.ts";
import type { Item } from "../../bridge/syntax/tree.ts";
import type { Text } from "./text.ts";
import type { Progress } from "./worker.ts";

const SOURCE = "ert-auto";
const SEVERITIES: Readonly<Record<Problem["severity"], DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Hint,
};

/** `quick` and `patient` are the pass that is due. The first puts off slow declarations, and the second does them. */
export type Stage = "quick" | "patient" | "done";

export class Document {
  text: Text;
  version: number;
  stage: Stage = "quick";
  /** Counts the changes to it and to what it imports. */
  epoch = 0;
  /** The files that it imports, directly or not, as they were when first read since the last change. */
  readonly imports = new Map<string, Snapshot>();
  /** Why the thread died on it, if it did. */
  fault: string | undefined;
  /** The declarations that had to be checked since the last change. */
  judged: string[] = [];
  /** Since the last change, by where each item starts. */
  readonly #placed = new Map<number, Placed>();
  /** The last that was found of each text, which may be out of date. */
  #byText = new Map<string, Finding>();
  #bySerial = new Map<string, Finding>();

  constructor(text: Text, version: number) {
    this.text = text;
    this.version = version;
  }

  get known(): Set<string> {
    return new Set(this.#bySerial.keys());
  }

  get placed(): Placed[] {
    return [...this.#placed.values()];
  }

  /** From now on, no verdict counts until it is given again. */
  invalidate(): void {
    this.epoch++;
    this.stage = "quick";
    this.fault = undefined;
    this.judged = [];
    this.#placed.clear();
    this.imports.clear();
  }

  /** Whether there is a problem more or less to show. */
  absorb({ placed, imports }: Progress): boolean {
    let isNews = false;
    for (const snapshot of imports)
      if (!this.imports.has(snapshot.path)) this.imports.set(snapshot.path, snapshot);
    for (const { start, end, finding: given, isNew } of placed) {
      const finding = typeof given === "string" ? this.#bySerial.get(given) : given;
      if (finding === undefined) continue;
      const key = this.text.slice({ start, end });
      const earlier = this.#byText.get(key);
      isNews ||= finding !== earlier && finding.problems.length + (earlier?.problems.length ?? 0) > 0;
      if (isNew && finding.status !== "pending") this.judged.push(finding.name);
      this.#placed.set(start, { start, end, finding });
      this.#bySerial.set(finding.serial, finding);
      this.#byText.set(key, finding);
    }
    return isNews;
  }

  /** To be called when a pass has been over the whole text. */
  forgetEarlier(): void {
    const { placed, text } = this;
    this.#byText = new Map(placed.map((each) => [text.slice(each), each.finding]));
    this.#bySerial = new Map(placed.map(({ finding }) => [finding.serial, finding]));
  }

  current(item: Item): Finding | undefined {
    return this.#placed.get(item.start)?.finding;
  }

  /** Or else what was found when the same text was last seen. */
  latest(item: Item): Finding | undefined {
    return this.current(item) ?? this.#byText.get(this.text.slice(item));
  }

  /** Until all is checked, one of them says so: a declaration must not look proved because nothing is said of it. */
  diagnostics(): Diagnostic[] {
    const { text } = this;
    const shown = (origin: number, finding: Finding | undefined): Diagnostic[] =>
      (finding?.problems ?? []).map(({ severity, code, message, ...span }) => ({
        range: text.rangeOf(shifted(span, origin)),
        severity: SEVERITIES[severity],
        source: SOURCE,
        message,
        ...(code && { code }),
        ...(severity === "note" && { tags: [DiagnosticTag.Unnecessary] }),
      }));
    if (this.stage === "done" && this.fault === undefined)
      return this.placed.flatMap(({ start, finding }) => shown(start, finding));
    const found = text.items.flatMap((item) => shown(item.start, this.latest(item)));
    const waiting = text.items.filter((item) => (this.current(item)?.status ?? "pending") === "pending");
    const marks = waiting.map((item): Diagnostic => {
      const range = text.rangeOf((item.kind !== "import" && item.name) || item);
      return this.fault === undefined
        ? {
            range,
            severity: DiagnosticSeverity.Information,
            code: "pending",
            source: SOURCE,
            message: "not checked yet",
          }
        : {
            range,
            severity: DiagnosticSeverity.Error,
            code: "internal",
            source: SOURCE,
            message: `not checked: ${this.fault}`,
          };
    });
    return [...found, ...marks];
  }
}
