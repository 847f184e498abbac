// The entry point `ert-auto/kernel` in a real browser: `chromium` on PATH, or what $CHROMIUM names.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "../../cli/command.ts";
import { needing } from "../../programs.ts";
import { folderWith, proveText } from "../../prove.ts";

const ENTRY = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).exports["./kernel"].default.slice(
  1,
);
// biome-ignore format: a table
const FLAGS = [
  "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
  "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

const pageFor = (certificate) => `<!doctype html><meta charset="utf-8"><script type="module">
  import { check } from "${ENTRY}";
  const bytes = new Uint8Array([${certificate}]);
  const damaged = bytes.with(-5, bytes.at(-5) ^ 1);
  const [whole, broken] = [check(bytes), check(damaged)];
  document.body.textContent = JSON.stringify([whole.ok, whole.declarations.at(-1), broken.ok, broken.rule]);
</script><body></body>`;

const CHROMIUM = process.env.CHROMIUM ?? "chromium";

needing(CHROMIUM)(
  "Chromium accepts a certificate and rejects a damaged one, with only the kernel's files",
  async () => {
    const { workspace } = await proveText(
      "theorem halves (x: Nat) (h: x % 2 = 0) : x / 2 + x / 2 = x := smt",
    );
    const server = createServer(({ url }, response) => {
      if (url === "/")
        response.setHeader("content-type", "text/html").end(pageFor(workspace.ledger.certificate("")));
      else if (url === ENTRY || /^\/dist\/kernel\/\w+\.js$/.test(url))
        response.setHeader("content-type", "text/javascript").end(readFileSync(join(ROOT, url)));
      else response.writeHead(404).end();
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    try {
      const address = `http://127.0.0.1:${server.address().port}/`;
      const words = [...FLAGS, `--user-data-dir=${folderWith()}`, "--dump-dom", address];
      const { stdout } = await promisify(execFile)(CHROMIUM, words, {
        maxBuffer: 1 << 26,
        timeout: 120_000,
      });
      const expected = [true, { module: "", name: "halves", kind: "theorem" }, false, "Format"];
      assert.is(/<body>(.*)<\/body>/s.exec(stdout)?.[1], JSON.stringify(expected));
    } finally {
      server.close();
    }
  },
);

test.run();
