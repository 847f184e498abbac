// A file's source with its holes written out. Each `smt` becomes `below`, and the lemma that it found follows
// the declaration, after `with`. So do the lemmas for obligations that the user did not write.
// What was inferred is written where it belongs.

import { loadDeclaration } from "../certificate/load.ts";
import { BELOW } from "../elaborate/output.ts";
import { SHOWS_BRANCHES } from "../elaborate/recursion/measures.ts";
import { FileError } from "../host/files.ts";
import type { InstalledLibrary } from "../project/library/installed.ts";
import type { Filled } from "../project/proving/group.ts";
import type { Entry } from "../project/proving/modules.ts";
import { type ProvedSource, proveSource } from "../project/proving/prove.ts";
import type { Settings, Workspace } from "../project/proving/workspace.ts";
import { asFailure, failuresOf, type Outcome, reportOf } from "../project/report.ts";
import type { Namespace } from "../project/source/namespace.ts";
import { ExplicitPrinter, type Spelling } from "../syntax/explicit.ts";
import { fail } from "../syntax/failure.ts";
import { isIdentifier } from "../syntax/lexer.ts";
import type { Span } from "../syntax/source.ts";
import { PREDEFINED_NAMES } from "../tactics/registry.ts";
import { at } from "../term/build.ts";
import { GENERATED, LIBRARY_MODULE, LIBRARY_PREFIX, ruleKey, spelled } from "../term/names.ts";
import type { Global } from "../term/term.ts";

/** With a name, just that declaration and those that it needs. What is not proved is left as it is written. */
export async function explainFile(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
  name: string | undefined,
): Promise<Outcome> {
  const wanted = name?.normalize("NFC");
  const only = wanted === undefined ? undefined : new Set([wanted]);
  const proved = await proveSource(stdlib, settings, file, only);
  if (wanted !== undefined && !proved.entries.some(({ report }) => report.name === wanted))
    throw new FileError(`${file} has no declaration \`${name}\``);
  return explicitForm(file, proved, wanted);
}

export function explicitForm(
  file: string,
  { workspace, source, entries, namespace, items }: ProvedSource,
  wanted?: string,
): Outcome {
  const failures = failuresOf(entries);
  const entryOf = new Map(entries.map((entry) => [entry.item, entry]));
  const spelling = spellingIn(namespace);
  const pieces: string[] = [];
  let position = 0;
  for (const item of items) {
    const entry = entryOf.get(item);
    pieces.push(
      wanted === undefined ? source.text.slice(position, item.start) : position === 0 ? "" : "\n\n",
    );
    position = item.end;
    let text = source.text.slice(item.start, item.end);
    try {
      if (entry?.global !== undefined) text = written(workspace, spelling, source.text, entry);
    } catch (error) {
      const verdict = { ms: 0, failure: asFailure(error) };
      failures.push(reportOf(file, source, entry?.report.name ?? "", item, verdict));
    }
    pieces.push(text);
  }
  return { text: pieces.join("") + (wanted === undefined ? source.text.slice(position) : ""), failures };
}

function written(
  workspace: Workspace,
  spelling: Spelling,
  text: string,
  { item, filled, verdict }: Entry,
): string {
  // A hole may be filled once for each branch that it stands in. Those of a derived equality are not in this text.
  const own = filled.flatMap(({ name, hole }) => (name.name.startsWith(GENERATED) ? [] : (hole.word ?? [])));
  const edits = [
    ...new Map(own.map((span) => [span.start, { span, replace: () => spelling.builtin(BELOW) }])).values(),
    ...(verdict.refinements ?? []).map(({ site: { span, render }, text: predicate }) => ({
      span,
      replace: (original: string) => render(predicate, original),
    })),
  ].sort((one, other) => one.span.start - other.span.start || other.span.end - one.span.end);
  // With anything after `with`, the solver is not asked about type parameters either.
  const note = verdict.hasRejections ? [""] : [];
  for (const { site, text: predicate } of verdict.refinements ?? []) note[site.ordinal] = predicate;
  note.push(...(verdict.measures ?? []));
  if (filled.some(({ hole }) => hole.showsBranches)) note.push(SHOWS_BRANCHES);
  /** An inferred result goes around the type that was written, which may have edits of its own. */
  const edited = ({ start, end }: Span): string => {
    let [position, result] = [start, ""];
    for (let edit = edits[0]; edit !== undefined && edit.span.start < end; edit = edits[0]) {
      edits.shift();
      result += text.slice(position, edit.span.start) + edit.replace(edited(edit.span));
      position = edit.span.end;
    }
    return result + text.slice(position, end);
  };
  return [
    edited(item),
    ...(note.length === 0
      ? []
      : [`with inferred ${Array.from(note, (each = "") => `"${each.replaceAll('"', "''")}"`).join(" ")}`]),
    ...filled.map((each, index) => lemma(workspace, spelling, each, index + 1)),
  ].join("\n");
}

function lemma(workspace: Workspace, spelling: Spelling, { name }: Filled, number: number): string {
  const missing = (): never => fail("internal", undefined, "a proof uses something that is not there");
  const { parameters, statement, body } = loadDeclaration(
    workspace.ledger.recordOf(name) ?? missing(),
    (each) => workspace.find(each) ?? missing(),
    "whole",
  );
  const printer = new ExplicitPrinter(spelling);
  return printer.given(parameters, (names) => {
    const types = names.length === 0 ? "" : ` [${names.join(" ")}]`;
    return `with step_${number}${types} : ${printer.print(statement)} :=\n  ${printer.print(body ?? missing(), true)}`
      .replace(/ +\n/g, "\n")
      .replace(/\n\n/g, "\n");
  });
}

/** A name that the file declares anywhere is avoided everywhere, so one spelling serves all of it. */
function spellingIn(namespace: Namespace): Spelling {
  const isFree = (name: string): boolean =>
    [name, ruleKey(name)].every((each) => namespace.lookup(each).length === 0);
  const means = (name: string, global: Global, constructorIndex: number | undefined): boolean => {
    const [meaning, another] = namespace.lookup(name);
    return (
      another === undefined &&
      meaning?.declared?.global === global &&
      meaning.declared.constructorIndex === constructorIndex
    );
  };
  return {
    isBrief: false,
    builtin: (name) => (isFree(name) ? name : LIBRARY_PREFIX + name),
    local: (name) =>
      isIdentifier(name) && !name.includes(".") && isFree(name) && !PREDEFINED_NAMES.includes(name)
        ? name
        : undefined,
    global: (global, constructorIndex) => {
      const own = constructorIndex === undefined ? undefined : at(global.constructors, constructorIndex).name;
      const plain = own === undefined ? [spelled(global.name)] : [own, `${spelled(global.name)}.${own}`];
      const prefixes = global.module === LIBRARY_MODULE ? [LIBRARY_PREFIX] : namespace.importPrefixes;
      const candidates = ["", ...prefixes].flatMap((prefix) => plain.map((name) => prefix + name));
      const found = candidates.find((name) => means(name, global, constructorIndex));
      if (found !== undefined) return found;
      const message = `its proof uses \`${spelled(global.name)}\`, which another name hides; rename one of them`;
      return fail("unsupported", undefined, message);
    },
  };
}
