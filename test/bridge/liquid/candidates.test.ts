// Which instances of qualifiers a site gets, and that the text of each elaborates to the very same term.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sorted } from "../../../bridge/elaborate/elaborator.ts";
import { provingElaborator } from "../../../bridge/elaborate/proofs/proving.ts";
import { predicateOf } from "../../../bridge/elaborate/proofs/templates.ts";
import { naming } from "../../../bridge/elaborate/scope.ts";
import { constraintsOf } from "../../../bridge/liquid/constraints.ts";
import { candidatesFor } from "../../../bridge/liquid/inference.ts";
import { textOf } from "../../../bridge/liquid/text.ts";
import { FileEnvironment } from "../../../bridge/project/source/environment.ts";
import { parseFile } from "../../../bridge/syntax/parser.ts";
import { same } from "../../../bridge/term/compare.ts";
import { settle } from "../../../bridge/term/substitute.ts";
import { proveText } from "../../prove.ts";

const PRELUDE = `def twice (n: Nat) : Nat := n + n
def reverse (n: Nat) : Nat := n
def Positive.is (n: Nat) : Bool := 0 < n
def four : Nat := twice 2`;

// biome-ignore format: a table
for (const [source, present, absent] of [
  // Type arguments are matched anew.
  ["def t [A] (l: List A) (m: List Nat) (h: m ≠ []) (g: length (m ++ m) ≤ 3) : {r: List A | _} := l", ["r = []", "length (r ++ r) ≤ 3"], []],
  ["def t (o: Option Nat) (p: Option Int) (x: Nat) (y: Int) (h: o = some x) (g: p = some y) : {r: Option Int | _} := none", ["r = some y"], ["r = some x"]],
  // Refined values are unpacked, but nothing is packed, which would need a proof.
  ["def t (n: Nat) (i: {i: Nat | i < n}) (h: twice n ≤ 9) : {r: Nat | _} := n", ["r ≤ i", "twice r ≤ 9"], []],
  ["def t (n: Nat) (i: {i: Nat | i < n}) (a: {i: Nat | i < n} → Nat) (h: a i ≤ n) : {r: Nat | _} := n", ["a i ≤ r"], ["a r ≤ n"]],
  ["def t (o: Option Nat) (x: Nat) (h: o = some x) : {r: Option {n: Nat | n > 0} | _} := none", ["r = some x"], []],
  ["def t (l m: List Nat) (h: l = m) : {r: List {n: Nat | n > 0} | _} := []", ["r = m", "l = r", "length r ≤ length l"], []],
  // The library's names are reached past those that hide them, and the user's are not.
  ["def t (l m: List Nat) (h: Std.reverse l = m) : {r: List Nat | _} := l", ["Std.reverse r = m"], ["reverse r = m"]],
  ["def t (min x: Int) (h: Int.min x min = 3) : {r: Int | _} := x", ["Std.Int.min r min ≤ 3"], []],
  ["def t (toInt: Nat) : {r: Int | _} := 0", ["r ≤ Std.toInt toInt"], []],
  ["def t (n: Nat) (h: twice n ≤ 9) (twice: Nat → Nat) : {r: Nat | _} := n", ["r ≤ n"], ["twice r ≤ 9"]],
  ["def t (n: Nat) (h: Positive.is n) (g: n ≤ four) : {r: Nat | _} := n", ["Positive.is r", "r ≤ four"], []],
]) {
  test(source, async () => {
    const { workspace, namespace } = await proveText(PRELUDE);
    const file = { workspace, namespace, file: "test.ert", module: "", names: new Set() };
    const environment = new FileEnvironment(file, "t", () => undefined);
    const constraints = constraintsOf(environment, parseFile(source)[0]);
    const [[site, candidates]] = candidatesFor(constraints, environment, []);
    const names = site.symbol.parameters.map((each, position) => naming(site.names[position], each, each.type));
    const texts = candidates.map((candidate) => {
      const text = textOf(site, environment, [candidate]);
      const elaborator = provingElaborator(environment, {});
      const read = elaborator.scope.within({ names }, () => sorted(elaborator, predicateOf(text, site.span), "proposition"));
      assert.ok(elaborator.output.isEmpty && same(settle(read), candidate), text);
      return text;
    });
    assert.equal(present.filter((text) => !texts.includes(text)), []);
    assert.equal(absent.filter((text) => texts.includes(text)), []);
  });
}

test.run();
