// Compiles nested patterns to single case splits.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { type Expression, type Form, unwrap } from "../../syntax/tree.ts";
import { at } from "../../term/build.ts";
import { isInt } from "../../term/library.ts";
import { asAtom } from "../../term/predicates.ts";
import { isUnsolved, Substituter } from "../../term/substitute.ts";
import { node, type Term, variable } from "../../term/term.ts";
import { literalTerm, textType } from "../../term/text.ts";
import { alternatives } from "../../term/typing.ts";
import { conditional, letIn, split } from "../branches.ts";
import { complain, type Elaborator, type Parts, UNREAD, type Wording } from "../elaborator.ts";
import { FLEXIBLE, flexibility } from "../flexibility.ts";
import { type Naming, naming, type Typed } from "../scope.ts";
import { warnOfMisspelling } from "../warnings.ts";
import { nameIn, type Pattern, readPattern } from "./patterns.ts";

/** One case of a match. Its body may be elaborated more than once, in different branches. */
export interface Case extends Span {
  readonly patterns: readonly Expression[];
  readonly body: Expression;
}

interface Test {
  readonly subject: Typed;
  readonly written: Expression;
  readonly pattern: Pattern;
}

/** What is left to match of one case. */
interface Row {
  readonly tests: readonly Test[];
  readonly source: Case;
}

/** The values that the splits so far have found for their subjects. */
type Found = readonly (readonly [subject: Term, value: Term])[];

/** A match cannot split more often than this, as overlapping patterns can make exponentially many branches. */
const MOST_SPLITS = 20_000;

/** How the branches of a match are made and put together. */
export interface Branching {
  readonly split: typeof split;
  readonly conditional: typeof conditional;
  body(elaborator: Elaborator, expression: Expression, expected: Term | undefined): Typed;
}

export class Matcher {
  readonly #branching: Branching;
  readonly #elaborator: Elaborator;
  readonly #subjects: readonly Typed[];
  readonly #span: Span;
  readonly #reached = new Set<Case>();
  #cases: readonly Case[] = [];
  #splits = 0;

  constructor(elaborator: Elaborator, subjects: readonly Typed[], span: Span, branching?: Branching) {
    this.#branching = branching ?? { split, conditional, body: (own, ...rest) => own.elaborate(...rest) };
    this.#elaborator = elaborator;
    this.#subjects = subjects;
    this.#span = span;
  }

