// Decides what the proving thread does next, and cancels what a change has made stale.

import { EventEmitter } from "node:events";
import type { CancellationToken } from "vscode-languageserver";
import { realPathOf } from "../../bridge/host/paths.ts";
import { isOutdated, type Snapshot } from "../../bridge/host/snapshots.ts";
import type { Span } from "../../bridge/syntax/source.ts";
import { Document } from "./document.ts";
import { type Files, isInLibrary } from "./files.ts";
import { Runner } from "./runner.ts";
import type { Text } from "./text.ts";
import type { Job } from "./worker.ts";

/** In milliseconds, as are the others: how long one declaration may hold up the rest, and other files. */
const QUICK_LIMIT = 2000;
/** News is gathered for so long. With none, the editor is told after `SILENCE` what is still to be checked. */
const GATHERING = 50;
const SILENCE = 500;
const POLLING = 500;

interface FillRequest {
  readonly document: Document;
  readonly epoch: number;
  readonly hole: Span;
  readonly token: CancellationToken;
  readonly answer: (tactic: string | undefined) => void;
}

export class Scheduler {
  readonly #files: Files;
  readonly #runner: Runner;
  readonly #publish: (document: Document) => void;
  /** By their URIs. The last was edited last. */
  readonly #documents = new Map<string, Document>();
  readonly #fillRequests: FillRequest[] = [];
  readonly #due = new Map<Document, { readonly time: number; readonly timer: NodeJS.Timeout }>();
  /** Not every editor can watch files, and none tells of a link that is pointed elsewhere. */
  readonly #polling = setInterval(() => this.poll(), POLLING).unref();
  readonly #events = new EventEmitter().setMaxListeners(0);
  #running: Document | FillRequest | undefined;
  #isCancelled = false;

  constructor(files: Files, timeout: number, publish: (document: Document) => void) {
    this.#files = files;
    this.#runner = new Runner(timeout);
    this.#publish = publish;
  }

  /** Nothing for a file of the library, which means something else when it is read as the user's. */
  documentAt(uri: string): Document | undefined {
    return this.#documents.get(uri);
  }

