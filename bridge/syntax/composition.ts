// Composes accents, so that two names that look the same are the same. A literal keeps the code units that were written.

import { tokenize } from "./lexer.ts";

export function composed(text: string): string {
  if (text.normalize("NFC") === text) return text;
  const pieces: string[] = [];
  let from = 0;
  // A lone `\r` ends a line too, and this keeps the offsets.
  for (const { kind, start, end } of tokenize(text.replaceAll("\r", "\n"))) {
    if (kind !== "literal") continue;
    pieces.push(text.slice(from, start).normalize("NFC"), text.slice(start, end));
    from = end;
  }
  return pieces.join("") + text.slice(from).normalize("NFC");
}
