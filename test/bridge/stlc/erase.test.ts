// The erasure of each form, against the paper's figure; then of the kernel's extensions, and of the library.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { showErasure } from "../../../bridge/stlc/print.ts";
import { proveText, stdlib } from "../../prove.ts";

const TYPES = [
  ["Unit", "Unit"],
  ["Nat", "Nat"],
  ["Nat + Unit", "Nat + Unit"],
  ["(n: Nat) → {x: Nat | x = n}", "Nat → Nat"],
  ["(n: Nat) × {x: Unit | n = 0}", "Nat × Unit"],
  ["(u: 0 = 1) ⇒ Nat", "Unit → Nat"],
  ["{f: Nat → Nat | f 0 = 0}", "Nat → Nat"],
  ["∀ n: Nat, Nat + Nat", "Unit → Nat + Nat"],
  ["∃ n: Nat, Unit + Unit", "Unit + Unit"],
  ["Vec {x: Int | 0 < x} 3", "List Int"],
  ["(Nat → Nat) → (Nat + Nat) × Option (List Nat)", "(Nat → Nat) → (Nat + Nat) × Option (List Nat)"],
];

// Each row is the rest of `def f`, and the rest of its erasure.
// biome-ignore format: a table
const TERMS = [
  [": Unit := ()", ": Unit := ()"],
  [": Nat := 0", ": Nat := 0"],
  [": Nat → Nat := succ", ": Nat → Nat := succ"],
  ["(x: Nat) : Nat := x", ": Nat → Nat := λ x: Nat, x"],
  ["(g: Nat → Unit) : Unit := g 0", ": (Nat → Unit) → Unit := λ g: Nat → Unit, g 0"],
  [": Nat × Unit := (0, ())", ": Nat × Unit := (0, ())"],
  ["(p: Nat × Unit) : Nat := let (x, y) = p in x", ": Nat × Unit → Nat := λ p: Nat × Unit, let (x, y) = p in x"],
  [": Nat + Unit := inl 0", ": Nat + Unit := inl 0"],
  [": Nat + Unit := inr ()", ": Nat + Unit := inr ()"],
  ["(s: Nat + Unit) : Nat := cases s (inl y ↦ y) (inr z ↦ 0)", ": Nat + Unit → Nat := λ s: Nat + Unit, cases s (inl y ↦ y) (inr z ↦ 0)"],
  ["(u: ⊤) : Nat := 0", ": Unit → Nat := λ _: Unit, 0"],
  ["(g: (u: 0 = 0) ⇒ Nat) : Nat := g rfl", ": (Unit → Nat) → Nat := λ g: Unit → Nat, g ()"],
  [": {x: Nat | x = 0} := {0, rfl}", ": Nat := 0"],
  ["(e: {x: Nat | x = 0}) : Nat := let {x, u} = e in succ x", ": Nat → Nat := λ e: Nat, let x = e in succ x"],
  ["‖n: Nat‖ : Nat := 0", ": Unit → Nat := λ _: Unit, 0"],
  ["(g: ∀ n: Nat, Nat) : Nat := g ‖5‖", ": (Unit → Nat) → Nat := λ g: Unit → Nat, g ()"],
  [": ∃ n: Nat, Unit := (‖5‖, ())", ": Unit := ()"],
  ["(e: ∃ n: Unit, Nat) : Nat := let (‖x‖, y) = e in y", ": Nat → Nat := λ e: Nat, let y = e in y"],
  ["(n: Nat) : Nat := natrec n 0 (‖succ k‖, y ↦ succ y)", ": Nat → Nat := λ n: Nat, natrec n 0 (y ↦ succ y)"],
  ["(u: ⊥) : Nat := absurd u", ": Unit → Nat := λ _: Unit, error"],
  // The extensions.
  ["[A B] (a: A) : A + B := inl a", "[A B] : A → A + B := λ a: A, inl a"],
  ["(l: List {x: Nat | x = 0}) : Nat := length l", ": List Nat → Nat := λ l: List Nat, length[Nat] l"],
  [": List Nat := [6]", ": List Nat := cons[Nat] 6 nil[Nat]"],
  ["(n: Nat) : Nat := cases n (0 ↦ 0) (succ k, r ↦ k + r)", ": Nat → Nat := λ n: Nat, cases n (0 ↦ 0) (succ k, r ↦ add k r)"],
  ["(l: List Nat) : Nat := cases l (nil ↦ 0) (cons a m, r ↦ r)", ": List Nat → Nat := λ l: List Nat, cases l (nil ↦ 0) (cons a m, r ↦ r)"],
];

const TAGGED = "data D (A: Type) (n: Nat) := c ‖g: Nat‖ (a: A) (u: g = n) | d (rest: D A n)";

// biome-ignore format: a table
const DECLARATIONS = [
  ...TYPES.map(([type, erased]) => [`type T := ${type}`, `type T := ${erased}`]),
  ...TERMS.map(([rest, erased]) => [`def f ${rest}`, `f ${erased}`]),
  ["theorem t [A] (a: A) : a = a := rfl", "t [A] : Unit := ()"],
  ["prop P (n: Nat) := n = 0", "type P := Unit"],
  ["type T (n: Nat) (A: Type) := Vec A n × A", "type T [A] := List A × A"],
  [TAGGED, "data D [A] := c (_: Unit) (a: A) (_: Unit) | d (rest: D A)"],
  [`${TAGGED} def f : D Nat 1 := c ‖1‖ 2 rfl`, "f : D Nat := c[Nat] () 2 ()"],
  [`${TAGGED} def f (x: D Nat 1) : Nat := cases x (c ‖g‖ a u ↦ a) (d y, r ↦ r)`, "f : D Nat → Nat := λ x: D Nat, cases x (c _ a _ ↦ a) (d y, r ↦ r)"],
  // No name stands for two things.
  ["def f (add: Nat) : Nat := add + 1", "f : Nat → Nat := λ add_1: Nat, add add_1 1"],
  ["def f (error: Nat) : Nat := error", "f : Nat → Nat := λ error_1: Nat, error_1"],
  ["def f (x: Nat) : Nat → Nat := λ x, x", "f : Nat → Nat → Nat := λ (x: Nat) (x_1: Nat), x_1"],
  ["def add (n: Nat) : Nat := n def f : Nat := 1 + add 2", "f : Nat := std.add 1 (add 2)"],
  ["def bit1 (n: Nat) : Nat := n def f : Nat := bit1 0", "f : Nat := bit1 0"],
];

for (const [source, erased] of DECLARATIONS) {
  test(source, async () => {
    const { reports, workspace } = await proveText(source);
    for (const { status, message } of reports) assert.is(status, "proved", message);
    assert.is(showErasure(workspace.find({ module: "", name: reports.at(-1).name })), erased);
  });
}

test("every declaration of the library has a well-typed erasure", () => {
  for (const name of stdlib.index.names) assert.not.match(showErasure(stdlib.global(name)), "…");
});

test.run();
