// Lets only so many callers go on at once. The others wait, in order.

export class Semaphore {
  #free: number;
  readonly #waiting = new Set<() => void>();

  constructor(size: number) {
    this.#free = size;
  }

  /** Rejects with the signal's reason, if that comes first. */
  async acquire(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.#free > 0) this.#free--;
    else
      await new Promise<void>((resolve, reject) => {
        const leave = (): void => {
          this.#waiting.delete(leave);
          signal.removeEventListener("abort", leave);
          if (signal.aborted) reject(signal.reason);
          else resolve();
        };
        this.#waiting.add(leave);
        signal.addEventListener("abort", leave);
      });
  }

  release(): void {
    const [next] = this.#waiting;
    if (next === undefined) this.#free++;
    else next();
  }
}
