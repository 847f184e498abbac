// What is under a folder.

import { readdirSync, statSync } from "node:fs";
import paths, { join, type PlatformPath } from "node:path";
import { attempt, FileError, hasExtension } from "./files.ts";

/** A file itself, or those with an extension under a folder, in order. Hidden folders and packages are left out. */
export function filesAt(path: string, ...extensions: readonly string[]): string[] {
  const under = (folder: string): string[] =>
    attempt("read", folder, () => readdirSync(folder, { withFileTypes: true }))
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .flatMap((entry) => {
        const inner = join(folder, entry.name);
        if (entry.isDirectory()) return under(inner);
        return extensions.some((each) => hasExtension(entry.name, each)) ? inner : [];
      });
  if (!attempt("read", path, () => statSync(path)).isDirectory()) return [path];
  const found = under(path);
  const kinds = extensions.join(", ").replace(/, (?=[^,]*$)/, " or ");
  if (found.length === 0) throw new FileError(`there is no ${kinds} file in ${path}`);
  return found;
}

/** The names that lead from a folder down to a path. Nothing if it is not below. On Windows, case and the kind of slash do not count. */
export function stepsBelow(folder: string, path: string, system: PlatformPath = paths): string[] | undefined {
  const route = system.relative(folder, path);
  const steps = route.split(system.sep);
  return route === "" || steps[0] === ".." || system.isAbsolute(route) ? undefined : steps;
}