  run(cases: readonly Case[], expected: Term | undefined): Typed {
    this.#cases = cases;
    const count = this.#subjects.length;
    const rows = cases.map((source) => {
      if (source.patterns.length !== count) {
        fail(
          "type",
          at(source.patterns, 0),
          `expected ${count} pattern${count === 1 ? "" : "s"}, one for each value matched`,
        );
      }
      return { source, tests: this.#tests(this.#subjects, source.patterns) };
    });
    const result = this.#compile(rows, [], expected);
    const unreached = cases.find((each) => !this.#reached.has(each));
    if (unreached !== undefined)
      fail("type", unreached, "this case is never reached: the cases before it cover it");
    return result;
  }

  #tests(subjects: readonly Typed[], patterns: readonly Expression[]): Test[] {
    return patterns.map((written, position) => {
      const subject = at(subjects, position);
      return { subject, written, pattern: readPattern(this.#elaborator, written, subject.type) };
    });
  }

  #compile(rows: readonly Row[], found: Found, expected: Term | undefined): Typed {
    const [first] = rows;
    if (first === undefined) return this.#missing(found, expected);
    const test = first.tests.find(({ pattern }) => pattern.kind !== "any");
    if (test === undefined) return this.#leaf(first, found, expected);
    if (++this.#splits > MOST_SPLITS)
      fail("limit", this.#span, `this match has more than ${MOST_SPLITS} branches`);
    return test.pattern.kind === "number"
      ? this.#compare(test.subject, test.pattern.value, rows, found, expected)
      : this.#split(test.subject, rows, found, expected);
  }

  #leaf({ tests, source }: Row, found: Found, expected: Term | undefined): Typed {
    this.#reached.add(source);
    const names: Naming[] = [];
    for (const { subject, pattern } of tests) {
      if (pattern.kind !== "any" || pattern.name === undefined) continue;
      const { name } = pattern.name;
      if (names.some(([other]) => other === name))
        fail("scope", pattern.name, `\`${name}\` is bound twice in this pattern`);
      warnOfMisspelling(this.#elaborator, pattern.name, subject.type, this.#cases);
      // A goal speaks of the value that was found, so in a proof the name must too.
      names.push(
        naming(
          name,
          expected?.sort === "proposition" && !asAtom(subject.type)
            ? foundValue(subject.term, found)
            : subject.term,
          subject.type,
        ),
      );
    }
    return this.#elaborator.scope.within({ names }, () =>
      this.#branching.body(this.#elaborator, source.body, expected),
    );
  }

  #split(subject: Typed, rows: readonly Row[], found: Found, expected: Term | undefined): Typed {
    const elaborator = this.#elaborator;
    const testOf = (row: Row): Test | undefined => row.tests.find((test) => test.subject === subject);
    const fieldName = (index: number, position: number): string => {
      const patterns = rows.map((row) => testOf(row)?.pattern);
      const names = patterns.map((each) =>
        each?.kind === "case" && each.index === index ? nameIn(elaborator, each.fields[position]) : undefined,
      );
      return names.find((name) => name !== undefined) ?? "";
    };
    const shapes = alternatives(subject.type, fieldName) ?? [];
    const branch = ({ name, subjects, value }: Parts, index: number, wanted: Term | undefined): Typed => {
      const remaining = rows.flatMap((row): Row[] => {
        const test = testOf(row);
        if (test === undefined || test.pattern.kind === "any") return [row];
        const pattern =
          test.pattern.kind === "case" ? test.pattern : counted(test.written, test.pattern.value);
        if (pattern.index !== index) return [];
        if (pattern.fields.length !== subjects.length) {
          const count = `${subjects.length} field${subjects.length === 1 ? "" : "s"}`;
          fail(
            "type",
            test.written,
            `\`${name}\` has ${count}, but this pattern gives it ${pattern.fields.length}`,
          );
        }
        return [
          {
            ...row,
            tests: row.tests.flatMap((each) =>
              each === test ? this.#tests(subjects, pattern.fields) : [each],
            ),
          },
        ];
      });
      return this.#compile(remaining, [...found, [subject.term, value]], wanted);
    };
    elaborator.scope.noteUse(subject.term, this.#span);
    const byRules = elaborator.evidence.inversion?.(subject, fieldName);
    if (byRules !== undefined) return byRules(this.#span, expected, branch);
    return this.#branching.split(
      elaborator,
      subject,
      shapes,
      this.#span,
      expected,
      ({ name, fields, value }, index, wanted) =>
        branch(
          { name, subjects: fields.map((field) => ({ term: field, type: field.type })), value },
          index,
          wanted,
        ),
      this.#order(expected, shapes.length, (index) => {
        const leadsHere = (pattern?: Pattern): boolean => pattern?.kind === "case" && pattern.index === index;
        const own = rows.filter((row) => leadsHere(testOf(row)?.pattern));
        return own.length > 0 ? own : rows.filter((row) => testOf(row)?.pattern.kind !== "case");
      }),
    );
  }

  /** With no type to meet, the branch that says most about the type goes first. */
  #order(expected: Term | undefined, count: number, rowsOf: (index: number) => readonly Row[]): number[] {
    const indices = [...Array(count).keys()];
    if (expected !== undefined && !isUnsolved(expected)) return indices;
    const ranks = indices.map((index) =>
      rowsOf(index).reduce<number>(
        (low, { source }) => Math.min(low, flexibility(this.#elaborator, source.body)),
        FLEXIBLE,
      ),
    );
    return indices.sort((one, other) => at(ranks, one) - at(ranks, other));
  }

  #compare(
    subject: Typed,
    value: bigint | string,
    rows: readonly Row[],
    found: Found,
    expected: Term | undefined,
  ): Typed {
    const { library, scope } = this.#elaborator;
    scope.noteUse(subject.term, this.#span);
    const text = textType(subject.type) ?? "String";
    const [test, numeral] =
      typeof value === "string"
        ? [`${text}.equal`, literalTerm(library, { type: text, value })]
        : isInt(subject.type)
          ? ["Int.equal", library.integer(value)]
          : ["Nat.equal", library.numeral(value)];
    const remaining = (isEqual: boolean): Row[] =>
      rows.flatMap((row) => {
        const own = row.tests.find((each) => each.subject === subject);
        if (own?.pattern.kind !== "number") return isEqual && own?.written.kind === "numeral" ? [] : [row];
        if ((own.pattern.value === value) !== isEqual) return [];
        return [isEqual ? { ...row, tests: row.tests.filter((each) => each !== own) } : row];
      });
    const sides = [remaining(true), remaining(false)] as const;
    return this.#branching.conditional(
      this.#elaborator,
      library.call(test, subject.term, numeral),
      this.#span,
      expected,
      [
        (wanted) => this.#compile(sides[0], found, wanted),
        (wanted) => this.#compile(sides[1], found, wanted),
      ],
      this.#order(expected, 2, (side) => at(sides, side).slice(0, side === 0 ? 1 : undefined)),
    );
  }

  /** A case that is left out must be impossible. */
  #missing(found: Found, expected: Term | undefined): Typed {
    const elaborator = this.#elaborator;
    const empty = this.#subjects.find(
      ({ type }) => (asAtom(type)?.global.predicate.rules ?? alternatives(type))?.length === 0,
    );
    if (empty !== undefined) return this.#split(empty, [], found, expected);
    const describe = ({ Printer }: Wording): string => {
      const printer = new Printer({ blanks: true });
      const shown = this.#subjects.map(({ term }) =>
        printer.print(foundValue(term, found, variable("", "value"))),
      );
      return `this match has no case for \`${shown.join(", ")}\``;
    };
    if (expected === undefined) complain(elaborator, "type", this.#span, (_, wording) => describe(wording));
    const proof = elaborator.evidence.impossibility(this.#span, describe);
    return { term: node("absurd", expected, proof), type: expected };
  }
}

