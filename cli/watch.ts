// `ert-auto prove --watch`: after each change, proves the files that are new, or that read what has changed.

import { resolve } from "node:path";
import { watch as watchPaths } from "chokidar";
import { formatOf } from "../bridge/host/files.ts";
import { stepsBelow } from "../bridge/host/folders.ts";
import { realPathOf } from "../bridge/host/paths.ts";
import { isOutdated, type Snapshot, snapshotOf } from "../bridge/host/snapshots.ts";
import { findSources, type ProveRequest, proveAll } from "./prove.ts";
import { Reporter } from "./reporter.ts";

/** An editor may save in several steps. */
const QUIET_MS = 80;
/** No event tells of a link on the way to a file that is pointed elsewhere. */
const POLLING_MS = 500;

/** It ends only by an interrupt, or if the paths name nothing at first. */
export async function watch(request: ProveRequest): Promise<number> {
  const reporter = new Reporter(request.json);
  /** For each file, those that it has read or tried to, itself among them, by their paths. */
  const reads = new Map<string, Map<string, Snapshot>>();
  const changed = new Set<string>();
  let wake = (): void => undefined;
  const roots = request.paths.map((path) => resolve(path));
  const realRoots = new Set(roots.map(realPathOf));
  const isHidden = (path: string): boolean =>
    [...roots, ...realRoots].some((root) =>
      stepsBelow(root, path)?.some((step) => /^\.|^node_modules$/.test(step)),
    );
  const isRead = (path: string): boolean => [...reads.values()].some((each) => each.has(resolve(path)));
  const isStale = (file: string): boolean => {
    const snapshots = reads.get(file)?.values();
    return (
      snapshots === undefined || [...snapshots].some((each) => changed.has(each.path) || isOutdated(each))
    );
  };
  const note = (file: string, read: string): void => {
    const [snapshots, path] = [reads.get(file), resolve(read)];
    if (!snapshots?.has(path)) snapshots?.set(path, snapshotOf(path));
  };
  /** Watches the new target of each root that has been pointed elsewhere. Whether there is one. */
  const followRoots = (): boolean => {
    const moved = roots.map(realPathOf).filter((root) => !realRoots.has(root));
    for (const root of moved) {
      realRoots.add(root);
      watcher.add(root);
    }
    return moved.length > 0;
  };
  const watcher = watchPaths(roots, {
    ignoreInitial: true,
    ignored: (path) => isHidden(path) && !isRead(path),
  });
  watcher.on("error", (error) =>
    reporter.complain(`cannot watch: ${error instanceof Error ? error.message : error}`),
  );
  watcher.on("all", (_, path) => {
    if (!isRead(path) && formatOf(path) === undefined) return;
    changed.add(resolve(path));
    wake();
  });
  await new Promise<void>((ready) => watcher.once("ready", () => ready()));
  for (let isFirst = true; ; isFirst = false) {
    const { files, status } = findSources(request.paths, reporter);
    if (isFirst && files.length === 0) {
      await watcher.close();
      return status;
    }
    const stale = files.filter(isStale);
    changed.clear();
    for (const file of [...reads.keys()]) if (!files.includes(file)) reads.delete(file);
    for (const file of stale) {
      reads.set(file, new Map());
      note(file, file);
    }
    if (stale.length > 0) {
      await proveAll(
        { ...request, fresh: request.fresh && isFirst },
        files,
        stale,
        reporter,
        (file, path) => {
          note(file, path);
          watcher.add(resolve(path));
        },
      );
      process.stderr.write("Watching for changes; Ctrl-C ends it.\n");
    }
    while (changed.size === 0 && !followRoots() && ![...reads.keys()].some(isStale))
      await new Promise<void>((woken) => {
        wake = woken;
        setTimeout(woken, POLLING_MS);
      });
    await new Promise((quiet) => setTimeout(quiet, QUIET_MS));
  }
}
