// Compares paths, and tells whether one still leads to what was read there.

import { realpathSync, statSync } from "node:fs";
import paths, { basename, dirname, join, type PlatformPath, resolve } from "node:path";

/** The same for every path to a file, before it is first saved and after. Only the system knows which case a name or a drive really has. */
export function realPathOf(path: string): string {
  const whole = resolve(path);
  try {
    return realpathSync.native(whole);
  } catch {
    return dirname(whole) === whole ? whole : join(realPathOf(dirname(whole)), basename(whole));
  }
}

/** The names that lead from a folder down to a path. Nothing if it is not below. On Windows, case and the kind of slash do not count. */
export function stepsBelow(folder: string, path: string, system: PlatformPath = paths): string[] | undefined {
  const route = system.relative(folder, path);
  const steps = route.split(system.sep);
  return route === "" || steps[0] === ".." || system.isAbsolute(route) ? undefined : steps;
}

/** What a path led to at some time. A link anywhere in it may be pointed elsewhere, though no file changes. */
export interface Snapshot {
  readonly path: string;
  readonly realPath: string;
  /** Differs once the file has been written, replaced, made or removed. */
  readonly version: string;
}

export function snapshotOf(path: string): Snapshot {
  const realPath = realPathOf(path);
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return { path, realPath, version: `${ino} ${size} ${mtimeNs} ${ctimeNs}` };
  } catch {
    return { path, realPath, version: "" };
  }
}

export function isOutdated({ path, realPath, version }: Snapshot): boolean {
  const now = snapshotOf(path);
  return now.realPath !== realPath || now.version !== version;
}
