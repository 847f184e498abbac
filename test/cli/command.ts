// The built command, in a process of its own.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function commandIn(cwd, root = ROOT) {
  return (...values) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [`${root}/dist/cli/main.js`, ...values], {
      cwd,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    const lines = values.includes("--json")
      ? stdout
          .split("\n")
          .filter(Boolean)
          .map((line) => JSON.parse(line))
      : [];
    return { status, stdout, stderr, lines };
  };
}
