// The first-order provers that are known, and how each is to be asked.

export const PROVER_NAMES = ["z3", "e", "spass", "vampire"] as const;
export type ProverName = (typeof PROVER_NAMES)[number];

export interface Prover {
  readonly title: string;
  readonly command: string;
  readonly format: "tstp" | "spass";
  readonly options: (seconds: number) => string[];
  /** Further options for each attempt. The last keeps to the plainest inferences. */
  readonly strategies: readonly (readonly string[])[];
}

// biome-ignore format: a table
export const KNOWN: ReadonlyMap<ProverName, Prover> = new Map<ProverName, Prover>([
  ["e", {
    title: "E", command: "eprover", format: "tstp",
    options: (seconds) => ["--tstp-format", "--silent", "--proof-object", `--cpu-limit=${seconds}`],
    strategies: [
      ["--auto"],
      ["--satauto-schedule"],
      ["--term-ordering=KBO6", "--literal-selection-strategy=SelectComplexExceptUniqMaxHorn", "--ac-handling=None"],
    ],
  }],
  ["vampire", {
    title: "Vampire", command: "vampire", format: "tstp",
    options: (seconds) => ["--input_syntax", "tptp", "--proof", "tptp", "--avatar", "off", "-t", `${seconds}`],
    strategies: [[], ["--function_definition_elimination", "none", "--inequality_splitting", "0"]],
  }],
  ["spass", {
    title: "SPASS", command: "SPASS", format: "spass",
    options: (seconds) => [
      "-Stdin", "-TPTP", "-DocProof", "-PGiven=0", "-PProblem=0", `-TimeLimit=${seconds}`,
    ],
    strategies: [[], ["-Splits=0", "-Sorts=0", "-IORe=1", "-IOFc=1", "-RFRew=1", "-RBRew=1", "-RTer=0"]],
  }],
]);

export interface Run {
  readonly ms: number;
  readonly output: string;
  /** Why it did not come to an end of its own, if it did not. */
  readonly fault: "time" | { readonly reason: string; readonly isMissing?: true } | undefined;
}

export interface ProverRunner {
  /** The one that was asked for, or else the first on PATH. Nothing if Z3 is to do the work. */
  readonly chosen: Prover | undefined;
  readonly isAskedFor: boolean;
  /** The others on PATH, which may take over from a prover that fails. */
  besides(prover: Prover): Prover[];
  /** `limit` is in milliseconds. The promise is never rejected. */
  run(prover: Prover, problem: string, strategy: readonly string[], limit: number): Promise<Run>;
}
