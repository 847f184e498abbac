// What the editor has announced that it understands. The server uses nothing else beyond the base protocol.

import {
  type ClientCapabilities,
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  MarkupKind,
  type PublishDiagnosticsParams,
} from "vscode-languageserver";

/** For the kinds that were added to the protocol later: the nearest of those that it began with. */
const OLDER_KINDS: ReadonlyMap<CompletionItemKind, CompletionItemKind> = new Map([
  [CompletionItemKind.Constant, CompletionItemKind.Value],
  [CompletionItemKind.EnumMember, CompletionItemKind.Constructor],
  [CompletionItemKind.Operator, CompletionItemKind.Text],
]);

export class Client {
  readonly #capabilities: ClientCapabilities;

  constructor(capabilities: ClientCapabilities) {
    this.#capabilities = capabilities;
  }

  /** The formats are listed with the preferred one first. */
  get prefersMarkdown(): boolean {
    const formats = this.#capabilities.textDocument?.hover?.contentFormat;
    return formats?.find(MarkupKind.is) === MarkupKind.Markdown;
  }

  /** A code action holds its edit, or else is a command that has the server send it. Nothing if neither will do. */
  get actionForm(): "literal" | "command" | undefined {
    const { textDocument, workspace } = this.#capabilities;
    if (textDocument?.codeAction?.codeActionLiteralSupport) return "literal";
    return workspace?.applyEdit ? "command" : undefined;
  }

  get knowsPreferredActions(): boolean {
    return this.#capabilities.textDocument?.codeAction?.isPreferredSupport === true;
  }

  completion({ kind, ...item }: CompletionItem): CompletionItem {
    const announced = this.#capabilities.textDocument?.completion?.completionItemKind?.valueSet;
    const known = [kind, kind && OLDER_KINDS.get(kind)].find(
      (each) => each !== undefined && (announced?.includes(each) ?? each <= CompletionItemKind.Reference),
    );
    return { ...item, ...(known && { kind: known }) };
  }

  diagnostics(uri: string, version: number, all: readonly Diagnostic[]): PublishDiagnosticsParams {
    const support = this.#capabilities.textDocument?.publishDiagnostics;
    const diagnostics = all.map(({ tags = [], ...diagnostic }) => {
      const known = tags.filter((tag) => support?.tagSupport?.valueSet?.includes(tag));
      return { ...diagnostic, ...(known.length > 0 && { tags: known }) };
    });
    return { uri, ...(support?.versionSupport && { version }), diagnostics };
  }
}
