// Joins modules into one file, since Node takes longer to load hundreds of them than to prove a small theorem.

import { readFileSync } from "node:fs";
import { build } from "esbuild";

/** `addressOf` gives, for a module's path, the code that stands for its `import.meta.url`. Packages stay apart. */
export function bundle(options, addressOf) {
  const setup = (hooks) =>
    hooks.onLoad({ filter: /\.[jt]s$/ }, ({ path }) => {
      const address = addressOf(path);
      const folder = `process.getBuiltinModule("node:url").fileURLToPath(new URL(".", ${address})).slice(0, -1)`;
      const contents = readFileSync(path, "utf8")
        .replaceAll("import.meta.url", address)
        .replaceAll("import.meta.dirname", folder);
      return { contents, loader: path.endsWith(".ts") ? "ts" : "js" };
    });
  const common = { bundle: true, format: "esm", platform: "node", packages: "external", logLevel: "error" };
  return build({ ...common, ...options, plugins: [{ name: "addresses", setup }] });
}
