// The rules that a declaration may use: the library's, and those that are proved before it.

import { encodeDeclaration } from "../../certificate/encode.ts";
import { digest } from "../../host/hashing.ts";
import { type RuleBase, symbolsOf } from "../../tactics/smt/rules/rule.ts";
import { keyOf, LIBRARY_MODULE } from "../../term/names.ts";
import { triggersAsTheorem } from "../library/rules.ts";
import type { FileState } from "../source/environment.ts";

export interface VisibleRules extends RuleBase {
  /** For the keys of the cache. It changes with the names, statements and triggers of the user's rules. */
  readonly digest: string;
}

/** Those so far. Later ones do not change it. */
export function rulesIn({ workspace, rules, module }: FileState): VisibleRules {
  const own = rules.map((rule) => {
    const known = workspace.ruleSummaries.get(rule) ?? {
      digest: [{ ...rule.theorem, body: undefined }, triggersAsTheorem(rule)]
        .map((each) => workspace.digestOf(encodeDeclaration(each)))
        .join(),
      symbols: rule.triggers.map((trigger) => symbolsOf(workspace.library, trigger)),
    };
    workspace.ruleSummaries.set(rule, known);
    return { rule, ...known };
  });
  const parts = own.flatMap((each) => [keyOf(workspace.relative(each.rule.theorem, module)), each.digest]);
  return {
    digest: own.length === 0 || module === LIBRARY_MODULE ? "" : digest(...parts),
    within: (called) => [
      ...workspace.rules.within(called),
      ...own.flatMap(({ rule, symbols }) =>
        symbols.some((all) => all.every((each) => called.has(each))) ? rule : [],
      ),
    ],
  };
}