/** A large numeral as a successor, for a subject that another pattern takes apart. */
function counted({ start, end }: Span, value: bigint | string): Pattern & { kind: "case" } {
  if (typeof value === "string")
    fail("type", { start, end }, "this literal must come before the cases that take the value apart");
  return { kind: "case", index: 1, fields: [{ kind: "numeral", value: value - 1n, start, end }] };
}

function foundValue(subject: Term, found: Found, otherwise: Term = subject): Term {
  const substituter = new Substituter();
  for (const [term, value] of found.toReversed()) {
    if (term === subject) return substituter.apply(value);
    if (term.kind === "variable") substituter.set(term, substituter.apply(value));
  }
  return otherwise;
}

/** Matches values that are elaborated already. A program computes each of them once. */
export function matchValues(
  elaborator: Elaborator,
  subjects: readonly Typed[],
  cases: readonly Case[],
  span: Span,
  expected?: Term,
): Typed {
  if (expected === undefined && subjects.some(({ type }) => type === UNREAD.type)) return UNREAD;
  const isUsedTwice = ({ term, type }: Typed, position: number): boolean =>
    term.sort === "term" &&
    term.kind !== "variable" &&
    expected?.sort !== "proposition" &&
    cases.some(({ patterns }) => {
      const pattern = patterns[position] && readPattern(elaborator, patterns[position], type);
      return pattern?.kind === "number" || (pattern?.kind === "any" && pattern.name !== undefined);
    });
  const position = subjects.findIndex(isUsedTwice);
  if (position < 0) return new Matcher(elaborator, subjects, span).run(cases, expected);
  return letIn(elaborator, "", at(subjects, position), expected, (bound) =>
    matchValues(
      elaborator,
      subjects.with(position, { term: bound, type: bound.type }),
      cases,
      span,
      expected,
    ),
  );
}

export function match(elaborator: Elaborator, expression: Form<"match">, expected?: Term): Typed {
  const { scrutinees, arms } = withoutTuples(expression);
  const span = { start: expression.start, end: at(scrutinees, scrutinees.length - 1).end };
  return matchValues(
    elaborator,
    scrutinees.map((each) => elaborator.elaborate(each)),
    arms,
    span,
    expected,
  );
}

/** `match (a, b) with (p, q)` is `match a, b with p, q`, which keeps a and b in sight of the recursion check. */
export function withoutTuples(expression: Form<"match">): Form<"match"> {
  const itemsOf = (parts: readonly Expression[]): readonly Expression[] => {
    const only = unwrap(at(parts, 0));
    return parts.length === 1 && only.kind === "brackets" && only.bracket === "(" ? only.items : [];
  };
  const scrutinees = itemsOf(expression.scrutinees);
  const arms = expression.arms.map((arm) => {
    const only = at(arm.patterns, 0);
    const isWild = arm.patterns.length === 1 && only.kind === "name" && only.name === "_";
    return { ...arm, patterns: isWild ? scrutinees.map(() => only) : itemsOf(arm.patterns) };
  });
  const fits = scrutinees.length > 1 && arms.every(({ patterns }) => patterns.length === scrutinees.length);
  return fits ? { ...expression, scrutinees, arms } : expression;
}
