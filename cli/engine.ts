// Tunes V8 for commands that are short, or that share two cores with a solver.

const { setFlagsFromString } = process.getBuiltinModule("node:v8");

/** A flag that V8 does not know makes it print a complaint, so these are only for the version that they were measured on. */
const IS_MEASURED = process.versions.v8.startsWith("11.");

/** Code is optimised later. A small certificate is checked before the optimiser would have finished. */
export function tuneForChecking(): void {
  if (IS_MEASURED) setFlagsFromString("--interrupt-budget=1000000");
}

export function tuneForProving(): void {
  tuneForChecking();
  // A large proof is all alive while it grows, so early collections find nothing, and cost a fifth of the time.
  setFlagsFromString("--initial-old-space-size=300");
  if (!IS_MEASURED) return;
  // Most of Z3 is never called, and little of the rest is called often enough to repay optimising.
  setFlagsFromString("--wasm-lazy-validation");
  setFlagsFromString("--wasm-tiering-budget=30000000");
}
