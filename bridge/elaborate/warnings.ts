// Warnings of what is allowed, but may not mean what a reader takes it to.

import { distance } from "../syntax/spelling.ts";
import { applicationOf, type Expression, type Identifier, namesIn } from "../syntax/tree.ts";
import { isNat } from "../term/library.ts";
import { LIBRARY_MODULE, LIBRARY_PREFIX } from "../term/names.ts";
import { isRecord } from "../term/projections.ts";
import { baseOf, widened } from "../term/subsets.ts";
import { expose, isUnsolved } from "../term/substitute.ts";
import type { Term } from "../term/term.ts";
import { constructorNames } from "./data/patterns.ts";
import type { Elaborator } from "./elaborator.ts";

/** What a reader takes for granted. */
const STANDARD_NAMES: ReadonlySet<string> = new Set(
  "True False Type Unit Nat Int Bool List Option true false not succ inl inr toInt toNat".split(" "),
);

function isStandard(name: string): boolean {
  return STANDARD_NAMES.has(name) || name.startsWith(LIBRARY_PREFIX);
}

export function warnOfRedefinition({ output }: Elaborator, { name, ...span }: Identifier): void {
  if (isStandard(name) && output.module !== LIBRARY_MODULE)
    output.warn(span, `\`${name}\` is given a new meaning, which hides the usual one`);
}

/** The new meaning may be a variable's, or come from an import. */
export function warnOfUse({ scope, environment, output }: Elaborator, expression: Expression): void {
  const { head } = applicationOf(expression);
  if (head.kind !== "name" || !isStandard(head.name)) return;
  if (
    scope.lookup(head.name) ||
    (environment.resolve(head)?.global.module ?? LIBRARY_MODULE) !== LIBRARY_MODULE
  )
    output.warn(head, `\`${head.name}\` does not have its usual meaning here`);
}

/** A statement says less if its variable is a `Nat` by default, or has a refinement that one of its uses asks for. */
export function warnOfGuesses({ output, unifier }: Elaborator): void {
  for (const { name, type } of output.untyped) {
    if (isUnsolved(type)) continue;
    const guess = unifier.isGuessed(type)
      ? "numbers are taken to be `Nat`"
      : widened(type) !== type && "it is taken to be refined";
    if (guess)
      output.warn(
        name,
        `the type of \`${name.name}\` is a guess: ${guess}. Write it, as in \`(${name.name}: A)\``,
      );
  }
}

/** Of a pattern variable that is named nearly as a constructor is, for which its `match` has no case. */
export function warnOfMisspelling(
  { output }: Elaborator,
  name: Identifier,
  type: Term,
  cases: readonly { readonly patterns: readonly Expression[] }[],
): void {
  const written = name.name.slice(name.name.lastIndexOf(".") + 1).toLowerCase();
  const isNear = (own: string): boolean =>
    distance(written, own.toLowerCase()) <=
    (own.length < 3 || written.length < 2 ? 0 : own.length < 6 ? 1 : 2);
  const shape = expose(baseOf(type));
  // A record's one constructor has the name of its type, after which variables are often named.
  if (isRecord(shape)) return;
  const meant = (isNat(shape) ? ["zero", "succ"] : constructorNames(shape)).find(
    (own) =>
      isNear(own) &&
      !namesIn(cases.map(({ patterns }) => patterns)).some(
        (each) => each !== name && each.name.split(".").at(-1) === own,
      ),
  );
  if (meant === undefined || written.startsWith("_")) return;
  const advice = `did you mean \`${meant === "zero" ? "0" : meant}\`?`;
  output.warn(name, `\`${name.name}\` is a variable here, and matches everything; ${advice}`);
}
