// Holes that would take an hour: they hold nothing up, and they end when they are edited or the server does.
import { chmodSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CancellationTokenSource } from "vscode-languageserver/node.js";
import { folderWith } from "../../prove.ts";
import { startEditor } from "./client.ts";

// It shows itself only once it has its problem, by when the server has been told of it.
const folder = folderWith({
  eprover:
    '#!/bin/sh\n/bin/cat >/dev/null\necho $$ > "$0.new"\n/bin/mv "$0.new" "$0.pid"\nexec /bin/sleep 600\n',
});
const RECORD = join(folder, "eprover.pid");
chmodSync(join(folder, "eprover"), 0o755);
const start = () => startEditor({ options: { timeout: 3600 }, env: { ...process.env, PATH: folder } });

const URI = "untitled:slow";
const FIRST_ORDER =
  "theorem slow [A] (p: A → Bool) (f: A → A) (h: ∀ x: A, p x ⇒ p (f x)) (a: A) (g: p a) : p (f (f a)) := atp";

/** Fourteen distinct numbers below thirteen. */
function pigeons() {
  const names = Array.from({ length: 14 }, (_, index) => `x${index}`);
  const apart = names.flatMap((one, index) => names.slice(0, index).map((other) => `${one} ≠ ${other}`));
  return `theorem slow (${names.join(" ")}: Nat) : ¬(${[...names.map((each) => `${each} < 13`), ...apart].join(" ∧ ")}) := smt`;
}

async function runningProver() {
  while (!existsSync(RECORD)) await sleep(10);
  const pid = Number(readFileSync(RECORD, "utf8"));
  rmSync(RECORD);
  return pid;
}

/** A process that nobody has reaped yet has ended too. */
async function ended(pid) {
  const isAlive = () => {
    try {
      return (
        process.kill(pid, 0) &&
        !(existsSync("/proc") && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
      );
    } catch {
      return false;
    }
  };
  while (isAlive()) await sleep(10);
}

test("a slow hole holds up neither hovers nor later declarations, and is not shown as proved", async () => {
  const editor = await start();
  const rest = "\ntheorem user : 1 = 1 := have h := slow in β\ntheorem wrong (n: Nat) : n < 3 := smt";
  await editor.check(URI, "theorem kept (n: Nat) : n ≤ n + 2 := smt\n");
  const refuted = editor.nextDiagnostics(URI, (all) => all.some(({ code }) => code === "refuted"));
  editor.type(URI, `theorem kept (n: Nat) : n ≤ n + 2 := smt\n${pigeons()}${rest}`);
  assert.match(await editor.hover(URI, ") := ▸smt"), "⊢ ¬(x0 < 13");
  const { diagnostics } = await refuted;
  const pending = diagnostics.filter(({ code }) => code === "pending").map(({ range }) => range);
  assert.equal(pending, [editor.rangeOf(URI, "slow"), editor.rangeOf(URI, "user")]);
  assert.match(await editor.hover(URI, "3 := ▸smt"), "⊢ n < 3");
  const { statuses, judged } = await editor.edit(URI, pigeons(), "theorem slow (y: Nat) : y < y + 7 := smt");
  assert.equal(statuses, { kept: "proved", slow: "proved", user: "proved", wrong: "refuted" });
  assert.equal(judged, ["slow", "user"]);

  editor.type(URI, FIRST_ORDER);
  const edited = await runningProver();
  assert.equal((await editor.check(URI, "def one : Nat := 1")).statuses, { one: "proved" });
  await ended(edited);

  // It is false only where A has no end, so `smt` can neither prove nor refute it, and `atp` gets its turn.
  const hole =
    "theorem open [A] (r: A → A → Bool) (a: A) (h: ∀ x: A, ∃ y: A, r x y) : ∃ y: A, ∀ x: A, r x y := ?goal";
  await editor.check(URI, hole);
  const source = new CancellationTokenSource();
  const actions = editor.actions(URI, "?goal", source.token);
  const cancelled = await runningProver();
  source.cancel();
  assert.equal(await actions, []);
  await ended(cancelled);

  editor.type(URI, FIRST_ORDER);
  const last = await runningProver();
  assert.is(await editor.quit(), 0);
  await ended(last);
});

for (const [how, end] of [
  ["its input is closed", ({ child }) => child.stdin.end()],
  ["it is told to terminate", ({ child }) => child.kill("SIGTERM")],
]) {
  test(`the server and its prover end when ${how}`, async () => {
    const editor = await start();
    editor.type(URI, FIRST_ORDER);
    const prover = await runningProver();
    end(editor);
    await editor.exited;
    await ended(prover);
    assert.is(editor.errors(), "");
    editor.connection.dispose();
  });
}

test.run();
