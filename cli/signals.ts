// The signals that end a command, and how it ends by one after it has stopped its provers.

import { constants } from "node:os";

/** Only Windows sends SIGBREAK. */
export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const;

/** The caller no longer listens for `signal`. Windows cannot raise one, so there the status is what a shell would give. */
export function endBy(
  signal: NodeJS.Signals,
  host: Pick<NodeJS.Process, "platform" | "pid" | "kill" | "exit"> = process,
): void {
  if (host.platform === "win32") host.exit(128 + constants.signals[signal]);
  else host.kill(host.pid, signal);
}
