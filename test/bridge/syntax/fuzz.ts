// Damages real source, token by token and character by character. As a script: `tsx FILE [CASES] [SEED]`.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { filesAt } from "../../../bridge/host/folders.ts";
import { tokenize } from "../../../bridge/syntax/lexer.ts";
import { parseFile } from "../../../bridge/syntax/parser.ts";
import { Source } from "../../../bridge/syntax/source.ts";

const FILES = filesAt(fileURLToPath(new URL("../../../examples", import.meta.url)), ".ert").map((file) =>
  readFileSync(file, "utf8"),
);
const WORDS = [
  ...new Set(FILES.flatMap((text) => tokenize(text).map((token) => token.text))),
  "/-",
  "-/",
  "--",
  '"',
  "@",
  "@[",
  "@[opaque]",
  "@[smt f x, g y]",
  "\ud800",
  "\0",
  "\r",
  ...". .1 .size [0] ∈ ∉ \\in ^".split(" "),
  ...["'", "'a'", "'\\''", '""', '"a\\n"', '"\\u{110000}"', '"\\q"', "\\u"],
  "{x := 1}",
  "{r with a.b := 1}",
  "∀ x ∈ l,",
  ..."elif assert break continue old.x".split(" "),
  "[A: Eq]",
  "[K V: Ord]",
  "alias",
  "rec",
];

export function random(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** The declarations of a file up to a damaged one, and that one. */
export function damaged(below) {
  const pieces = FILES[below(FILES.length)].split(/^(?=@\[|def|theorem|data|type|prop)/m);
  const position = below(pieces.length);
  let text = pieces[position];
  for (let count = 1 + below(2); count > 0; count--) {
    const tokens = tokenize(text);
    const { start, end } = (below(8) > 0 && tokens[below(tokens.length)]) || {
      start: below(text.length),
      end: below(text.length),
    };
    const own = tokens[below(tokens.length)]?.text ?? "";
    const word = ["", own, own, WORDS[below(WORDS.length)], String.fromCodePoint(below(0x3000))][below(5)];
    // A dot or a bracket means something else when it touches what is before it.
    text = `${text.slice(0, start).trimEnd()}${below(3) === 0 ? "" : " "}${word} ${text.slice(below(4) === 0 ? start : end)}`;
  }
  return { before: pieces.slice(0, position).join(""), text };
}

/** How many cases parsed, and how many did not. Throws on anything else. */
export function fuzz(cases, seed) {
  const below = random(seed);
  const counts = { parsed: 0, broken: 0 };
  for (let index = 0; index < cases; index++) {
    const source = new Source(damaged(below).text);
    const failures = parseFile(source.text).flatMap((item) => item.failure ?? []);
    for (const { cause, span, message } of failures) {
      const isPlaced = span.start >= 0 && span.end <= source.text.length && source.place(span).column >= 1;
      if (cause !== "syntax" || !isPlaced || message === "")
        throw new Error(`case ${index}: ${JSON.stringify(source.text)}`);
    }
    counts[failures.length === 0 ? "parsed" : "broken"]++;
  }
  return counts;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(
    fuzz(Number(process.argv[2] ?? 1_000_000), Number(process.argv[3] ?? 1)),
    `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
  );
}
