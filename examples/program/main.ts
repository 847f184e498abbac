// Uses the verified search tree. From the root of the project:
//
//   npx ert-auto extract examples/search_tree.ert --out examples/program/search_tree.ts
//   npx tsx examples/program/main.ts

import { contains, fromArray, insert, keys, leaf, node, of_list, toArray } from "./search_tree.ts";

const primes = insert(11n, of_list(fromArray([7n, 2n, 5n, 3n, 2n])));
console.log(toArray(keys(primes)).join(" "));
console.log(contains(5n, primes), contains(6n, primes));

// This program is not verified, so the module checks what it is given.
try {
  contains(1n, node(node(leaf, 9n, leaf), 1n, leaf));
} catch (error) {
  console.log(String(error));
}
