// Running, erasing and extracting what a file defines. Only what the kernel has accepted gets that far.

import { showValue } from "../evaluate/values.ts";
import { extractModule } from "../extract/module.ts";
import { runDefinition } from "../extract/results.ts";
import { FileError } from "../host/files.ts";
import { basename } from "../host/paths.ts";
import { showErasure } from "../stlc/print.ts";
import { composed } from "../syntax/composition.ts";
import { Failure } from "../syntax/failure.ts";
import { parseExpression } from "../syntax/parser.ts";
import { Source } from "../syntax/source.ts";
import { GENERATED } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import type { InstalledLibrary } from "./library/installed.ts";
import type { Entry } from "./proving/modules.ts";
import { proveSource } from "./proving/prove.ts";
import type { Settings, Workspace } from "./proving/workspace.ts";
import { asFailure, failuresOf, type Outcome, reportOf } from "./report.ts";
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
  const source = new Source(composed(text));
  const { workspace, entries, attempt } = await proveSource(stdlib, settings, file, namesIn(source.text));
  const item = parseExpression(source.text, `${GENERATED}result`);
  let { failure, global } = await attempt(item);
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
  const causes = failure?.cause === "dependency" ? failuresOf(entries) : [];
  return {
    text: undefined,
    failures: [...causes, reportOf(EXPRESSION, source, "", item, { ms: 0, failure })],
  };
}

/** A file's definitions and types. Nothing if one of them fails. */
function programOf(entries: readonly Entry[]): Global[] | undefined {
  const program = entries.filter(
    ({ member }) =>
      !["theorem", "prop", "inductive", "import"].includes(
        member.kind === "broken" ? member.keyword : member.kind,
      ),
  );
  const globals = program.flatMap(({ global }) => global ?? []);
  return globals.length === program.length ? globals : undefined;
}

/** A TypeScript module. A theorem that fails is reported, but only a definition or a type stands in the way. */
export async function extractFile(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
): Promise<Outcome> {
  const { workspace, entries } = await proveSource(stdlib, settings, file);
  const [globals, failures] = [programOf(entries), failuresOf(entries)];
  return { text: globals && extractModule(workspace.library, globals, basename(file)), failures };
}

/** The λstlc form of one declaration, the library's too, or of all a file's definitions and types. */
export async function eraseFile(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
  name: string | undefined,
): Promise<Outcome> {
  const wanted = name?.normalize("NFC");
  const only = wanted === undefined ? undefined : new Set([wanted]);
  const { workspace, entries, namespace } = await proveSource(stdlib, settings, file, only);
  if (wanted === undefined) {
    const parts = programOf(entries)?.flatMap((global) => withParts(workspace, global));
    return { text: parts?.join("\n\n"), failures: failuresOf(entries) };
  }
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
      if ((part?.kind === "definition" || part?.kind === "datatype") && !parts.has(part)) visit(part);
    }
    parts.add(each);
  };
  visit(global);
  return [...parts].map(showErasure);
}
