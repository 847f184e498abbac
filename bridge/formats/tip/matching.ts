// Turns testers and selectors into `match`, which is the only way that recursion is seen to be structural:
// `(ite ((_ is nil) l) 0 (f (tail l)))` becomes `match l with | nil => 0 | cons h t => f t end`.

import { at } from "../../term/build.ts";
import { StepLimit } from "../limits.ts";
import type { Builder } from "../smtlib/builder.ts";
import { symbolOf } from "../smtlib/reader.ts";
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

export function withMatches(builder: Builder, definition: Definition, body: Term): Term {
  const known = new Map<Variable, Pattern>();
  const recurs = calling(definition);
  const steps = new StepLimit(definition.span);

  const knowing = (subject: Term, pattern: Pattern, branch: Term): Term => {
    if (subject.kind !== "variable" || pattern.variant === undefined || known.has(subject.variable))
      return rewrite(branch);
    known.set(subject.variable, pattern);
    const result = rewrite(branch);
    known.delete(subject.variable);
    return result;
  };

  const rewrite = (term: Term): Term => {
    steps.spend();
    const [first = term, second = term, third = term] = term.operands;
    if (term.kind === "match") {
      const subject = rewrite(first);
      return builder.match(
        subject,
        term.patterns.map((pattern, index) => [
          pattern,
          knowing(subject, pattern, at(term.operands, index + 1)),
        ]),
      );
    }
    if (isOperation(term, "if")) {
      const condition = rewrite(first);
      const value = truthOf(condition);
      if (value !== undefined) return rewrite(value ? second : third);
      const test = testIn(condition);
      return test === undefined
        ? builder.of("if", condition, rewrite(second), rewrite(third))
        : split(test, term);
    }
    const guarded = asConditional(term);
    if (guarded !== undefined) return rewrite(guarded);
    const operands = term.operands.map(rewrite);
    return simplified({ ...term, operands });
  };

  const split = ({ subject, variant: { siblings } }: Test, term: Term): Term =>
    builder.match(
      use(subject),
      siblings.map((each, index) => {
        const { fields } = at(subject.sort.datatype?.constructors ?? [], index);
        const pattern = {
          variant: each,
          variables: builder.fields(each, subject.sort, (position) =>
            symbolOf(at(fields, position).selector),
          ),
        };
        return [pattern, knowing(use(subject), pattern, term)];
      }),
    );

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
    if (term.kind === "call" && term.callee.kind === "defined" && first.kind === "variable") {
      const [{ inspects }, pattern] = [term.callee, known.get(first.variable)];
      if (inspects?.position !== undefined && pattern?.variant === inspects.variant)
        return use(at(pattern.variables, inspects.position));
    }
    if (term.kind !== "operation") return term;
    if (term.operator === "¬" && truthOf(first) !== undefined) return builder.truth(!truthOf(first));
    if (term.operator !== "∧" && term.operator !== "∨") return term;
    const neutral = term.operator === "∧";
    return (
      term.operands.find((each) => truthOf(each) === !neutral) ??
      builder.apply(
        term.operator,
        term.operands.filter((each) => truthOf(each) !== neutral),
      )
    );
  };

  return rewrite(body);
}

function truthOf(term: Term): boolean | undefined {
  if (term.operands.length > 0) return undefined;
  return isOperation(term, "∧") ? true : isOperation(term, "∨") ? false : undefined;
}

/** A tester on a variable, or an equation between a variable and a constructor with no fields. */
function testOf(term: Term): Test | undefined {
  const subject = term.operands.find((each) => each.kind === "variable")?.variable;
  if (subject === undefined) return undefined;
  if (term.kind === "call" && term.callee.kind === "defined") {
    const { inspects } = term.callee;
    return inspects !== undefined && inspects.position === undefined
      ? { subject, variant: inspects.variant }
      : undefined;
  }
  const other = isOperation(term, "=") ? term.operands.find((each) => each.kind === "call") : undefined;
  return other?.callee.kind === "constructor" && other.operands.length === 0
    ? { subject, variant: other.callee }
    : undefined;
}

function testIn(condition: Term): Test | undefined {
  if (!isOperation(condition, "¬") && !isOperation(condition, "∧") && !isOperation(condition, "∨"))
    return testOf(condition);
  return condition.operands.map(testIn).find((test) => test !== undefined);
}
