// Uses the verified graph search. From the root of the project:
//
//   npx ert-auto extract examples/graph.ert --out examples/program/graph.extracted.ts
//   npx tsx examples/program/graph.ts

import { dependsOn, fromArray, isOnCycle, reachable, route, toArray } from "./graph.extracted.ts";

const imports = new Map(
  Object.entries({
    app: ["router", "log"],
    router: ["pages", "log"],
    pages: ["store"],
    store: ["router", "log"],
    test: ["app"],
  }).map(([name, targets]) => [name, fromArray(targets)]),
);

console.log([...reachable(imports, "app")].sort().join(" "));
console.log(dependsOn(imports, "test", "store"), dependsOn(imports, "log", "app"));
console.log([...imports.keys()].filter((name) => isOnCycle(imports, name)).join(" "));

for (const goal of ["store", "test"]) {
  const found = route(imports, "app", goal);
  console.log(found.tag === "some" ? toArray(found.value).join(" -> ") : `app does not reach ${goal}`);
}

// No length of path overflows the stack.
const chain = new Map(
  Array.from({ length: 20_000 }, (_, index) => [`m${index}`, fromArray([`m${index + 1}`])]),
);
console.log(reachable(chain, "m0").size);
