// The code that each claim rests on, read from the imports of what is installed.

import { RULES } from "../../kernel/rules.ts";
import { readBytes } from "../host/files.ts";
import { filesAt } from "../host/folders.ts";
import { sha256 } from "../host/hashing.ts";
import { dirname, join, kindAt, relative, sep } from "../host/paths.ts";
import { LIBRARY_CERTIFICATE, LIBRARY_INDEX } from "../project/library/installed.ts";

export interface TrustedFile {
  /** From the root of the package. */
  readonly path: string;
  /** Nothing for the library's certificate, which is not text. */
  readonly lines: number | undefined;
  readonly sha256: string;
}

export interface Claim {
  readonly claim: string;
  /** Besides those of the claims before it. */
  readonly files: readonly TrustedFile[];
  readonly packages: readonly string[];
}

export interface Trust {
  readonly claims: readonly Claim[];
  readonly rules: readonly {
    readonly rule: string;
    readonly tag: string;
    readonly path: string;
    readonly line: number;
  }[];
}

const BUILT = dirname(LIBRARY_CERTIFICATE);
const ROOT = dirname(BUILT);
const IMPORT = /^(?:import|export)\s(?:[^;"]*?\sfrom\s)?"([^"]+)";/gm;

/** Each claim, with the files that the code for it starts from. */
const CLAIMS: readonly (readonly [claim: string, entries: readonly string[]])[] = [
  ["the certificate is valid", ["kernel/index.js"]],
  [
    "it says what my source says",
    [
      "bridge/project/checking/correspondence.js",
      relative(BUILT, LIBRARY_CERTIFICATE),
      relative(BUILT, LIBRARY_INDEX),
    ],
  ],
  ["the extracted program behaves so", ["bridge/extract/module.js", "bridge/proof/recursion/fuel.js"]],
];

function textOf(path: string): string {
  return new TextDecoder().decode(readBytes(path));
}

function shown(path: string): string {
  return relative(ROOT, path).replaceAll(sep, "/");
}

export function trustedCode(): Trust {
  const seen = new Set<string>();
  const claims = CLAIMS.map(([claim, entries]): Claim => {
    const [files, packages] = [[] as TrustedFile[], [] as string[]];
    const visit = (path: string): void => {
      if (seen.has(path)) return;
      seen.add(path);
      const text = path === LIBRARY_CERTIFICATE ? undefined : textOf(path);
      const lines = text?.trimEnd().split("\n").length;
      files.push({ path: shown(path), lines, sha256: sha256(readBytes(path)) });
      for (const [, target = ""] of text?.matchAll(IMPORT) ?? []) {
        if (target.startsWith(".")) visit(join(dirname(path), target));
        else if (!seen.has(target)) packages.push(target);
        seen.add(target);
      }
    };
    for (const entry of entries) visit(join(BUILT, entry));
    files.sort((one, other) => (one.path < other.path ? -1 : 1));
    return { claim, files, packages: packages.sort() };
  });
  return { claims, rules: placesOfRules() };
}

/** In the TypeScript source if that is installed. A rule is a function of its own, or a line of the table. */
function placesOfRules(): Trust["rules"] {
  const paths = kindAt(join(ROOT, "kernel"))
    ? filesAt(join(ROOT, "kernel"), ".ts")
    : filesAt(join(BUILT, "kernel"), ".js");
  const lines = paths.flatMap((path) =>
    textOf(path)
      .split("\n")
      .map((text, index) => ({ path: shown(path), line: index + 1, text })),
  );
  return Object.entries(RULES).map(([tag, [rule, check]]) => {
    const name = /^function (\w+)/.exec(`${check}`)?.[1] ?? /=> (\w+)\(step/.exec(`${check}`)?.[1];
    const pattern = new RegExp(
      name === undefined || name === "constant" ? `^\\s+${tag}: \\["` : `^(?:export )?function ${name}\\(`,
    );
    const place = lines.find(({ text }) => pattern.test(text));
    if (place === undefined) throw new Error(`the rule ${rule} is not in the kernel's source`);
    return { rule, tag, path: place.path, line: place.line };
  });
}
