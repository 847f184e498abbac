// The quick fixes that fill a `?hole`, in the form that the editor understands.

import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  ErrorCodes,
  type ExecuteCommandParams,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { Client } from "./client.ts";
import { tokensOf } from "./names.ts";
import type { Scheduler } from "./scheduler.ts";

/** Each may take seconds, and a selection can have any number. */
const MOST_HOLES = 4;

/** Its arguments are the URI of a buffer, the version that the edit is for, and the edit. */
const FILL = "ert.fillHole";

export function actionCapabilities({ actionForm }: Client): ServerCapabilities {
  if (actionForm === "literal") return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
  return actionForm ? { codeActionProvider: true, executeCommandProvider: { commands: [FILL] } } : {};
}

export async function actionsAt(
  scheduler: Scheduler,
  client: Client,
  { textDocument, range, context }: CodeActionParams,
  token: CancellationToken,
): Promise<(CodeAction | Command)[]> {
  const document = scheduler.documentAt(textDocument.uri);
  const isWanted = context?.only?.some((kind) => CodeActionKind.QuickFix.startsWith(kind)) ?? true;
  if (document === undefined || !isWanted || client.actionForm === undefined) return [];
  const { text, epoch, version } = document;
  const [from, to] = [text.offsetOf(range.start), text.offsetOf(range.end)];
  const holes = text.items
    .filter(({ kind, start, end }) => kind !== "broken" && start <= to && from <= end)
    .flatMap((item) => tokensOf(text, item))
    .filter(({ kind, start, end }) => kind === "hole" && start <= to && from <= end)
    .slice(0, MOST_HOLES);
  const found = await Promise.all(
    holes.map(({ start, end }) => scheduler.fill(document, { start, end }, token)),
  );
  return holes.flatMap((hole, position): (CodeAction | Command)[] => {
    const newText = found[position];
    if (newText === undefined || document.epoch !== epoch) return [];
    const [title, edit] = [
      `Fill ${hole.text} with ${newText.trim()}`,
      { range: text.rangeOf(hole), newText },
    ];
    if (client.actionForm === "command")
      return [{ title, command: FILL, arguments: [text.uri, version, edit] }];
    const preference = client.knowsPreferredActions && { isPreferred: true };
    return [
      { title, kind: CodeActionKind.QuickFix, ...preference, edit: { changes: { [text.uri]: [edit] } } },
    ];
  });
}

/** What a command from `actionsAt` stands for. Throws a `ResponseError`. */
export function editOf(scheduler: Scheduler, client: Client, request: ExecuteCommandParams): WorkspaceEdit {
  const [uri, version, edit]: unknown[] = Array.isArray(request.arguments) ? request.arguments : [];
  if (
    client.actionForm !== "command" ||
    request.command !== FILL ||
    typeof uri !== "string" ||
    !TextEdit.is(edit)
  )
    throw new ResponseError(ErrorCodes.InvalidParams, "the server has not offered this command");
  const document = scheduler.documentAt(uri);
  if (document === undefined || document.version !== version)
    throw new ResponseError(LSPErrorCodes.ContentModified, "the buffer has changed since this was offered");
  return { changes: { [uri]: [edit] } };
}
