// What is shown over a token: a goal, or a name's type, what was inferred for it and its comment.

import { type Hover, MarkupKind } from "vscode-languageserver";
import type { Finding } from "../../bridge/editor/finding.ts";
import { mayHaveSites } from "../../bridge/liquid/constraints.ts";
import type { Heading } from "../../bridge/syntax/headings.ts";
import type { Item } from "../../bridge/syntax/tree.ts";
import { builtinOf } from "./builtins.ts";
import type { Files } from "./files.ts";
import { referenceAt } from "./members.ts";
import { type Referent, tokenAt, tokensOf, VisibleNames } from "./names.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Text } from "./text.ts";

/** In milliseconds: how long an answer waits for elaboration, if there is something to show without it, and if not. */
const [SHORT_WAIT, LONG_WAIT] = [200, 8000];

/** Source in a fence that nothing in it can close. */
function fenced(code: string): string {
  const fence = "`".repeat(
    (code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), 3),
  );
  return `${fence}ert\n${code}\n${fence}`;
}

/** A comment is text, in which only `code` has a meaning. */
export function prose(comment: string): string {
  return comment.replace(/(`[^`\n]+`)|[\\`*_[\]<>#&|~]/g, (mark, code?: string) => code ?? `\\${mark}`);
}

export async function hoverAt(
  files: Files,
  scheduler: Scheduler,
  text: Text,
  offset: number,
  isMarkdown: boolean,
): Promise<Hover | null> {
  const [item, whole] = [text.itemAt(offset), tokenAt(text, offset)];
  if (item === undefined || (whole?.kind !== "name" && whole?.kind !== "hole")) return null;
  const visible = new VisibleNames(files, text, offset);
  const { token, referent } =
    whole.kind === "name" ? referenceAt(visible, text, whole, offset) : { token: whole, referent: undefined };
  const finding = await findingOf(scheduler, text, item, referent && isEvident(referent));
  const start = token.start - item.start;
  const goal = finding?.goals.find((each) => each.start === start);
  const code: string[] = [];
  let comment = "";
  let inferred = finding?.refinements.filter((each) => each.start <= start && start < each.end) ?? [];
  if (referent === undefined) {
    const builtin = token.kind === "name" ? builtinOf(token.text) : undefined;
    if (goal !== undefined || builtin !== undefined)
      code.push(goal?.lines.join("\n") ?? builtin?.usage ?? "");
    comment = builtin?.meaning ?? "";
  } else if ("local" in referent) {
    const { name, type: written } = referent.local;
    const usedAs = (): string | undefined =>
      tokensOf(text, item)
        .filter((each) => each.text === name.name && finding?.types.has(each.start - item.start))
        .filter((each) => isSameLocal(visible.referentOf(each), referent))
        .map((each) => finding?.types.get(each.start - item.start))[0];
    const type =
      finding?.types.get(start) ?? usedAs() ?? (typeof written === "object" ? text.slice(written) : written);
    if (type !== undefined) code.push(`${name.name} : ${type}`);
    inferred = finding?.refinements.filter((each) => each.text.includes(`\`${name.name}\`:`)) ?? [];
  } else {
    const { heading } = referent;
    const type = isSpeltOut(heading) ? undefined : finding?.types.get(start);
    code.push(heading.text, ...(type === undefined ? [] : [`${heading.name.name} : ${type}`]));
    comment = heading.comment;
    if (heading.item === item) inferred = [...(finding?.refinements ?? [])];
  }
  const notes = [...inferred.map((each) => `Inferred as ${each.text}`), ...(comment === "" ? [] : [comment])];
  const parts = isMarkdown ? [...code.map(fenced), ...notes.map(prose)] : [...code, ...notes];
  if (parts.length === 0) return null;
  const kind = isMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText;
  return { contents: { kind, value: parts.join("\n\n") }, range: text.rangeOf(token) };
}

function isSameLocal(one: Referent | undefined, other: Referent): boolean {
  return one !== undefined && "local" in one && "local" in other && one.local === other.local;
}

/** Whether a heading gives the whole type. */
function isSpeltOut({ item, text }: Heading): boolean {
  return item.kind !== "def" || (item.statement !== undefined && !/\|\s*_\s*\}/.test(text));
}

function isEvident(referent: Referent): boolean {
  return "local" in referent ? referent.local.type !== undefined : isSpeltOut(referent.heading);
}

async function findingOf(
  scheduler: Scheduler,
  text: Text,
  item: Item,
  hasAnswer: boolean | undefined,
): Promise<Finding | undefined> {
  const document = scheduler.documentAt(text.uri);
  if (document === undefined || item.kind === "broken" || item.kind === "import") return undefined;
  const infers = mayHaveSites(item);
  const isOver = (): boolean => document.text !== text || document.stage === "done";
  const isBrief = (hasAnswer && !infers) || document.latest(item) !== undefined;
  await scheduler.until(
    () => isOver() || document.current(item) !== undefined,
    isBrief ? SHORT_WAIT : LONG_WAIT,
  );
  // What was inferred comes with the verdict.
  const isJudged = (): boolean =>
    isOver() || document.stage !== "quick" || document.current(item)?.status !== "pending";
  if (infers) await scheduler.until(isJudged, LONG_WAIT);
  return document.text === text ? document.latest(item) : undefined;
}
