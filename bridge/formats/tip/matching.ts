// Turns testers and selectors into `match`, which is the only way that recursion is seen to be structural:
// `(ite ((_ is nil) l) 0 (f (tail l)))` becomes `match l with | nil => 0 | cons h t => f t end`.

import { at } from "../../term/build.ts";
import { StepLimit } from "../limits.ts";
import type { Builder } from "../smtlib/builder.ts";
import {
  type Constructor,
  calling,
  type Definition,
  isOperation,
  type Pattern,
  type Term,
  use,
  type Variable,
} from "../smtlib/tree.ts";

interface Test {
  readonly subject: Variable;
  readonly variant: Constructor;
}

export function withMatches(
  builder: Builder,
  definition: Definition,
  group: readonly Definition[],
  body: Term,
): Term {
  const known = new Map<Variable, Pattern>();
  const recurs = calling(...group);
  const steps = new StepLimit(definition.span);

  const knowing = (subject: Term, pattern: Pattern, branch: Term): Term => {
    if (subject.kind !== "variable" || pattern.variant === undefined || known.has(subject.variable))
      return rewrite(branch);
    known.set(subject.variable, pattern);
    const result = rewrite(branch);
    known.delete(subject.variable);
    return result;
  };

  const matching = (subject: Term, patterns: readonly Pattern[], branch: (index: number) => Term): Term => {
    const cases = patterns.map((each, index) => [each, knowing(subject, each, branch(index))] as const);
    return builder.match(subject, cases);
  };

  const rewrite = (term: Term): Term => {
    steps.spend();
    const [first = term, second = term, third = term] = term.operands;
    if (term.kind === "match")
      return matching(rewrite(first), term.patterns, (index) => at(term.operands, index + 1));
    if (isOperation(term, "if")) {
      const condition = rewrite(first);
      const value = truthOf(condition);
      if (value !== undefined) return rewrite(value ? second : third);
      const test = testIn(condition);
      return test === undefined
        ? builder.of("if", condition, rewrite(second), rewrite(third))
        : split(test.subject, term);
    }
    const guarded = asConditional(term);
    if (guarded !== undefined) return rewrite(guarded);
    const operands = term.operands.map(rewrite);
    return simplified({ ...term, operands });
  };

  const split = (subject: Variable, term: Term): Term => {
    const patterns = builder
      .constructorsOf(subject.sort)
      .map((variant) => ({ variant, variables: builder.fields(variant, subject.sort, variant.selectors) }));
    return matching(use(subject), patterns, () => term);
  };

  /** Only an `if` lets a recursive call know what was tested before it. */
  const asConditional = (term: Term): Term | undefined => {
    const [first, ...rest] = term.operands;
    if (term.kind !== "operation" || first === undefined || !["∧", "∨", "⇒"].includes(term.operator))
      return undefined;
    if (recurs(first) || !rest.some(recurs)) return undefined;
    if (term.operator === "⇒") return builder.of("if", first, at(rest, 0), builder.truth(true));
    const later = builder.apply(term.operator, rest);
    return term.operator === "∧"
      ? builder.of("if", first, later, builder.truth(false))
      : builder.of("if", first, builder.truth(true), later);
  };

  const simplified = (term: Term): Term => {
    const [first = term] = term.operands;
    const test = testOf(term);
    const tested = test && known.get(test.subject);
    if (tested !== undefined) return builder.truth(tested.variant === test?.variant);
    const inspects = inspectedBy(term);
    const pattern = first.kind === "variable" ? known.get(first.variable) : undefined;
    if (inspects?.position !== undefined && pattern?.variant === inspects.variant)
      return use(at(pattern.variables, inspects.position));
    if (term.kind !== "operation") return term;
    if (term.operator === "¬" && truthOf(first) !== undefined) return builder.truth(!truthOf(first));
    if (term.operator !== "∧" && term.operator !== "∨") return term;
    const neutral = term.operator === "∧";
    const others = term.operands.filter((each) => truthOf(each) !== neutral);
    return others.find((each) => truthOf(each) === !neutral) ?? builder.apply(term.operator, others);
  };

  return rewrite(body);
}

function inspectedBy(term: Term): Definition["inspects"] {
  return term.kind === "call" && term.callee.kind === "defined" ? term.callee.inspects : undefined;
}

function truthOf(term: Term): boolean | undefined {
  return term.operands.length === 0 && isOperation(term, "∧", "∨") ? isOperation(term, "∧") : undefined;
}

/** A tester on a variable, or an equation between a variable and a constructor with no fields. */
function testOf(term: Term): Test | undefined {
  const subject = term.operands.find((each) => each.kind === "variable")?.variable;
  if (subject === undefined) return undefined;
  const inspects = inspectedBy(term);
  if (inspects !== undefined && inspects.position === undefined)
    return { subject, variant: inspects.variant };
  const other = isOperation(term, "=") ? term.operands.find((each) => each.kind === "call") : undefined;
  return other?.callee.kind === "constructor" && other.operands.length === 0
    ? { subject, variant: other.callee }
    : undefined;
}

function testIn(condition: Term): Test | undefined {
  if (!isOperation(condition, "¬", "∧", "∨")) return testOf(condition);
  return condition.operands.map(testIn).find((test) => test !== undefined);
}
