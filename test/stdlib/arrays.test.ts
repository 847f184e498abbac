// What `smt` knows of the library's arrays.
import { test } from "uvu";
import { table } from "../prove.ts";

table([
  ["theorem t [A] (a b: Array A) (h: a = b) : size a = size b := smt"],
  ["theorem t (a: Array Nat) (h: size a > 1) : size (Array.swap (Array.set a 0 5) 0 1) = size a := smt"],
  ["theorem t (x: Nat) : Array.get (Array.fromList [1, x]) 1 = x := smt"],
  [
    `theorem t (a: Array Nat) (h: size a > 1) : Array.get (Array.set a 0 5) 1 = Array.get a 1 :=
      smt [Array.get_set a 0 5 1 smt smt]`,
  ],
  [
    "theorem t (a: Array Nat) (h: size a = 12) : Array.get a 11 ≠ 700 := smt",
    "refuted",
    { a: "ofList [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 700]" },
  ],
  ["def big := Array.make 1000000 0\ndef last : Nat := Array.get (Array.set big 5 1) 999999"],
  ["def last : Nat := let a = Array.tabulate 1000000 (λ i, i * i) in Array.get a 999999"],
  ["def small : Array Nat := ofList [1, 2, 3]\ntheorem t : Array.get small 2 = 3 := smt"],
  ["def last (a: Array Int) : Int := Array.get a (size a - 1)", "refuted", { a: "ofList []" }],
  ["data Array := ofList | other\ndef size (a: Array) : Nat := 1\ntheorem t : size ofList = 1 := smt"],
]);

test.run();
