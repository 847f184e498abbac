// The last step of the build: proves `stdlib/`, and leaves its certificate and index for `InstalledLibrary`.

import { readBytes } from "../../host/files.ts";
import { filesAt } from "../../host/folders.ts";
import { digest } from "../../host/hashing.ts";
import { fileURLToPath } from "../../host/paths.ts";
import { writeAtomically } from "../../host/writing.ts";
import { Z3 } from "../../host/z3.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import { Modules } from "../proving/modules.ts";
import { Workspace } from "../proving/workspace.ts";
import type { Report } from "../report.ts";
import { readSource } from "../source/graph.ts";
import { type Index, InstalledLibrary, LIBRARY_CERTIFICATE, LIBRARY_INDEX } from "./installed.ts";
import { indexEntryOf } from "./rules.ts";

const ROOT = fileURLToPath(new URL("../../../../stdlib/index.ert", import.meta.url));
const BRIDGE = fileURLToPath(new URL("../..", import.meta.url));

/** A slow machine must not fail the build. */
const TIMEOUT = 300;

function complain({ status, code, file, line, column, name, message, goal = [] }: Report): void {
  if (status === "proved" || code === "dependency") return;
  console.error([`${file}:${line}:${column}: ${name}: ${message}`, ...goal].join("\n    "));
}

const solver = new Z3();
const empty = new InstalledLibrary({ digest: "", names: [], constructors: [] }, []);
const workspace = new Workspace(empty, { timeout: TIMEOUT, fresh: true, solver }, "");
const { failure, rules } = await new Modules(workspace, ROOT, "library").prove(readSource(ROOT), complain);
await solver.close();

if (failure === undefined) {
  const certificate = workspace.ledger.certificate(LIBRARY_MODULE);
  const names = workspace.ledger.entriesOf(LIBRARY_MODULE).map(({ name }) => name.name);
  const constructors = names.flatMap((datatype) =>
    (workspace.library.find(datatype)?.constructors ?? []).map(
      ({ name }, index) => [name, datatype, index] as const,
    ),
  );
  const index: Index = {
    digest: digest(certificate, ...filesAt(BRIDGE, ".js").map(readBytes)),
    names,
    constructors,
    opaque: names.filter((name) => workspace.library.find(name)?.isOpaque),
    rules: rules.map((rule) => indexEntryOf(workspace.library, rule)),
  };
  writeAtomically(LIBRARY_CERTIFICATE, certificate);
  writeAtomically(LIBRARY_INDEX, JSON.stringify(index));
} else {
  throw new Error(`the library is not proved: ${failure.message}`);
}
