// Characters that make a file look like another than the one that is read.

import type { Warning } from "./source.ts";

const INVISIBLE = String.raw`\p{Default_Ignorable_Code_Point}`;
/** Some programs start a new line at these, and others show nothing. */
const BREAKS = String.raw`\v\f\u0085\u2028\u2029`;

type Rule = readonly [pattern: RegExp, effect: string];

const EVERYWHERE: readonly Rule[] = [
  [/[\u202A-\u202E\u2066-\u2069]/u, "changes the direction of the text after it"],
  [new RegExp(String.raw`(?![\t\n\r${BREAKS}])\p{Cc}`, "u"), "can make a terminal hide text"],
];
const RULES: Readonly<Record<"line" | "block" | "space" | "token", readonly Rule[]>> = {
  line: [
    [
      new RegExp(String.raw`[${BREAKS}](?=\s*\S)`, "u"),
      "ends this comment in some editors, and not in others",
    ],
  ],
  block: [
    [
      new RegExp(
        `(?<=-)${INVISIBLE}(?=${INVISIBLE}*/)|(?<=/)${INVISIBLE}(?=${INVISIBLE}*-)|[‐‑−](?=[/∕])|(?<=-)∕`,
        "u",
      ),
      "makes this look like the start or the end of a comment",
    ],
  ],
  space: [
    [
      new RegExp(String.raw`^[${BREAKS}\uFEFF]+$`, "u"),
      "is invisible, and is all that keeps two tokens apart",
    ],
  ],
  token: [[new RegExp(`[${INVISIBLE}${BREAKS}]`, "u"), "is invisible"]],
};

/** The invisible parts of an emoji, which change the picture that is shown. */
const IN_EMOJI =
  /(?<=\p{ExtPict})\uFE0F|\uFE0F(?=\u20E3)|(?<=\p{ExtPict}[\uFE0F\p{EMod}]?)\u200D(?=\p{ExtPict})/gu;

export function numberOf(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** What could hide text in a token, a comment or a run of spaces. It is an error. */
export function concealment(
  text: string,
  start: number,
  end: number,
  isLiteral = false,
): Warning | undefined {
  const piece = isLiteral ? text.slice(start, end).replace(IN_EMOJI, " ") : text.slice(start, end);
  if (!/[^\n -~]/.test(piece)) return undefined;
  const kind = piece.startsWith("--")
    ? "line"
    : piece.startsWith("/-")
      ? "block"
      : piece.trim()
        ? "token"
        : "space";
  if (kind === "space" && (start === 0 || end === text.length)) return undefined;
  for (const [pattern, effect] of [...EVERYWHERE, ...RULES[kind]]) {
    const found = pattern.exec(piece);
    if (found === null) continue;
    const span = { start: start + found.index, end: start + found.index + found[0].length };
    const number = numberOf(found[0]);
    const advice = isLiteral ? `write it as \`\\u{${number.slice(2)}}\`` : "remove it";
    return { span, message: `the character ${number} ${effect}; ${advice}` };
  }
  return undefined;
}
