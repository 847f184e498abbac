// `auto` through the command line: `--suggest`, `explain`, and the cache.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandIn } from "../../../cli/command.ts";
import { folderWith } from "../../../prove.ts";

const DEFINITION = `def flip [A] (l: List A) : List A := match l with | [] => [] | a :: rest => flip rest ++ [a] end\n`;
const SOURCE = `${DEFINITION}theorem twice [A] (l: List A) : flip (flip l) = l := auto
theorem thrice (l: List Nat) : flip (flip (flip l)) = flip l := auto\n`;
const folder = folderWith({ "flip.ert": SOURCE });
const ert = commandIn(folder);
const certificate = (): Buffer => readFileSync(join(folder, "flip.ertc"));

test("--suggest gives proofs that can be pasted, and changes no certificate", () => {
  const plain = ert("prove", "flip.ert", "--json", "--timeout", "60");
  assert.equal([plain.status, plain.lines.some((line) => "suggestion" in line)], [0, false]);
  const before = certificate();
  const { lines } = ert("prove", "flip.ert", "--json", "--suggest", "--timeout", "60");
  assert.ok(certificate().equals(before));
  const [none, twice, thrice] = lines.map((line) => line.suggestion);
  assert.is(none, undefined);
  assert.match(twice, /^theorem twice_1 .*\ntheorem twice \[A\] .*match l with/s);
  assert.is(thrice, "theorem thrice (l: List Nat) : flip (flip (flip l)) = flip l := smt [twice]");
  writeFileSync(join(folder, "pasted.ert"), `${DEFINITION}${twice}\n${thrice}`);
  assert.not.match(twice, /auto|outline/);
  assert.is(ert("prove", "pasted.ert", "--timeout", "60").status, 0);
});

test("--suggest leaves out an outline whose lemma is false without a hypothesis of the theorem", () => {
  const source = `def g (n: Nat) : Nat := if n < 3 * 3 then n else 0
def each (l: List Nat) : List Nat := match l with | [] => [] | x :: rest => g x :: each rest end
def flip (l: List Nat) : List Nat := match l with | [] => [] | x :: rest => flip rest ++ [x] end
theorem total (l: List Nat) (h: ∀ x: Nat, g x = x) : sum (each (flip l)) = sum l := auto`;
  writeFileSync(join(folder, "assumed.ert"), source);
  const { status, lines } = ert("prove", "assumed.ert", "--json", "--suggest", "--timeout", "60");
  assert.equal([status, lines.flatMap((line) => line.suggestion ?? [])], [0, []]);
});

test("explain writes out an auto, with the theorems that it used", () => {
  const { status, stdout } = ert("explain", "flip.ert", "thrice", "--timeout", "60");
  assert.is(status, 0);
  assert.not.match(stdout, /\bauto\b/);
  writeFileSync(join(folder, "explained.ert"), stdout);
  assert.equal(
    ert("prove", "explained.ert", "--json").lines.map(({ name, status: verdict }) => `${name} ${verdict}`),
    ["flip proved", "twice proved", "thrice proved"],
  );
});

test.run();
