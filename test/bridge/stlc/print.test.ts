// The printer's names, line breaks and bounds.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { showErasure, showTerm, showType } from "../../../bridge/stlc/print.ts";
import { SUCC, ZERO } from "../../../bridge/stlc/terms.ts";
import { formed, NAT } from "../../../bridge/stlc/types.ts";
import { apply as call } from "../../../bridge/term/build.ts";
import { construct, NAT as ERT_NAT } from "../../../bridge/term/term.ts";
import { proveText, stdlib } from "../../prove.ts";
import { apply, lambda, letIn, pair, variable, x, y } from "./notation.ts";

const [other, nameless] = [variable("x"), variable("")];

const ROWS = [
  [lambda(x, lambda(other, pair(x, other))), "λ (x: Nat) (x_1: Nat), (x, x_1)"],
  [pair(lambda(other, other), x), "(λ x_1: Nat, x_1, x)"],
  [lambda(other, x), "λ x_1: Nat, x"],
  [lambda(x, pair(lambda(x, x), x)), "λ x: Nat, (λ x_1: Nat, x_1, x)"],
  [pair(lambda(x, x), lambda(other, other)), "(λ x: Nat, x, λ x: Nat, x)"],
  [lambda(nameless, ZERO), "λ _: Nat, 0"],
  [lambda(nameless, nameless), "λ x: Nat, x"],
  [apply(lambda(x, x), apply(SUCC, y)), "(λ x: Nat, x) (succ y)"],
  [apply(SUCC, letIn([x], ZERO, x)), "succ (let x = 0 in x)"],
];

for (const [term, text] of ROWS) test(text, () => assert.is(showTerm(term), text));

test("a long term is broken over lines", () => {
  const lines = showErasure(stdlib.global("Int.div")).split("\n");
  assert.ok(lines.length > 3 && lines.every(({ length }) => length <= 100));
});

test("a shared term or type is not expanded without bound", () => {
  let [term, type] = [x, NAT];
  for (let depth = 0; depth < 100; depth++) [term, type] = [pair(term, term), formed("product", type, type)];
  for (const text of [showTerm(term), showType(type)])
    assert.ok(text.includes("…") && text.length < 2_000_000);
});

test("abbreviations that double in size are shown within bounds", async () => {
  const doubling = Array.from({ length: 12 }, (_, n) => `type T${n + 1} (A: Type) := T${n} A × T${n} A`);
  const { workspace } = await proveText(
    `type T0 (A: Type) := A ${doubling.join(" ")} def f (t: T12 Nat) : T12 Nat := t`,
  );
  assert.ok(showErasure(workspace.find({ module: "", name: "f" })).length < 20_000);
});

test("a long list is shown whole", async () => {
  const { library } = (await proveText("")).workspace;
  const statement = library.instance("List", ERT_NAT);
  let body = construct(statement, 0);
  for (let item = 0n; item < 2000n; item++) body = call(construct(statement, 1), library.numeral(item), body);
  const text = showErasure({
    module: "",
    name: "l",
    kind: "definition",
    parameters: [],
    statement,
    body,
    constructors: [],
  });
  assert.is(text.match(/cons/g).length, 2000);
});

test.run();
