// The package from `npm pack`.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import { ROOT } from "../cli/command.ts";
import { succeeds } from "../docs/page.ts";
import { checkoutWithout, testInstalled } from "./installed.ts";

testInstalled(() => {
  const checkout = checkoutWithout();
  // Some versions of npm build even when they are told not to.
  symlinkSync(join(ROOT, "node_modules"), join(checkout, "node_modules"));
  return join(checkout, succeeds("npm pack --ignore-scripts --silent", checkout).trim().split("\n").at(-1));
});

test.run();
