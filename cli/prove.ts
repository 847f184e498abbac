// `ert-auto prove`

import { Reporter } from "./reporter.ts";
import { UsageError } from "./status.ts";
import type { ProveRequest } from "./tasks.ts";
import { inThread } from "./thread.ts";

export async function prove({
  json,
  ...request
}: ProveRequest & { readonly json: boolean }): Promise<number> {
  if (request.paths.length === 0) throw new UsageError("name a file or a folder to prove");
  return inThread({ command: "prove", ...request }, new Reporter(json));
}
