// `ert-auto prove --watch`: after each change, proves the files that are new, or that read what has changed.

import { resolve, sep } from "node:path";
import { watch as watchPaths } from "chokidar";
import { SOURCE_EXTENSIONS } from "../bridge/project/files.ts";
import { findSources, type ProveRequest, proveAll } from "./prove.ts";
import { Reporter } from "./reporter.ts";

/** An editor may save in several steps. */
const QUIET_MS = 80;

/** It ends only by an interrupt, or if the paths name nothing at first. */
export async function watch(request: ProveRequest): Promise<number> {
  const reporter = new Reporter(request.json);
  /** For each file, those that it has read or tried to, itself among them. */
  const reads = new Map<string, Set<string>>();
  const changed = new Set<string>();
  let wake = (): void => undefined;
  const roots = request.paths.map((path) => resolve(path));
  const isHidden = (path: string): boolean =>
    roots.some(
      (root) =>
        path.startsWith(root + sep) &&
        path
          .slice(root.length)
          .split(sep)
          .some((part) => /^\.|^node_modules$/.test(part)),
    );
  const isRead = (path: string): boolean => [...reads.values()].some((each) => each.has(path));
  const watcher = watchPaths(roots, {
    ignoreInitial: true,
    ignored: (path) => isHidden(path) && !isRead(path),
  });
  watcher.on("error", (error) =>
    reporter.complain(`cannot watch: ${error instanceof Error ? error.message : error}`),
  );
  watcher.on("all", (_, path) => {
    if (!isRead(resolve(path)) && !SOURCE_EXTENSIONS.some((extension) => path.endsWith(extension))) return;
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
    const stale = files.filter(
      (file) => [...(reads.get(file) ?? [])].some((each) => changed.has(each)) || !reads.has(file),
    );
    changed.clear();
    for (const file of [...reads.keys()]) if (!files.includes(file)) reads.delete(file);
    for (const file of stale) reads.set(file, new Set([resolve(file)]));
    if (stale.length > 0) {
      await proveAll(
        { ...request, fresh: request.fresh && isFirst },
        files,
        stale,
        reporter,
        (file, path) => {
          reads.get(file)?.add(resolve(path));
          watcher.add(resolve(path));
        },
      );
      process.stderr.write("Watching for changes; Ctrl-C ends it.\n");
    }
    if (changed.size === 0)
      await new Promise<void>((woken) => {
        wake = woken;
      });
    await new Promise((quiet) => setTimeout(quiet, QUIET_MS));
  }
}
