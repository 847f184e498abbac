// Writes `dist/cli/prover.js`, the thread of `prove` in one file. The kernel stays in its own files, which `audit`
// lists, and the commands that rest on more than the kernel do not use this one.

import { relative, sep } from "node:path";
import { bundle } from "./bundle.js";

const options = {
  entryPoints: ["dist/cli/tasks.js"],
  outfile: "dist/cli/prover.js",
  external: ["./dist/kernel/*"],
};
await bundle({ ...options, minifyWhitespace: true }, (path) => {
  const place = `./${relative("dist/cli", path).replaceAll(sep, "/")}`;
  return `new URL(${JSON.stringify(place)}, import.meta.url).href`;
});
