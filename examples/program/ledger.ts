// Uses the verified ledger. From the root of the project:
//
//   npx ert-auto extract examples/ledger.ert --out examples/program/ledger.extracted.ts
//   npx tsx examples/program/ledger.ts

import {
  deposit,
  empty_ledger,
  freeze,
  Ledger_balance,
  Ledger_debtors,
  Ledger_run,
  open,
  toArray,
  transfer,
  withdraw,
} from "./ledger.extracted.ts";

const { ledger, posted, rejected } = Ledger_run(empty_ledger, [
  open("A1", "Ada", 50n),
  open("B2", "Ben", 0n),
  deposit("A1", 100n),
  transfer("A1", "B2", 130n),
  withdraw("B2", 200n),
  freeze("B2"),
  transfer("B2", "A1", 10n),
  deposit("C3", 5n),
]);

console.log(`${posted} posted, cash ${ledger.cash}`);
for (const id of toArray(ledger.ids)) console.log(`${id}: ${Ledger_balance(ledger, id)}`);
for (const { position, reason } of toArray(rejected)) console.log(`#${position}: ${reason.tag} ${reason.id}`);
console.log(`in debt: ${toArray(Ledger_debtors(ledger)).join(", ")}`);

// This program is not verified, so the module checks what it is given.
try {
  Ledger_run({ ...ledger, cash: 1_000_000n }, []);
} catch (error) {
  console.log(String(error));
}