  update(text: Text, version: number): void {
    const earlier = this.#files.open.get(text.uri);
    this.#files.open.set(text.uri, text);
    if (earlier !== undefined && earlier.key !== text.key) this.touch(earlier.key);
    if (isInLibrary(text)) return;
    const document = Object.assign(this.#documents.get(text.uri) ?? new Document(text, version), {
      text,
      version,
    });
    this.#documents.delete(text.uri);
    this.#documents.set(text.uri, document);
    this.#invalidate(document);
    this.touch(text.key);
  }

  remove(uri: string): void {
    const [text, document] = [this.#files.open.get(uri), this.#documents.get(uri)];
    this.#files.open.delete(uri);
    this.#documents.delete(uri);
    if (document !== undefined) {
      document.invalidate();
      this.#withdraw(document);
    }
    if (text !== undefined) this.touch(text.key);
    this.#cancel();
  }

  /** Has all that imports a file checked again. */
  touch(key: string): void {
    for (const document of this.#documents.values())
      if ([...document.imports.values()].some(({ realPath }) => realPath === key)) this.#invalidate(document);
    void this.#work();
  }

  /** Has all checked again whose imports no longer lead to what was read. For an open buffer, the disk does not count. */
  poll(): void {
    const open = new Set([...this.#files.open.values()].map(({ key }) => key));
    const hasChanged = (snapshot: Snapshot): boolean =>
      open.has(snapshot.realPath) ? realPathOf(snapshot.path) !== snapshot.realPath : isOutdated(snapshot);
    for (const document of this.#documents.values())
      if ([...document.imports.values()].some(hasChanged)) this.#invalidate(document);
    void this.#work();
  }

  /** What a tactic that has proved a hole's goal is written as. */
  fill(document: Document, hole: Span, token: CancellationToken): Promise<string | undefined> {
    return new Promise((answer) => {
      const request = { document, epoch: document.epoch, hole, token, answer };
      this.#fillRequests.push(request);
      token.onCancellationRequested(() => {
        if (this.#running === request) this.#cancel();
        answer(undefined);
      });
      if (this.#running instanceof Document && this.#running.stage === "patient") this.#cancel();
      void this.#work();
    });
  }

  /** Waits until something holds, but no longer than `limit` milliseconds. */
  until(condition: () => boolean, limit: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#events.off("change", look);
        resolve();
      };
      const look = (): unknown => condition() && end();
      const timer = setTimeout(end, limit);
      this.#events.on("change", look);
      look();
    });
  }

  close(): void {
    for (const document of this.#documents.values()) {
      document.invalidate();
      this.#withdraw(document);
    }
    this.#documents.clear();
    this.#runner.close();
    clearInterval(this.#polling);
  }

  #invalidate(document: Document): void {
    document.invalidate();
    this.#publishWithin(document, SILENCE);
    this.#cancel();
    this.#events.emit("change");
  }

  #cancel(): void {
    this.#isCancelled = true;
    this.#runner.cancel();
  }

  async #work(): Promise<void> {
    while (this.#running === undefined) {
      const at = (stage: Document["stage"]): Document | undefined =>
        [...this.#documents.values()].findLast((each) => each.stage === stage);
      const next = at("quick") ?? this.#fillRequests.shift() ?? at("patient");
      if (next === undefined) return;
      [this.#running, this.#isCancelled] = [next, false];
      await (next instanceof Document ? this.#check(next) : this.#fill(next));
      this.#running = undefined;
      this.#events.emit("change");
    }
  }

  #jobFor({ text, known }: Document, limitMs: number): Job {
    const buffers = new Map([...this.#files.open.values(), text].map(({ key, read }) => [key, read]));
    return { file: text.key, path: text.path, buffers, limitMs, known };
  }

  async #check(document: Document): Promise<void> {
    const { epoch, stage } = document;
    const job = this.#jobFor(document, stage === "quick" ? QUICK_LIMIT : Number.POSITIVE_INFINITY);
    const outcome = await this.#runner.run(job, (progress) => {
      if (document.epoch !== epoch) return;
      this.#publishWithin(document, document.absorb(progress) ? GATHERING : SILENCE);
      this.#events.emit("change");
    });
    // Work that was cancelled is taken up again, with the verdicts that it has reached.
    if (document.epoch !== epoch || this.#isCancelled) return;
    if (outcome.kind === "fault") document.fault = outcome.reason;
    else {
      document.forgetEarlier();
      if (!outcome.isComplete && stage === "patient") document.fault = "the work was interrupted";
    }
    document.stage =
      outcome.kind === "ending" && !outcome.isComplete && stage === "quick" ? "patient" : "done";
    this.#withdraw(document);
    this.#publish(document);
  }

  async #fill(request: FillRequest): Promise<void> {
    const { document, epoch, hole, token, answer } = request;
    const isWanted = (): boolean => document.epoch === epoch && !token.isCancellationRequested;
    if (!isWanted()) return answer(undefined);
    const outcome = await this.#runner.run({ ...this.#jobFor(document, QUICK_LIMIT), hole }, () => undefined);
    if (this.#isCancelled) this.#fillRequests.unshift(request);
    else answer(outcome.kind === "ending" ? outcome.tactic : undefined);
  }

  #publishWithin(document: Document, delay: number): void {
    const time = performance.now() + delay;
    if ((this.#due.get(document)?.time ?? Number.POSITIVE_INFINITY) <= time) return;
    this.#withdraw(document);
    const timer = setTimeout(() => {
      this.#due.delete(document);
      this.#publish(document);
    }, delay);
    this.#due.set(document, { time, timer });
  }

  #withdraw(document: Document): void {
    clearTimeout(this.#due.get(document)?.timer);
    this.#due.delete(document);
  }
}
