// Tells whether a path still leads to what was read there.

import { statSync } from "node:fs";
import { realPathOf } from "./paths.ts";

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
