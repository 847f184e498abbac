// A project that depends on this checkout, made without npm.
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../cli/command.ts";
import { folderWith } from "../prove.ts";

const LINKS = {
  "ert-auto": ".",
  "@types": "node_modules/@types",
  ".bin/ert-auto": "dist/cli/main.js",
  ".bin/tsc": "node_modules/.bin/tsc",
  ".bin/tsx": "node_modules/.bin/tsx",
};

export function consumerWith(files = {}) {
  const folder = folderWith({ "package.json": '{"type":"module"}', ...files });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  for (const [link, target] of Object.entries(LINKS))
    symlinkSync(join(ROOT, target), join(folder, "node_modules", link));
  cpSync(join(ROOT, "examples"), join(folder, "examples"), {
    recursive: true,
    filter: (path) => !/\.ertc$|\.ert-cache/.test(path),
  });
  return folder;
}
