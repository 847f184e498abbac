// What `smt` knows of division, products, powers and witnesses.
import { test } from "uvu";
import { table } from "../../../prove.ts";

const goals = (rows) => table(rows.map(([goal, ...rest]) => [`theorem t ${goal} := smt`, ...rest]));

// Remainders by numerals, on which Z3's own branching drifts.
goals([
  ["(n: Nat) (_: n < 1000) : (n / 100 + n / 10 % 10 + n % 10) % 9 = n % 9"],
  ["(s: Nat) : s / 60 % 60 = s % 3600 / 60"],
  ["(n: Int) : (n * n * n - n) % 6 = 0"],
  ["(n: Nat) : n * n % 10 ≠ 7"],
]);

// Division by a variable.
goals([
  ["(k n: Nat) : (k + n) % n = k % n"],
  ["(h k n: Nat) : ((h + 1) % n + k) % n = (h + (k + 1)) % n"],
  ["(a b m: Nat) : (a % m) * (b % m) % m = a * b % m"],
  ["(a b c: Nat) (_: 0 < b) (_: b ≤ c) : a / c ≤ a / b"],
  ["(a b c: Nat) : a % (b * c) % b = a % b"],
  ["(a b c: Nat) (_: a % b = 0) (_: b % c = 0) : a % c = 0"],
  ["(a b: Int) : a % (-b) = a % b"],
  ["(a b m: Nat) : a % m + b % m = (a + b) % m", "refuted"],
  ["(n per: Nat) (_: 0 < per) : (n / per + 1) * per < n + per", "refuted"],
]);

// Products of inequalities, and squares.
goals([
  ["(i j k a b c: Nat) (_: i < a) (_: j < b) (_: k < c) : (i * b + j) * c + k < a * b * c"],
  ["(a b c d: Int) : (a * c + b * d) * (a * c + b * d) ≤ (a * a + b * b) * (c * c + d * d)"],
  ["(x y: Int) : 12 * x * y ≤ 4 * x * x + 9 * y * y"],
  ["(a b c: Nat) : 8 * a * b * c ≤ (a + b) * (b + c) * (c + a)"],
  ["(a b c d e f: Int) (_: 0 < b ∧ 0 < d ∧ 0 < f) (_: a * d ≤ c * b) (_: c * f ≤ e * d) : a * f ≤ e * b"],
  ["(a b: Int) : 5 * a * b ≤ (a + b) * (a + b)", "refuted"],
]);

// Closed terms.
goals([
  [": Int.pow (-3) 5 / 2 = -122"],
  [": Int.pow 2 72 < 7", "refuted", {}],
  [": Int.pow 2 100 = 1267650600228229401496703205376"],
  [": pow 2 1000 % 7 = 2"],
]);

// Powers, and the greatest common divisor.
goals([
  ["(a m n: Nat) : pow a (m + n) = pow a m * pow a n"],
  ["(m n: Nat) (_: pow 2 m < pow 2 n) : m < n"],
  ["(n: Nat) : n < pow 2 n"],
  ["(a b n: Nat) (_: a ≤ b) : pow a n ≤ pow b n"],
  ["(b e r: Nat) (_: e % 2 = 1) : r * b * pow (b * b) (e / 2) = r * pow b e"],
  ["(b: Int) (e: Nat) (_: e % 2 = 1) : b * Int.pow b (e / 2) * Int.pow b (e / 2) = Int.pow b e"],
  ["(k: Nat) : pow 4 k = pow 2 (2 * k)"],
  ["(n: Nat) (_: n ≤ 32) : pow 2 n ≤ 4294967296"],
  ["(b e m: Nat) : pow (b % m) e % m = pow b e % m"],
  ["(a b: Nat) (_: 0 < b) : gcd a b ≤ b"],
  ["(a b: Nat) (_: b ≤ a) : gcd (a - b) b = gcd a b"],
  ["(n: Nat) (_: n ≤ 64) : pow 2 n < 18446744073709551616", "refuted"],
]);

// Witnesses.
goals([
  ["(n: Nat) : ∃ k: Nat, n * (n + 1) = 2 * k"],
  ["(n: Nat) (_: 8 ≤ n) : ∃ a b: Nat, n = 3 * a + 5 * b"],
  ["(a b: Nat) (_: 0 < b) : ∃ q r: Nat, a = b * q + r ∧ r < b"],
  ["(d a b: Nat) (_: Divides d a) (_: Divides d b) : Divides d (3 * a + b * a)"],
  ["(x: Int) : ∃ y: Int, x ≤ y ∧ y < x + 5 ∧ y % 5 = 0"],
  ["(n: Nat) (_: 7 ≤ n) : ∃ a b: Nat, n = 3 * a + 5 * b", "refuted"],
]);

test.run();
