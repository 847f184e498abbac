// Breaks text over lines. A group stays on one line if it fits, and otherwise has a line for each part.

const WIDTH = 100;
/** Nesting past this is not indented further, so the output stays linear in its depth. */
const MOST_INDENT = 60;

interface Group {
  readonly parts: readonly Layout[];
  /** Of each part but the first. */
  readonly indent: number;
  readonly open: string;
  readonly close: string;
  /** On one line. */
  readonly length: number;
}

export type Layout = string | Group;

/** Parts with a space or a new line between them. */
export function group(parts: readonly Layout[], indent = 2): Layout {
  const length = parts.reduce((sum, part) => sum + part.length, parts.length - 1);
  return { parts, indent, open: "", close: "", length };
}

export function enclosed(open: string, inner: Layout, close: string): Layout {
  if (typeof inner === "string") return open + inner + close;
  const length = open.length + inner.length + close.length;
  return { ...inner, open: open + inner.open, close: inner.close + close, length };
}

export function render(layout: Layout): string {
  const pieces: string[] = [];
  let column = 0;
  const emit = (text: string): void => {
    pieces.push(text);
    column += text.length;
  };
  // `trailing` is the length of the text that must follow on the same line.
  const write = (part: Layout, trailing: number): void => {
    if (typeof part === "string") {
      emit(part);
      return;
    }
    const fits = column + part.length + trailing <= WIDTH;
    const margin = Math.min(column + Math.max(part.indent, part.open.length), MOST_INDENT);
    emit(part.open);
    for (const [position, inner] of part.parts.entries()) {
      if (position > 0) {
        emit(fits ? " " : `\n${" ".repeat(margin)}`);
        if (!fits) column = margin;
      }
      write(inner, position === part.parts.length - 1 ? trailing + part.close.length : 0);
    }
    emit(part.close);
  };
  write(layout, 0);
  return pieces.join("");
}
