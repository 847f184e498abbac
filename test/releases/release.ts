// The samples of a release, in a scratch project that depends on some build of ert-auto.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import * as assert from "uvu/assert";
import { commandIn, ROOT } from "../cli/command.ts";
import { folderWith } from "../prove.ts";

export const VERSIONS = readdirSync(import.meta.dirname, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

export const certificateOf = (source) => source.replace(/\.\w+$/, ".ertc");

/** The names that a source can take from the library of a build. */
export function libraryNames(build) {
  const { names, constructors } = JSON.parse(readFileSync(join(build, "dist/library.json"), "utf8"));
  return [...names.filter((name) => !name.includes("#")), ...constructors.map(([name]) => name)];
}

export class Release {
  constructor(version, build = ROOT) {
    this.folder = join(import.meta.dirname, version);
    const files = readdirSync(this.folder, { recursive: true }).sort();
    this.sources = files.filter((file) => /\.(ert|smt2|p|tptp)$/.test(file));
    this.callers = readdirSync(join(this.folder, "callers"))
      .filter((file) => file.endsWith(".ts"))
      .map((file) => file.slice(0, -3));

    this.cwd = folderWith({ "package.json": '{"type":"module"}' });
    cpSync(this.folder, this.cwd, { recursive: true, filter: (path) => !path.endsWith(".ert-cache") });
    mkdirSync(join(this.cwd, "node_modules"));
    symlinkSync(build, join(this.cwd, "node_modules/ert-auto"));
    symlinkSync(join(ROOT, "node_modules/@types"), join(this.cwd, "node_modules/@types"));
    this.ert = commandIn(this.cwd, build);
  }

  /** The names that a command reports on, all of which must be proved. */
  accepted(...words) {
    const { status, stderr, lines } = this.ert(...words, "--json");
    const failures = lines.filter((line) => line.status !== "proved");
    assert.equal(failures, []);
    assert.is(status, 0, stderr);
    return lines.map(({ file, name }) => `${file} ${name}`);
  }

  prove() {
    return this.accepted("prove", ...this.sources, "--prover", "z3", "--timeout", "120");
  }

  /**
   * The certificates that `prove` wrote, as a line of JSON with their names and lengths, and then their bytes.
   * They are compressed as one because each holds its own copy of what it uses of the library.
   */
  pack() {
    const files = this.sources.map(certificateOf);
    const contents = files.map((file) => readFileSync(join(this.cwd, file)));
    const index = JSON.stringify(files.map((file, position) => [file, contents[position].length]));
    const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
    return brotliCompressSync(Buffer.concat([Buffer.from(`${index}\n`), ...contents]), { params });
  }

  /** Puts the stored certificates beside their sources, over any that `prove` wrote. */
  unpack() {
    const bytes = brotliDecompressSync(readFileSync(join(this.folder, "certificates.br")));
    let start = bytes.indexOf("\n") + 1;
    for (const [file, length] of JSON.parse(bytes.subarray(0, start))) {
      writeFileSync(join(this.cwd, file), bytes.subarray(start, start + length));
      start += length;
    }
  }

  /** Compiles a caller, with the module of the source of its name if there is one, and gives what it prints. */
  call(name) {
    const succeed = ({ status, stdout, stderr }) => {
      assert.is(status, 0, stdout + stderr);
      return stdout;
    };
    const options = { cwd: this.cwd, encoding: "utf8" };
    if (existsSync(join(this.cwd, `${name}.ert`)))
      succeed(this.ert("extract", `${name}.ert`, "--out", `${name}.ts`, "--timeout", "120"));
    const flags = "--strict --target es2022 --module nodenext --types node --rewriteRelativeImportExtensions";
    succeed(
      spawnSync(join(ROOT, "node_modules/.bin/tsc"), [...flags.split(" "), `callers/${name}.ts`], options),
    );
    return succeed(spawnSync(process.execPath, [`callers/${name}.js`], options));
  }
}
