// What a theory adds, through any of its hooks, serves both proofs and inference.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Transitivity } from "../../../../bridge/tactics/smt/theories/transitivity.ts";
import { libraryCall } from "../../../../bridge/term/recognise.ts";
import { proveText, verdictOf } from "../../../prove.ts";

const SOURCE = `theorem t (n: Nat) : pow 3 n % 2 = 1 := smt
def f (n: Nat) : {r: Nat | r % 2 = 1} :=
  let rec go (i last: Nat) : Nat decreasing i := if i = 0 then last else go (i - 1) (pow 3 i) in go n 1`;

function describe(vertex) {
  if (libraryCall(vertex.term)?.name === "pow") this.cite("odd_pow", vertex);
}

function check(model) {
  for (const vertex of this.graph.verticesIn(model))
    if (model[vertex.position] % 2n === 0n) describe.call(this, vertex);
}

const verdicts = async () => (await proveText(SOURCE)).reports.map(verdictOf);

test("with no theory of odd powers, neither is proved", async () => {
  assert.equal(
    (await verdicts()).map((verdict) => verdict === "proved"),
    [false, false],
  );
});

// `Transitivity` has none of these hooks, so it lends its place in the schedule.
for (const [name, hook] of Object.entries({ describe, check, guess: check })) {
  test(`a lemma from \`${name}\` proves both`, async () => {
    Transitivity.prototype[name] = hook;
    try {
      assert.equal(await verdicts(), ["proved", "proved"]);
    } finally {
      delete Transitivity.prototype[name];
    }
  });
}

test.run();
