// Running, erasing and extracting what a file defines. Only what the kernel has accepted gets that far.

import { showValue } from "../evaluate/values.ts";
import { extractModule } from "../extract/module.ts";
import { runDefinition } from "../extract/results.ts";
import { FileError } from "../host/files.ts";
import { basename } from "../host/paths.ts";
import { showErasure } from "../stlc/print.ts";
import { Failure } from "../syntax/failure.ts";
import { parseExpression } from "../syntax/parser.ts";
import { Source } from "../syntax/source.ts";
import { GENERATED } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import type { InstalledLibrary } from "./library/installed.ts";
import { Modules } from "./proving/modules.ts";
import { type Settings, Workspace } from "./proving/workspace.ts";
import { asFailure, failuresOf, type Outcome, type Report, reportOf } from "./report.ts";
import { readSource } from "./source/graph.ts";
import { namesIn } from "./source/selection.ts";

/** What reports call the expression that is run. */
const EXPRESSION = "<expression>";

/** The value of an expression, in source syntax. Only the declarations that it needs are proved. */
export async function runExpression(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
  text: string,
): Promise<Outcome> {
  const workspace = new Workspace(stdlib, settings, basename(file));
  const source = new Source(text.normalize("NFC"));
  const module = await new Modules(workspace, file).prove(
    readSource(file, workspace.settings.read),
    () => undefined,
    namesIn(source.text),
  );
  const item = parseExpression(source.text, `${GENERATED}result`);
  let { failure, global } = await module.attempt(item);
  try {
    if (global !== undefined)
      return {
        text: showValue(runDefinition(workspace.library, global), global.statement, "erased"),
        failures: [],
      };
  } catch (error) {
    failure =
      error instanceof RangeError
        ? new Failure("limit", `the computation is too large: ${error.message}`)
        : asFailure(error);
  }
  const causes = failure?.cause === "dependency" ? failuresOf(module.entries) : [];
  return {
    text: undefined,
    failures: [...causes, reportOf(EXPRESSION, source, "", item, { ms: 0, failure })],
  };
}

/** A file's definitions and types, with the failures among all its declarations. None if one of the former fails. */
async function programOf(
  workspace: Workspace,
  file: string,
): Promise<{ globals: Global[] | undefined; failures: Report[] }> {
  const { entries } = await new Modules(workspace, file).prove(
    readSource(file, workspace.settings.read),
    () => undefined,
  );
  const program = entries.filter(
    ({ item }) => !["theorem", "prop", "import"].includes(item.kind === "broken" ? item.keyword : item.kind),
  );
  const globals = program.flatMap(({ global }) => global ?? []);
  return { globals: globals.length === program.length ? globals : undefined, failures: failuresOf(entries) };
}

/** A TypeScript module. A theorem that fails is reported, but only a definition or a type stands in the way. */
export async function extractFile(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
): Promise<Outcome> {
  const workspace = new Workspace(stdlib, settings, basename(file));
  const { globals, failures } = await programOf(workspace, file);
  return { text: globals && extractModule(workspace.library, globals, basename(file)), failures };
}

/** The λstlc form of one declaration, the library's too, or of all a file's definitions and types. */
export async function eraseFile(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
  name: string | undefined,
): Promise<Outcome> {
  const workspace = new Workspace(stdlib, settings, basename(file));
  if (name === undefined) {
    const { globals, failures } = await programOf(workspace, file);
    return { text: globals?.flatMap((global) => withParts(workspace, global)).join("\n\n"), failures };
  }
  const wanted = name.normalize("NFC");
  const { entries, namespace } = await new Modules(workspace, file).prove(
    readSource(file, workspace.settings.read),
    () => undefined,
    new Set([wanted]),
  );
  const [meaning] = namespace.lookup(wanted);
  if (meaning === undefined) throw new FileError(`${file} has no declaration \`${name}\``);
  if (meaning.declared === undefined || meaning.owner?.isFailed)
    return { text: undefined, failures: failuresOf(entries) };
  return { text: withParts(workspace, meaning.declared.global).join("\n\n"), failures: [] };
}

/** A declaration's erasure, after those of the definitions that were made for it. */
function withParts(workspace: Workspace, global: Global): string[] {
  const parts = new Set<Global>();
  const visit = (each: Global): void => {
    for (const reference of workspace.referencesOf(each)) {
      const part = reference.name.startsWith(global.name + GENERATED) ? workspace.find(reference) : undefined;
      if (part?.kind === "definition" && !parts.has(part)) visit(part);
    }
    parts.add(each);
  };
  visit(global);
  return [...parts].map(showErasure);
}
