// The package from a git URL, which npm builds itself.
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import { succeeds } from "../docs/page.ts";
import { checkoutWithout, testInstalled } from "./installed.ts";

testInstalled(() => {
  const checkout = checkoutWithout("dist");
  // What an old build left must not outlive the next.
  succeeds("mkdir dist\ntouch dist/stale.js\ngit init -q\ngit add .\ngit add -f dist", checkout);
  succeeds(
    "git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm test",
    checkout,
  );
  return `git+${pathToFileURL(checkout)}`;
}, "git");

test.run();
