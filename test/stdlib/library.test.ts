// The built library is a valid certificate, and its reference page is current.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { LIBRARY_CERTIFICATE } from "../../bridge/project/library/installed.ts";
import { checkCertificate } from "../../kernel/index.ts";
import { stdlib } from "../prove.ts";
import { PAGE, reference } from "./reference.ts";

test("the kernel accepts all of it", () => {
  assert.equal(
    [...checkCertificate(readFileSync(LIBRARY_CERTIFICATE))].map(({ name }) => name),
    stdlib.index.names,
  );
});

test("every recursive function has its equation", () => {
  const recursive = stdlib.index.names.filter((name) => name.endsWith("#fuelled"));
  assert.ok(recursive.includes("length#fuelled"));
  assert.equal(
    recursive.filter((name) => !stdlib.index.names.includes(name.replace("#fuelled", "#equation"))),
    [],
  );
});

test("docs/library.md is what `npm run docs` writes", () =>
  assert.fixture(readFileSync(PAGE, "utf8"), reference()));

test.run();
