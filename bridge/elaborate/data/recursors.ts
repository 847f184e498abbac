// `cases`, `natrec` and `ind`: the kernel's eliminators, written out.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import type { Expression, Form } from "../../syntax/tree.ts";
import { at, close } from "../../term/build.ts";
import { nestedType } from "../../term/nesting.ts";
import { Substituter } from "../../term/substitute.ts";
import { compound, NAT, type Term, variable } from "../../term/term.ts";
import { type Alternative, alternatives, motiveAt } from "../../term/typing.ts";
import { refuseProofInProgram } from "../branches.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import { inferMotive, isMotive, writtenMotive } from "../motives.ts";
import type { Typed } from "../scope.ts";
import { matchValues } from "./matches.ts";
import { nameIn, readPattern } from "./patterns.ts";

function asArm(expression: Expression, example: string): Form<"arm"> {
  return expression.kind === "arm"
    ? expression
    : fail("type", expression, `expected a branch, as in \`${example}\``);
}

/** `natrec [n ↦ C] e z (‖succ k‖, r ↦ s)` and `ind [n ↦ φ] e z (succ k, u ↦ s)`, with the motive optional. */
export function counting(
  elaborator: Elaborator,
  name: "natrec" | "ind",
  written: Expression | undefined,
  [number, base, step]: readonly [Expression, Expression, Expression],
  span: Span,
  expected?: Term,
): Typed {
  const zero: Expression = { kind: "numeral", value: 0n, start: base.start, end: base.end };
  const first: Form<"arm"> = {
    kind: "arm",
    bracket: "(",
    patterns: [zero],
    body: base,
    start: base.start,
    end: base.end,
  };
  const arms = [first, asArm(step, name === "ind" ? "(succ k, u ↦ p)" : "(‖succ k‖, r ↦ e)")];
  const scrutinee = elaborator.elaborate(number, NAT);
  return recursor(
    elaborator,
    name === "ind" ? "cases" : "natrec",
    written,
    scrutinee,
    arms,
    span,
    expected,
    name === "natrec" && written === undefined
      ? elaborator.evidence.motive(number, base, expected)
      : undefined,
  );
}

/** `cases [x ↦ C] e (pattern, results… ↦ b)…`. With no motive and no recursive results, it is a `match`. */
export function cases(
  elaborator: Elaborator,
  values: readonly Expression[],
  span: Span,
  expected?: Term,
): Typed {
  const written = isMotive(values[0]) ? values[0] : undefined;
  const [subject, ...branches] = written === undefined ? values : values.slice(1);
  if (subject === undefined) fail("type", span, "`cases` needs something to take apart, and its branches");
  const scrutinee = elaborator.elaborate(subject);
  const arms = branches.map((branch) => asArm(branch, "(inl a ↦ e)"));
  if (written === undefined && arms.every(({ patterns }) => patterns.length === 1)) {
    return matchValues(elaborator, [scrutinee], arms, span, expected);
  }
  return recursor(elaborator, "cases", written, scrutinee, arms, span, expected);
}

function recursor(
  elaborator: Elaborator,
  kind: "cases" | "natrec",
  written: Expression | undefined,
  scrutinee: Typed,
  arms: readonly Form<"arm">[],
  span: Span,
  expected: Term | undefined,
  refinedMotive?: Term,
): Typed {
  if (nestedType(scrutinee.type) !== undefined)
    fail("unsupported", span, "a nested or mutual datatype has no recursor; use `match`, and recursion");
  const read = arms.map((arm) => {
    const pattern = readPattern(elaborator, at(arm.patterns, 0), scrutinee.type);
    return pattern.kind === "case"
      ? { ...pattern, arm }
      : fail("type", arm, "this branch must name a constructor");
  });
  const armFor = (index: number): (typeof read)[number] | undefined =>
    read.find((each) => each.index === index);
  const repeated = read.find((each) => armFor(each.index) !== each);
  if (repeated !== undefined) fail("type", repeated.arm, "there is a branch for this constructor already");
  const shapes = alternatives(
    scrutinee.type,
    (index, position) => nameIn(elaborator, armFor(index)?.fields[position]) ?? "",
  );
  if (shapes === undefined)
    complain(elaborator, "type", span, (show) => `${show(scrutinee.type)} has no cases`);
  const motive =
    written !== undefined
      ? writtenMotive(elaborator, written, scrutinee.type)
      : (refinedMotive ??
        inferMotive(elaborator, expected ?? elaborator.unifier.require(span, "the motive"), scrutinee));
  refuseProofInProgram(span, scrutinee.term, motive);
  const branches = shapes.map((shape, index) => {
    const own = armFor(index) ?? fail("type", span, `there is no branch for \`${shape.name}\``);
    return branch(elaborator, motive, kind === "natrec" ? withGhosts(shape) : shape, own.fields, own.arm);
  });
  const term = compound(kind, [motive, scrutinee.term, ...branches]);
  const typed = { term, type: motiveAt(motive, scrutinee.term) };
  return written === undefined ? typed : elaborator.evidence.annotated(typed);
}

function withGhosts(shape: Alternative): Alternative {
  const substituter = new Substituter();
  const fields = shape.fields.map((field) => substituter.rename(field, field.name, "ghost"));
  return { ...shape, fields, value: substituter.apply(shape.value) };
}

function branch(
  elaborator: Elaborator,
  motive: Term,
  { name, fields, recursive, value }: Alternative,
  fieldPatterns: readonly Expression[],
  arm: Form<"arm">,
): Term {
  const resultPatterns = arm.patterns.slice(1);
  if (fieldPatterns.length !== fields.length || resultPatterns.length > recursive.length) {
    fail(
      "type",
      arm,
      `the branch for \`${name}\` binds ${fields.length} fields, then up to ${recursive.length} recursive results`,
    );
  }
  const results = recursive.map((position, index) => {
    const type = motiveAt(motive, at(fields, position));
    return variable(
      nameIn(elaborator, resultPatterns[index]) ?? "",
      type.sort === "type" ? "value" : "proof",
      type,
    );
  });
  const variables = [...fields, ...results];
  const patterns = [...fieldPatterns, ...resultPatterns];
  const subjects = variables.slice(0, patterns.length).map((term) => ({ term, type: term.type }));
  const { term } = elaborator.scope.within({ variables }, () =>
    matchValues(elaborator, subjects, [{ ...arm, patterns }], arm, motiveAt(motive, value)),
  );
  elaborator.scope.refuseGhosts(variables, term);
  return close("bind", variables, term);
}
