// What was written for a release, and what that release wrote, still works.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../cli/command.ts";
import { certificateOf, libraryNames, Release, VERSIONS } from "./release.ts";

for (const version of VERSIONS) {
  const release = new Release(version);
  const stored = (file) => readFileSync(join(release.folder, file), "utf8").trim().split(/\r?\n/);
  const declarations = stored("declarations.txt");
  const namesIn = (lines) => lines.map((line) => line.split(" ")[1]).sort();
  const declaredIn = (sources) =>
    namesIn(declarations.filter((line) => sources.includes(line.split(" ")[0])));

  test(`${version}: the library has every name`, () => {
    const present = new Set(libraryNames(ROOT));
    const lost = stored("names.txt").filter((name) => !present.has(name));
    assert.equal(lost, []);
  });

  test(`${version}: the sources are proved`, () => {
    assert.equal(release.prove().sort(), declarations);
  });

  test(`${version}: the certificates are valid`, () => {
    release.unpack();
    const checked = release.accepted("check", ...release.sources.map(certificateOf));
    assert.equal(namesIn(checked), declaredIn(release.sources));
  });

  for (const file of release.sources) {
    for (const source of new Set([file, file.replace(".explained", "")])) {
      test(`${version}: ${certificateOf(file)} proves what ${source} states`, () => {
        release.unpack();
        const checked = release.accepted("check", certificateOf(file), "--source", source);
        assert.equal(namesIn(checked), declaredIn([source]));
      });
    }
  }

  for (const name of release.callers) {
    test(`${version}: callers/${name}.ts prints what it did`, () => {
      release.unpack();
      assert.equal(release.call(name).trim().split("\n"), stored(`callers/${name}.txt`));
    });
  }
}

test.run();
