// Completes names, and after a backslash the abbreviations of symbols.

import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import type { Heading } from "../../bridge/syntax/headings.ts";
import { DECLARATION_WORDS } from "../../bridge/syntax/lexer.ts";
import { PREDEFINED_NAMES } from "../../bridge/tactics/registry.ts";
import { INTERNAL } from "../../bridge/term/dictionaries.ts";
import { builtinOf } from "./builtins.ts";
import { type Files, isInLibrary } from "./files.ts";
import { membersOf, typeOfPath } from "./members.ts";
import { type Declared, tokensOf, VisibleNames } from "./names.ts";
import type { Text } from "./text.ts";

/** Each symbol, with what may follow the backslash. */
// biome-ignore format: a table
const ABBREVIATIONS: Readonly<Record<string, string>> = {
  λ: "fun lambda", "∀": "forall all", "∃": "exists ex", "→": "to r rightarrow", "⇒": "implies Rightarrow",
  "⇔": "iff Leftrightarrow", "↦": "mapsto", "×": "times x", "∧": "and wedge", "∨": "or vee", "¬": "not neg",
  "≠": "ne neq", "≤": "le leq", "≥": "ge geq", "∈": "in mem", "∉": "notin", "⊤": "top", "⊥": "bot", "‖": "ghost Vert", "⟨": "langle <",
  "⟩": "rangle >", ℕ: "N nat", ℤ: "Z int", α: "alpha", β: "beta", γ: "gamma", δ: "delta", ε: "epsilon", η: "eta",
  φ: "phi", ψ: "psi", "₀": "0", "₁": "1", "₂": "2", "₃": "3",
};

const KEYWORDS = [
  ...DECLARATION_WORDS,
  ..."let rec have in if then else match with end decreasing trans".split(" "),
  ..."do var for while invariant elif break continue return assert".split(" "),
];

const KINDS: Readonly<Record<Heading["kind"], CompletionItemKind>> = {
  def: CompletionItemKind.Function,
  theorem: CompletionItemKind.Constant,
  type: CompletionItemKind.Class,
  prop: CompletionItemKind.Interface,
  data: CompletionItemKind.Enum,
  inductive: CompletionItemKind.Interface,
  constructor: CompletionItemKind.EnumMember,
  broken: CompletionItemKind.Text,
};

export function completionsAt(files: Files, text: Text, offset: number): CompletionItem[] {
  const line = text.read.slice(text.read.lastIndexOf("\n", Math.max(0, offset - 1)) + 1, offset).slice(-200);
  const typed = /\\(?:\w*|[<>])$/.exec(line)?.[0];
  if (typed !== undefined && !line.endsWith(`/${typed}`)) {
    const range = text.rangeOf({ start: offset - typed.length, end: offset });
    return Object.entries(ABBREVIATIONS).flatMap(([symbol, words]) =>
      words
        .split(" ")
        .map((word) => `\\${word}`)
        .filter((label) => label.startsWith(typed))
        .map((label) => ({
          label,
          filterText: label,
          detail: symbol,
          kind: CompletionItemKind.Operator,
          textEdit: { range, newText: symbol },
        })),
    );
  }
  return typed === "\\" || line.includes("--")
    ? []
    : (membersAt(files, text, offset, line) ?? namesAt(files, text, offset, line));
}

/** After the dot of `e.f`. Nothing if what is before it starts the name of a declaration, as `Array.` does. */
function membersAt(files: Files, text: Text, offset: number, line: string): CompletionItem[] | undefined {
  const [, bracket, path = "", typed] =
    /(?:([)\]}"])|([\p{L}_][\p{L}\p{N}_'.]*))(?<!\.)\.([\p{L}\p{N}_']*)$/u.exec(line) ?? [];
  if (typed === undefined) return undefined;
  const visible = new VisibleNames(files, text, Math.min(offset, text.itemAt(offset)?.end ?? offset));
  const type = bracket === undefined ? typeOfPath(visible, text, path, offset) : undefined;
  const isQualifier = ({ heading }: Declared): boolean => `${heading.name.name}.`.startsWith(`${path}.`);
  if (
    type === undefined &&
    bracket === undefined &&
    (/^\p{Lu}/u.test(path) || visible.declared.some(isQualifier))
  )
    return undefined;
  const range = text.rangeOf({ start: offset - typed.length, end: offset });
  const items = membersOf(visible, type).map(
    ({ label, isField, heading }): CompletionItem => ({
      label,
      sortText: `${isField ? 0 : 1}${label}`,
      kind: isField ? CompletionItemKind.Field : CompletionItemKind.Method,
      detail: heading.text.replace(/\s+/g, " "),
      textEdit: { range, newText: label },
    }),
  );
  return [...new Map(items.map((item) => [item.label, item])).values()];
}

function namesAt(files: Files, text: Text, offset: number, line: string): CompletionItem[] {
  const start = offset - (/(?!λ)[\p{L}_][\p{L}\p{M}\p{N}_'.]*$/u.exec(line)?.[0].length ?? 0);
  const range = text.rangeOf({ start, end: offset });
  const items = new Map<string, CompletionItem>();
  /** A later offer hides an earlier of the same name, and a lower rank is listed first. */
  const offer = (label: string, rank: number, parts: Omit<CompletionItem, "label">): unknown =>
    items.set(label, { label, sortText: `${rank}${label}`, textEdit: { range, newText: label }, ...parts });
  for (const word of [...KEYWORDS, ...PREDEFINED_NAMES]) {
    const builtin = builtinOf(word);
    offer(word, 2, {
      kind: CompletionItemKind.Keyword,
      ...(builtin && { detail: builtin.usage, documentation: builtin.meaning }),
    });
  }
  const item = text.itemAt(offset);
  // Space after a declaration still belongs to it, since that is where its next word is typed.
  const visible = new VisibleNames(files, text, Math.min(offset, item?.end ?? offset));
  for (const { text: home, heading } of visible.declared) {
    if (
      home === text
        ? heading.name.start === start
        : isInLibrary(home) && heading.name.name.startsWith(INTERNAL)
    )
      continue;
    offer(heading.name.name, isInLibrary(home) ? 3 : 1, {
      kind: KINDS[heading.kind],
      detail: heading.text.replace(/\s+/g, " "),
      ...(heading.comment !== "" && { documentation: heading.comment }),
    });
  }
  for (const { name, type } of visible.locals) {
    const detail = typeof type === "object" ? text.slice(type) : type;
    offer(name.name, 0, { kind: CompletionItemKind.Variable, ...(detail && { detail }) });
  }
  // What does not parse has no binders to go by, so any other word in it may be one.
  for (const token of item?.kind === "broken" ? tokensOf(text, item) : []) {
    if (token.kind === "name" && token.end < start && token.text !== "_" && !items.has(token.text))
      offer(token.text, 0, { kind: CompletionItemKind.Variable });
  }
  return [...items.values()];
}
