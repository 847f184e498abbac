// What `ert-auto` takes and gives. These are a contract, so they mention no type of the bridge.

/** A file, or text. Text stands in the place of `file`, which gives it a name, a format and a folder for imports. */
export type Input = { readonly file: string } | { readonly text: string; readonly file?: string | undefined };

/** The verdict on one declaration: a line of `--json`, with the goal. */
export interface Report {
  readonly file: string;
  /** Empty if the report is on no one declaration. */
  readonly name: string;
  readonly status: "proved" | "refuted" | "unknown" | "error";
  /** The kind of an error. */
  readonly code?:
    | "syntax"
    | "scope"
    | "type"
    | "ghost"
    | "termination"
    | "hole"
    | "dependency"
    | "unsupported"
    | "limit"
    | "certificate"
    | "internal";
  readonly ms: number;
  /** From 1. */
  readonly line?: number;
  /** From 1, in code points. */
  readonly column?: number;
  readonly message?: string;
  /** The value of each variable, in source syntax. */
  readonly counterexample?: Readonly<Record<string, string>>;
  /** The conjunct that fails, as it is written and where. `line` and `column` above are where it had to hold. */
  readonly part?: {
    readonly file: string;
    readonly line: number;
    readonly column: number;
    readonly text: string;
  };
  /** The refinements that were inferred in a declaration that fails. */
  readonly inferred?: readonly string[];
  /** The hypotheses and the goal, a line each. */
  readonly goal?: readonly string[];
  /** Remarks that do not change the verdict. */
  readonly notes?: readonly {
    readonly kind: "note" | "warning";
    readonly message: string;
    readonly line: number;
    readonly column: number;
  }[];
}

interface CallOptions {
  /** Stops the call, with its solver and provers. The promise is then rejected with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Gets each report as it is made. If it throws, the call is stopped and rejected with what it threw. */
  readonly onReport?: ((report: Report) => void) | undefined;
}

export interface ProveOptions extends CallOptions {
  /** Seconds for each hole, to solve and to replay. 10 by default. */
  readonly timeout?: number | undefined;
  /** For `atp`. By default the first of E, Vampire and SPASS on PATH, or else Z3. */
  readonly prover?: "z3" | "e" | "spass" | "vampire" | undefined;
  /** Whether to read and write `.ert-cache` beside each source file. Off by default. */
  readonly cache?: boolean | undefined;
}

export interface CheckOptions extends CallOptions {
  /** The certificate must also prove what this states. */
  readonly source?: Input | undefined;
}

/** The reports, and the fields of `Product` if all went well. */
export type Result<Product = unknown> = { readonly reports: readonly Report[] } & (
  | ({ readonly ok: true } & Readonly<Product>)
  | ({ readonly ok: false } & { readonly [Field in keyof Product]?: undefined })
);
