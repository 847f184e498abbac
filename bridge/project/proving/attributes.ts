// What `@[smt]` and `@[opaque]` make of a declaration that has been elaborated, and what can be wrong with them.

import { type Environment, inferred } from "../../elaborate/elaborator.ts";
import { provingElaborator } from "../../elaborate/proofs/proving.ts";
import { occurrences } from "../../proof/rules/transport.ts";
import { fail } from "../../syntax/failure.ts";
import { type Attribute, applicationOf, type Declaration, type Item, membersOf } from "../../syntax/tree.ts";
import { isInterpreted, type Trigger } from "../../tactics/smt/quantifiers/triggers.ts";
import { chosenRule, opened, type Rule } from "../../tactics/smt/rules/rule.ts";
import { spine } from "../../term/build.ts";
import { markOf } from "../../term/predicates.ts";
import { refinedIn } from "../../term/recognise.ts";
import { settle } from "../../term/substitute.ts";
import type { Global, Term, Variable } from "../../term/term.ts";

/** The kind of declaration that each is for. */
const ATTRIBUTES: ReadonlyMap<string, Declaration["kind"]> = new Map([
  ["smt", "theorem"],
  ["opaque", "def"],
]);

export function isRule(item: Item): boolean {
  return membersOf(item).some((each) => each.kind === "theorem" && (each.attributes?.length ?? 0) > 0);
}

export function checkAttributes({ kind, attributes = [] }: Declaration): void {
  for (const { word, patterns } of attributes) {
    const [wanted, [pattern]] = [ATTRIBUTES.get(word.name), patterns];
    if (wanted === undefined)
      fail("syntax", word, `\`${word.name}\` is not an attribute; there are \`@[smt]\` and \`@[opaque]\``);
    if (wanted !== kind)
      fail("syntax", word, `\`@[${word.name}]\` is for a \`${wanted}\`, and this is a \`${kind}\``);
    if (kind !== "theorem" && pattern !== undefined) fail("syntax", pattern, "`@[opaque]` takes no patterns");
  }
}

/** Marks a definition as opaque, or gives the rule of a theorem. Each `@[smt]` adds its triggers. */
export function applyAttributes(
  environment: Environment,
  { kind, attributes = [] }: Declaration,
  global: Global,
): Rule | undefined {
  if (attributes.length === 0) return undefined;
  if (kind === "def") {
    global.isOpaque = true;
    return undefined;
  }
  const chosen = chosenRule(environment.library, global);
  const triggers = attributes.flatMap((each) =>
    each.patterns.length > 0 ? [written(environment, global, each)] : usable(chosen, each),
  );
  return { ...chosen, triggers };
}

function usable({ theorem, triggers }: Rule, { word }: Attribute): Trigger[] {
  const whole = triggers.filter((trigger) => missingFrom(trigger, theorem) === undefined);
  if (whole.length > 0) return whole;
  const why =
    "no calls of functions in it hold all its variables, and arithmetic and comparisons do not count";
  return fail(
    "unsupported",
    word,
    `this theorem has no usable pattern: ${why}. Give it as a fact where it is needed`,
  );
}

function written(environment: Environment, theorem: Global, { word, patterns }: Attribute): Trigger {
  const elaborator = provingElaborator(environment, { name: theorem.name });
  const { scope, unifier, library } = elaborator;
  const variables = [...theorem.parameters, ...opened(theorem.statement).variables];
  const trigger = patterns.map((pattern) => {
    const { head: callee } = applicationOf(pattern);
    const isPredicate =
      callee.kind === "name" &&
      !variables.some(({ name }) => name === callee.name) &&
      environment.resolve(callee)?.global.predicate;
    const mark = isPredicate && markOf(settle(scope.bind(variables, () => elaborator.classifier(pattern))));
    if (mark) return mark;
    const typed = scope.bind(variables, () => scope.upgraded(() => inferred(elaborator, pattern, "term")));
    unifier.refuseUnsolved();
    const term = settle(typed.term);
    const call = refinedIn(term) ?? term;
    const { head, values } = spine(call);
    if (call.kind === "variable")
      fail("unsupported", pattern, "a pattern cannot be a bare variable, which every term would match");
    if (head.kind === "variable" || isInterpreted(library, head, values))
      fail(
        "unsupported",
        pattern,
        "a pattern is a call of a declared function; arithmetic, comparisons, `if` and `match` do not count",
      );
    return call;
  });
  const missing = missingFrom(trigger, theorem);
  if (missing === undefined) return trigger;
  const span = { start: patterns[0]?.start ?? word.start, end: patterns.at(-1)?.end ?? word.end };
  const rule = "together the patterns must hold every variable of the theorem";
  return fail("unsupported", span, `this leaves out \`${missing.name || "_"}\`: ${rule}`);
}

/** One that the statement does not speak of may have any value. */
function missingFrom(trigger: Trigger, { statement }: Global): Variable | undefined {
  const isIn = (term: Term, each: Variable): boolean => occurrences(term, each) !== undefined;
  return opened(statement).values.find(
    (each) => isIn(statement, each) && !trigger.some((pattern) => isIn(pattern, each)),
  );
}
