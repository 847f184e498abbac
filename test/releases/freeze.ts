// `tsx test/releases/freeze.ts BUILD` records what a built release makes of the samples in the folder of its version.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { libraryNames, Release } from "./release.ts";

const build = resolve(process.argv[2] ?? ".");
const release = new Release(JSON.parse(readFileSync(join(build, "package.json"), "utf8")).version, build);
const store = (file, contents) => writeFileSync(join(release.folder, file), contents);

store("declarations.txt", `${release.prove().sort().join("\n")}\n`);
store("names.txt", `${libraryNames(build).join("\n")}\n`);
store("certificates.br", release.pack());
for (const name of release.callers) store(`callers/${name}.txt`, release.call(name));
