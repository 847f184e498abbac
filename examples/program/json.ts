// Uses the verified JSON printer and parser. From the root of the project:
//
//   npx ert-auto extract examples/json.ert --out examples/program/json.extracted.ts
//   npx tsx examples/program/json.ts

import { array, fromArray, number, parse, string, stringify } from "./json.extracted.ts";

console.log(stringify(array(fromArray([number(-12n), string('say "hi"')]))));

for (const text of ['{"ids":[1,2,3],"next":null}', '{"ids":[1,2']) {
  const parsed = parse(text);
  console.log(parsed.tag === "some" ? stringify(parsed.value) : "not JSON");
}

// No depth overflows the stack.
const deep = "[".repeat(50_000) + "]".repeat(50_000);
const parsed = parse(deep);
console.log(parsed.tag === "some" && stringify(parsed.value) === deep);
