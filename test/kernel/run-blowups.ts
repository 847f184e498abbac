// Checks the certificates of blowups.ts, and prints each one's size, time, verdict and the peak of memory so far.
//
//   node --max-old-space-size=1024 --import tsx test/kernel/run-blowups.ts [name]

import { encodeCertificate } from "../../bridge/certificate/bytes.ts";
import { BLOWUPS } from "./blowups.ts";
import { verdictOnBytes } from "./verdict.ts";

for (const [name, records] of Object.entries(BLOWUPS)) {
  if (name !== (process.argv[2] ?? name)) continue;
  const bytes = encodeCertificate(records());
  const start = performance.now();
  const verdict = verdictOnBytes(bytes);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(`${name}: ${bytes.length} bytes, ${seconds} s, ${megabytes} MB: ${verdict}`);
}
